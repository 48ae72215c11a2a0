// An axis of a chart: its range, and round numbers along it.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "report/chart.hpp"

namespace peddpc::tools {

class Axis {
 public:
  struct Mark {
    double position;
    std::string label;
  };

  explicit Axis(Scale scale) : scale_(scale) {}

  /// False for NaN and infinity, and on a logarithmic axis for all but positive numbers.
  [[nodiscard]] bool shows(double value) const;
  /// Widens the range to hold the value, if the axis can show it.
  void include(double value);
  /// Ends the widening: adds this share of the range at each end, and makes sure that it has some.
  void pad(double share);

  /// 0 at the start of the range and 1 at its end.
  [[nodiscard]] double position(double value) const;
  /// At most about `most` of them.
  [[nodiscard]] std::vector<Mark> marks(int most) const;

 private:
  [[nodiscard]] double coordinate(double value) const;

  Scale scale_;
  // Coordinates: the values themselves, or their decimal logarithms.
  double low_ = std::numeric_limits<double>::infinity();
  double high_ = -low_;
};

}  // namespace peddpc::tools
