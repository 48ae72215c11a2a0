// What a chart shows, apart from how it is drawn.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace peddpc::tools {

/// The values at or near one x. They are NaN where a trace has a gap.
struct Point {
  double x = 0;
  double min = std::numeric_limits<double>::quiet_NaN();
  double mean = min;
  double max = min;
};

/// Thins a signal of any length to about a point a pixel, and keeps its extremes.
class Envelope {
 public:
  /// For ticks from `first` to before `end`. Others are ignored, as are values that are not finite.
  Envelope(int first, int end);

  void add(int k, double value) { add(k, value, value, value); }
  void add(int k, double min, double mean, double max);

  [[nodiscard]] const std::vector<Point>& points() const { return points_; }

 private:
  int first_;
  int end_;
  int ticks_per_point_;
  std::vector<Point> points_;
  std::vector<int> counts_;
};

enum class Style : std::uint8_t {
  line,
  band,  ///< The mean as a line, within a shade from the least to the greatest value.
  dots,
  target,  ///< A dashed line.
  // These widen the vertical axis by only a little, and are cut off beyond that.
  faint,
  limit,
  /// A shade over the chart's whole height, wherever there is a value.
  span,
};

struct Trace {
  std::string label;  ///< A section's legend lists each label once.
  Style style;
  int colour;  ///< An index into the palette, which repeats, or one of the two below.
  std::vector<Point> points;

  static constexpr int kGrey = -1;
  static constexpr int kBlack = -2;
};

enum class Scale : std::uint8_t { linear, logarithmic };

struct Chart {
  std::string title;            ///< Names the vertical axis.
  std::vector<Trace> traces{};  ///< From the back to the front. An empty one is left out.
  Scale y_scale = Scale::linear;
  std::string x_label = "tick";
  Scale x_scale = Scale::linear;
};

}  // namespace peddpc::tools
