#include "report/sweep_charts.hpp"

#include <algorithm>

#include "control/method.hpp"

namespace peddpc::tools {
namespace {

constexpr int kMaxBands = 5;

Chart band_chart(const std::string& title, std::span<const Ensemble> ensembles, int index,
                 bool scored_only) {
  Chart chart{title};
  std::vector<Trace> setpoints;
  const int bands = std::min(count(ensembles), kMaxBands);
  for (int b = 0; b < bands; ++b) {
    const Ensemble& ensemble = ensembles[b * (count(ensembles) - 1) / std::max(bands - 1, 1)];
    const Scenario& scenario = ensemble.variant.scenario;
    const ChannelStatistics& channel = ensemble.channels[index];
    Envelope band(scored_only ? scenario.steps - scenario.score_last : 0, scenario.steps);
    Envelope setpoint = band;
    for (int k = 0; k < scenario.steps; ++k) {
      band.add(k, channel.min[k], channel.mean[k], channel.max[k]);
      setpoint.add(k, channel.setpoint[k]);
    }
    chart.traces.push_back({ensemble.variant.label, Style::band, b, band.points()});
    setpoints.push_back({"", Style::target, Trace::kBlack, setpoint.points()});
  }
  chart.traces.insert(chart.traces.end(), setpoints.begin(), setpoints.end());
  return chart;
}

}  // namespace

Section bands_section(const std::string& heading, std::span<const Ensemble> ensembles) {
  Section section{heading,
                  "A line is the mean over the seeds, and its shade reaches from the least to the "
                  "greatest value. The dashed line is the setpoint.",
                  {},
                  2};
  const Dimensions& d = ensembles.front().variant.scenario.controller.dimensions;
  const auto names = channel_names(d);
  for (int row = 0; row < count(names); ++row) {
    const int i = (row + d.inputs) % count(names);  // The outputs come first.
    section.charts.push_back(band_chart(names[i], ensembles, i, false));
    section.charts.push_back(band_chart(names[i] + " on the scored ticks", ensembles, i, true));
  }
  return section;
}

Section trends_section(const std::string& key, const Vector& values,
                       std::span<const Ensemble> ensembles) {
  const auto [least, most] = std::ranges::minmax(values);
  const Scale scale = least > 0 && most >= 100 * least ? Scale::logarithmic : Scale::linear;
  const auto chart = [&](const char* title, Spread Ensemble::*figure) {
    std::vector<Point> band;
    std::vector<Point> means;
    for (int i = 0; i < count(values); ++i) {
      const Spread& spread = ensembles[i].*figure;
      band.push_back({values[i], spread.min, spread.mean, spread.max});
      means.push_back({values[i], spread.mean, spread.mean, spread.mean});
    }
    std::ranges::stable_sort(band, {}, &Point::x);
    return Chart{title,
                 {{"", Style::band, 0, band}, {"", Style::dots, 0, means}},
                 Scale::logarithmic,
                 key,
                 scale};
  };
  Section section{"Against " + key,
                  "The mean over the seeds, within the least and the greatest value.",
                  {chart("Output MSE", &Ensemble::output_mse)},
                  2};
  if (!is_auto(ensembles.front().variant.scenario.controller.dimensions)) {
    section.charts.push_back(
        chart("Condition number of the inputs' Hankel matrix", &Ensemble::condition));
  }
  return section;
}

}  // namespace peddpc::tools
