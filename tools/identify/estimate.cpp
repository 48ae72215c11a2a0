#include "identify/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace peddpc::tools {
namespace {

constexpr int kMaxModelOrder = 10;
constexpr int kMaxModels = 4;
/// A shorter stretch says little: a model's initial state alone could follow it.
constexpr int kShortestStretch = 12;

struct RatedModel {
  FittedModel model;
  double error = 0;  ///< RMS, in deviations of the outputs, with a handicap for complexity.
};

/// Recorded less simulated, a row for each output.
Matrix residuals(const Matrix& simulated, const Recording& recording) {
  Matrix errors = simulated;
  for (int i = 0; i < recording.outputs; ++i) {
    const Vector& recorded = recording.channels[recording.inputs + i];
    for (int k = 0; k < recording.samples(); ++k) errors[i][k] = recorded[k] - simulated[i][k];
  }
  return errors;
}

double root_mean_square(const Vector& values) {
  const Statistics statistics = statistics_of(values);
  return std::hypot(statistics.mean, statistics.deviation);
}

/// Each state must lower the error by 4 %, or more in a short recording, and feedthrough counts as
/// two. A pole too slow to settle within the recording mostly mimics drift, with a wild gain, so it
/// must nearly halve the error.
double handicap(const FittedModel& model, const Recording& recording) {
  const bool settles = std::pow(model.slowest_pole, recording.samples()) < 0.01;
  const double gain = std::max(0.04, 5.0 * count(recording.channels) / recording.samples());
  return std::pow(1 + gain, model.order() + (model.feedthrough ? 2 : 0)) * (settles ? 1 : 1.8);
}

/// Models of many forms, best first.
std::vector<RatedModel> rate_models(const Recording& recording,
                                    const std::vector<Stretch>& stretches) {
  constexpr double kNegligibleError = 1e-4;
  constexpr int kMaxPastRows = 200;
  std::vector<RatedModel> rated;
  for (const int lags : {2, 4, 8, 16, 32}) {
    if (lags * count(recording.channels) > kMaxPastRows) break;
    const int max_order = std::max(kMaxModelOrder, recording.outputs);
    for (FittedModel& model : fit_models(recording, stretches, lags, max_order)) {
      Vector errors;
      for (const Vector& row : residuals(simulate_model(model, recording, stretches), recording)) {
        errors.push_back(root_mean_square(row));
      }
      const double error =
          std::max(root_mean_square(errors), kNegligibleError) * handicap(model, recording);
      rated.push_back({std::move(model), error});
    }
  }
  std::ranges::stable_sort(rated, {}, &RatedModel::error);
  return rated;
}

/// The best models that differ in order or in lags.
std::vector<FittedModel> rivals(const std::vector<RatedModel>& rated) {
  std::vector<FittedModel> models;
  for (const RatedModel& rival : rated) {
    if (count(models) == kMaxModels || rival.error > 1.5 * rated.front().error) break;
    const auto same_form = [&](const FittedModel& model) {
      return model.order() == rival.model.order() && model.lags == rival.model.lags;
    };
    if (std::ranges::none_of(models, same_form)) models.push_back(rival.model);
  }
  return models;
}

/// What a model misses changes slowly, so the differences of its errors are mostly noise.
double white_noise(Vector errors) {
  for (int k = 0; k < count(errors); ++k) {
    errors[k] = k + 1 < count(errors) ? errors[k + 1] - errors[k] : NAN;
  }
  return root_mean_square(errors) / std::numbers::sqrt2;
}

}  // namespace

std::optional<PlantEstimate> estimate_plant(const Recording& recording) {
  std::vector<Stretch> all = recording.stretches;
  std::erase_if(all, [](const Stretch& stretch) { return stretch.size() < kShortestStretch; });
  if (all.empty()) return {};

  PlantEstimate estimate;
  const int end = all.back().end;
  estimate.held_out = {end - (end - all.front().begin) * 3 / 10, end};
  const auto on_part = rate_models(recording, within(all, {0, estimate.held_out.begin}));
  estimate.models = rivals(rate_models(recording, all));
  if (on_part.empty() || estimate.models.empty()) return {};

  const Matrix errors = residuals(simulate_model(estimate.models[0], recording, all), recording);
  estimate.prediction = simulate_model(on_part[0].model, recording, within(all, estimate.held_out));
  const Matrix held_out_errors = residuals(estimate.prediction, recording);
  for (int i = 0; i < recording.outputs; ++i) {
    const Statistics& output = recording.statistics[recording.inputs + i];
    estimate.noise.push_back(output.deviation * white_noise(errors[i]));
    estimate.fit.push_back(1 - root_mean_square(held_out_errors[i]));
    for (double& y : estimate.prediction[i]) y = output.mean + output.deviation * y;
  }
  return estimate;
}

}  // namespace peddpc::tools
