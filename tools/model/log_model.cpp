#include "model/log_model.hpp"

#include <algorithm>
#include <cmath>

#include "identify/response.hpp"
#include "peddpc/detail/auto/describe/curve.hpp"

namespace peddpc::tools {
namespace {

/// The strides that are fitted, those that the dead time may take, and those in the rise time.
constexpr int kFittedStrides = 125;
constexpr int kDeadStrides = 24;
constexpr int kRiseStrides = 20;

BasicModel<double> fit_path(const Vector& response, double size, int stride, Stability stability) {
  if (stability == Stability::unstable) {
    auto path = detail::unknown_model<double>();
    path.fit = Fit::unstable;
    path.stride = stride;
    return path;
  }
  Vector work(response.size());
  return detail::model_of_response<double>(response, size, stride, kDeadStrides, work.data());
}

}  // namespace

PlantModel model_of(const Assessment& assessment) {
  if (!assessment.usable() || !assessment.plant) return {};
  const Recording& recording = assessment.recording;
  const PlantEstimate& plant = *assessment.plant;
  const int rise = assessment.timing.rise_time / assessment.thinning;
  const int stride = 1 + std::max(2 * plant.dead_time / kDeadStrides, rise / kRiseStrides);

  PlantModel model;
  for (int i = 0; i < recording.outputs; ++i) {
    const auto response = [&](int input, int strides) {
      return mean_response(plant.models.front(), i, input, stride, strides);
    };
    double size = 0;
    for (int j = 0; j < recording.inputs; ++j)
      size = std::max(size, detail::size_of_response<double>(response(j, kFittedStrides)));
    for (int j = 0; j < recording.inputs; ++j) {
      auto& path = model.paths.emplace_back(
          fit_path(response(j, kFittedStrides), size, stride, plant.stability));
      Vector& shown = model.responses.emplace_back(response(j, detail::strides_to_show(path)));
      // The recording counts each channel in its standard deviations.
      const double unit =
          recording.statistics[recording.inputs + i].deviation / recording.statistics[j].deviation;
      for (double& value : shown) value *= unit;
      path.gain *= unit;
      path.slope *= unit;
    }
  }
  // A step test was fitted in this form, and finer than a response in strides can tell.
  for (int i = 0; assessment.step_test && i < count(model.paths); ++i) {
    model.paths[i] = assessment.step_test->paths[i];
    model.paths[i].stride = stride;
  }
  model.paths = stretched(model.paths, assessment.thinning);
  return model;
}

Paths stretched(Paths paths, double factor) {
  for (BasicModel<double>& path : paths) {
    if (path.lag == kIntegratorLag) {
      path.gain /= factor;
    } else {
      path.lag *= factor;
    }
    path.second_lag *= factor;
    path.dead_time *= factor;
    path.slope /= factor;
    path.stride = static_cast<int>(std::lround(path.stride * factor));
  }
  return paths;
}

}  // namespace peddpc::tools
