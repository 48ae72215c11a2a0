#include "report/model_charts.hpp"

#include <algorithm>
#include <cmath>

namespace peddpc::tools {
namespace {

/// NaN for a path without lags.
double simple_response(const BasicModel<double>& path, double sample) {
  const double time = std::max(sample - path.dead_time, 0.0);
  const auto risen = [time](double lag) { return lag > 0 ? -lag * std::expm1(-time / lag) : 0; };
  // The formula for two lags needs them to differ.
  const double second = std::min(path.second_lag, 0.9999 * path.lag);
  return path.gain * (risen(path.lag) - risen(second)) / (path.lag - second);
}

}  // namespace

Section model_section(const PlantModel& model, const ChannelNames& names) {
  constexpr int kMostPoints = 250;
  Section section{
      "Step response",
      "How each output answers a step of 1 in an input, by what was learned from the data.",
      {},
      std::min(count(names.inputs), 2)};
  for (int i = 0; i < count(model.paths); ++i) {
    const BasicModel<double>& path = model.paths[i];
    const Vector& response = model.responses[i];
    Trace learned{"learned", Style::line, 0, {}};
    Trace simple{"lags and dead time", Style::target, Trace::kBlack, {}};
    for (int k = 0; k < count(response); k += 1 + count(response) / kMostPoints) {
      const double sample = path.stride * (k + 0.5) - 0.5;
      learned.points.push_back({sample, response[k]});
      simple.points.push_back({sample, simple_response(path, sample)});
    }
    section.charts.push_back({names.path(i), {learned, simple}, Scale::linear, "sample"});
  }
  return section;
}

}  // namespace peddpc::tools
