#include "report/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "report/axis.hpp"

namespace peddpc::tools {
namespace {

// In pixels.
constexpr int kPlotHeight = 160;
constexpr int kLeftMargin = 62;
constexpr int kRightMargin = 22;
constexpr int kTopMargin = 6;
constexpr int kBottomMargin = 36;

/// Okabe and Ito's colours, which stay distinct for colour-blind readers.
const char* colour_of(const Trace& trace) {
  constexpr std::array kPalette = {"#0072b2", "#d55e00", "#009e73",
                                   "#cc79a7", "#e69f00", "#56b4e9"};
  if (trace.colour == Trace::kBlack) return "#000000";
  return trace.colour == Trace::kGrey ? "#666666" : kPalette.at(trace.colour % kPalette.size());
}

const char* class_of(Style style) {
  constexpr std::array kClasses = {"line", "band", "dots", "target", "faint", "limit", "span"};
  return kClasses.at(static_cast<std::size_t>(style));
}

std::string path_element(const Trace& trace, Style style, const std::string& steps) {
  return fmt::format(R"(<path class="{}" color="{}" d="{}"/>)", class_of(style), colour_of(trace),
                     steps);
}

Axis horizontal_axis(const Chart& chart) {
  Axis axis(chart.x_scale);
  for (const Trace& trace : chart.traces) {
    for (const Point& point : trace.points) axis.include(point.x);
  }
  axis.pad(0.005);
  return axis;
}

Axis vertical_axis(const Chart& chart) {
  const auto for_each_value = [&](Style first, Style last, const auto& visit) {
    for (const Trace& trace : chart.traces) {
      if (trace.style < first || trace.style > last) continue;
      for (const Point& point : trace.points) {
        visit(point.min);
        visit(point.max);
      }
    }
  };
  Axis axis(chart.y_scale);
  for_each_value(Style::line, Style::target, [&](double value) { axis.include(value); });
  Axis reach = axis;
  reach.pad(1);
  for_each_value(Style::faint, Style::limit, [&](double value) {
    if (reach.position(value) >= 0 && reach.position(value) <= 1) axis.include(value);
  });
  axis.pad(0.05);
  return axis;
}

/// Draws with the plot's top left corner at (0, 0).
class Plot {
 public:
  Plot(const Chart& chart, int width)
      : x_(horizontal_axis(chart)), y_(vertical_axis(chart)), width_(width) {}

  [[nodiscard]] std::string grid(const std::string& x_label) const {
    std::string lines;
    std::string labels;
    for (const auto& [position, label] : x_.marks(std::max(width_ / 80, 6))) {
      const double x = position * width_;
      lines += fmt::format("M{:.1f} 0v{}", x, kPlotHeight);
      labels += fmt::format(R"(<text x="{:.1f}" y="{}">{}</text>)", x, kPlotHeight + 15, label);
    }
    for (const auto& [position, label] : y_.marks(7)) {
      const double y = (1 - position) * kPlotHeight;
      lines += fmt::format("M0 {:.1f}h{}", y, width_);
      labels += fmt::format(R"(<text class="y" x="-6" y="{:.1f}">{}</text>)", y + 4, label);
    }
    return fmt::format(R"(<path class="grid" d="{}"/><rect width="{}" height="{}"/>{})"
                       R"(<text x="{}" y="{}">{}</text>)",
                       lines, width_, kPlotHeight, labels, width_ / 2, kPlotHeight + 30,
                       html_text(x_label));
  }

  /// Empty if nothing of the trace is in view.
  [[nodiscard]] std::string draw(const Trace& trace) const {
    std::string shade;
    std::string stroke;
    const auto shown = [&](const Point& point) { return shows(point, trace.style); };
    for (Run rest = trace.points; !rest.empty();) {
      const auto first = std::ranges::find_if(rest, shown);
      const Run run(first, std::find_if_not(first, rest.end(), shown));
      if (run.empty()) break;
      if (trace.style == Style::band) shade += outline(run);
      stroke += steps(run, trace.style);
      rest = {run.end(), rest.end()};
    }
    if (stroke.empty()) return {};
    if (trace.style != Style::band) return path_element(trace, trace.style, stroke);
    return path_element(trace, Style::band, shade) + path_element(trace, Style::line, stroke);
  }

 private:
  /// Points with no gap between them.
  using Run = std::span<const Point>;

  [[nodiscard]] bool shows(const Point& point, Style style) const {
    if (!x_.shows(point.x) || !y_.shows(point.max)) return false;
    return style != Style::limit || (y_.position(point.max) >= 0 && y_.position(point.min) <= 1);
  }

  [[nodiscard]] double across(double x) const { return x_.position(x) * width_; }

  [[nodiscard]] std::string pixel(double x, double y) const {
    const double down = 1 - std::clamp(y_.position(y), 0.0, 1.0);
    return fmt::format("{:.1f},{:.1f} ", across(x), down * kPlotHeight);
  }

  [[nodiscard]] std::string outline(Run run) const {
    std::string steps = "M";
    for (const Point& point : run) steps += pixel(point.x, point.max);
    for (auto i = run.size(); i-- > 0;) steps += pixel(run[i].x, run[i].min);
    return steps + 'Z';
  }

  [[nodiscard]] std::string steps(Run run, Style style) const {
    if (style == Style::span) {
      return fmt::format("M{0:.1f} 0H{1:.1f}v{2}H{0:.1f}Z", across(run.front().x) - 1,
                         across(run.back().x) + 1, kPlotHeight);
    }
    std::string steps;
    double last = run.front().min;
    // With round caps, a stroke of no length shows as a dot.
    const auto visit = [&](double x, double y) {
      if (steps.empty() || style == Style::dots) steps += 'M' + pixel(x, y);
      steps += pixel(x, y);
      last = y;
    };
    for (const Point& point : run) {
      if (style == Style::band || point.min == point.max) {
        visit(point.x, point.mean);
        continue;
      }
      const bool rising = last < point.mean;  // The nearer extreme comes first.
      visit(point.x, rising ? point.min : point.max);
      visit(point.x, rising ? point.max : point.min);
    }
    return steps;
  }

  Axis x_;
  Axis y_;
  int width_;
};

std::string legend_entry(const Trace& trace) {
  std::string sample;
  if (trace.style == Style::band || trace.style == Style::span) {
    sample = path_element(trace, trace.style, "M1 0h20v12H1Z");
  }
  if (trace.style != Style::span) {
    sample += path_element(trace, trace.style == Style::band ? Style::line : trace.style,
                           trace.style == Style::dots ? "M11 6h0" : "M1 6h20");
  }
  return fmt::format(R"(<span><svg width="22" height="12">{}</svg>{}</span>)", sample,
                     html_text(trace.label));
}

}  // namespace

std::string html_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("<>&\"'").find(c) != std::string_view::npos) {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    } else {
      escaped += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
    }
  }
  return escaped;
}

std::string html_figures(std::span<const Chart> charts, int width) {
  std::string legend;
  std::string figures;
  std::set<std::string> labels = {""};
  for (const Chart& chart : charts) {
    const Plot plot(chart, width - kLeftMargin - kRightMargin);
    std::string paths = plot.grid(chart.x_label);
    for (const Trace& trace : chart.traces) {
      const std::string drawn = plot.draw(trace);
      paths += drawn;
      if (!drawn.empty() && labels.insert(trace.label).second) legend += legend_entry(trace);
    }
    figures += fmt::format(
        R"(<figure style="width:{0}px"><figcaption>{1}</figcaption>)"
        R"(<svg role="img" aria-label="{1}" viewBox="{2} {3} {0} {4}">{5}</svg></figure>)"
        "\n",
        width, html_text(chart.title), -kLeftMargin, -kTopMargin,
        kTopMargin + kPlotHeight + kBottomMargin, paths);
  }
  return "<div class=\"legend\">" + legend + "</div>\n" + figures;
}

}  // namespace peddpc::tools
