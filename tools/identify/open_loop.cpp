#include "identify/open_loop.hpp"

#include <algorithm>
#include <cmath>

#include "identify/subspace.hpp"

namespace peddpc::tools {
namespace {

constexpr int kMaxModelOrder = 10;
constexpr int kMaxModels = 4;
/// The models have states enough for a dead time up to this, and so need not trust its estimate.
constexpr int kShortDelay = 4;

struct RatedModel {
  FittedModel model;
  double error = 0;  ///< RMS, in deviations of the outputs, with a handicap for complexity.
};

Matrix residuals(const FittedModel& model, const Recording& recording,
                 const std::vector<Stretch>& stretches) {
  Matrix errors = simulate_model(model, recording, stretches);
  for (int i = 0; i < recording.outputs; ++i) {
    const Vector& recorded = recording.channels[recording.inputs + i];
    for (int k = 0; k < recording.samples(); ++k) errors[i][k] = recorded[k] - errors[i][k];
  }
  return errors;
}

/// Models of many forms, best first.
std::vector<RatedModel> rate_models(const Recording& recording,
                                    const std::vector<Stretch>& stretches) {
  constexpr int kMaxPastRows = 200;
  std::vector<RatedModel> rated;
  for (const int lags : {2, 4, 8, 16, 32}) {
    if (lags * count(recording.channels) > kMaxPastRows) break;
    const int max_order = std::max(kMaxModelOrder, recording.outputs);
    for (FittedModel& model : fit_models(recording, stretches, lags, max_order)) {
      const double error = overall_error(residuals(model, recording, stretches)) *
                           handicap(model.order(), model, recording);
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

/// Lines the inputs up with the outputs that they move.
void take_out_delays(Recording& recording, const std::vector<int>& delays) {
  for (int j = 0; j < recording.inputs; ++j) {
    Vector& input = recording.channels[j];
    input.insert(input.begin(), delays[j], NAN);
    input.resize(input.size() - delays[j]);
  }
  for (Stretch& stretch : recording.stretches) stretch.begin += std::ranges::max(delays);
}

}  // namespace

double overall_error(const Matrix& errors) {
  constexpr double kNegligibleError = 1e-4;
  Vector sizes;
  for (const Vector& row : errors) sizes.push_back(root_mean_square(row));
  return std::max(root_mean_square(sizes), kNegligibleError);
}

Matrix simulation_errors(const FittedModel& model, Recording recording) {
  take_out_delays(recording, model.delays);
  std::erase_if(recording.stretches,
                [](const Stretch& stretch) { return stretch.size() < kShortestStretch; });
  return residuals(model, recording, recording.stretches);
}

bool settles_within(const FittedModel& model, const Recording& recording) {
  return std::pow(model.slowest_pole, recording.samples()) < 0.01;
}

/// Each state must lower the error by 4 %, or more in a short recording, and feedthrough counts as
/// two. A pole too slow to settle within the recording mostly mimics drift, with a wild gain, so it
/// must nearly halve the error.
double handicap(int states, const FittedModel& model, const Recording& recording) {
  const double gain = std::max(0.04, 5.0 * count(recording.channels) / recording.samples());
  return std::pow(1 + gain, states + (model.feedthrough ? 2 : 0)) *
         (settles_within(model, recording) ? 1 : 1.8);
}

std::optional<OpenLoopFit> fit_open_loop(Recording recording, std::vector<int> delays,
                                         Stretch held_out) {
  delays.resize(recording.inputs);
  for (int& delay : delays) delay = delay > kShortDelay ? delay : 0;
  take_out_delays(recording, delays);
  std::vector<Stretch>& all = recording.stretches;
  std::erase_if(all, [](const Stretch& stretch) { return stretch.size() < kShortestStretch; });
  if (all.empty()) return {};

  const auto on_part = rate_models(recording, within(all, {0, held_out.begin}));
  OpenLoopFit fit{rivals(rate_models(recording, all)), {}, {}};
  if (on_part.empty() || fit.models.empty()) return {};
  fit.errors = residuals(fit.models.front(), recording, all);
  fit.held_out_errors = residuals(on_part.front().model, recording, within(all, held_out));
  for (FittedModel& model : fit.models) model.delays = delays;
  return fit;
}

}  // namespace peddpc::tools
