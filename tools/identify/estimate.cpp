#include "identify/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "identify/armax_search.hpp"
#include "identify/open_loop.hpp"
#include "identify/realisation.hpp"

namespace peddpc::tools {
namespace {

Stretch last_part(const Recording& recording) {
  std::vector<Stretch> long_ones = recording.stretches;
  std::erase_if(long_ones,
                [](const Stretch& stretch) { return stretch.size() < kShortestStretch; });
  if (long_ones.empty()) return {};
  const int end = long_ones.back().end;
  return {end - (end - long_ones.front().begin) * 3 / 10, end};
}

Stability stability_of(const std::vector<Armax>& models, const Recording& recording) {
  Stability worst = Stability::stable;
  for (const Armax& model : models) {
    if (is_unstable(model, recording)) return Stability::unstable;
    if (model.form.integrators > 0) worst = Stability::integrating;
  }
  return worst;
}

int dead_time_of(const std::vector<Armax>& models) {
  int longest = std::ranges::max(shared_delays(models));
  for (const Armax& model : models) {
    const Path first = std::ranges::min(
        model.form.paths, {}, [](const Path& path) { return std::pair(!path.seen, path.lag); });
    longest = std::max(longest, first.lag - 1);
  }
  return longest;
}

Matrix errors_of(const std::vector<Armax>& models, const Recording& recording, Stretch limits,
                 int ahead) {
  Matrix errors;
  for (int i = 0; i < count(models); ++i) {
    const ArmaxData data = armax_data(recording, i, models[i].form.reach(), limits);
    errors.push_back(armax_errors(data, models[i], ahead));
  }
  return errors;
}

void set_prediction(PlantEstimate& estimate, const Recording& recording, const Matrix& errors) {
  estimate.prediction = errors;
  for (int i = 0; i < recording.outputs; ++i) {
    const Statistics& output = recording.statistics[recording.inputs + i];
    const Vector& recorded = recording.channels[recording.inputs + i];
    estimate.fit.push_back(any_finite(errors[i]) ? 1 - root_mean_square(errors[i]) : 0);
    for (int k = 0; k < recording.samples(); ++k) {
      estimate.prediction[i][k] = output.mean + output.deviation * (recorded[k] - errors[i][k]);
    }
  }
}

void adopt_open_loop(PlantEstimate& estimate, const Recording& recording, const OpenLoopFit& fit) {
  estimate.stability = Stability::stable;
  estimate.models = fit.models;
  for (const Vector& row : fit.errors) estimate.noise.push_back(white_noise(row));
  set_prediction(estimate, recording, fit.held_out_errors);
}

/// Past the dead time, and then for as long as a mistake in the model stays of modest size.
int prediction_reach(const PlantEstimate& estimate) {
  constexpr double kFarthest = 20;
  const double growth = std::log(std::max(estimate.models.front().slowest_pole, 1.001));
  return estimate.dead_time + static_cast<int>(std::ceil(std::min(1 / growth, kFarthest)));
}

void adopt_armax(PlantEstimate& estimate, const Recording& recording,
                 const std::vector<Armax>& models) {
  std::vector<Armax> on_part;
  for (int i = 0; i < count(models); ++i) {
    const ArmaxForm& form = models[i].form;
    const ArmaxData data = armax_data(recording, i, form.reach(), {0, estimate.held_out.begin});
    on_part.push_back(refit_armax(data, form, models[i]));
    estimate.noise.push_back(sensor_noise(models[i]));
  }
  estimate.models = {plant_model(models)};
  const FittedModel rival = plant_model(on_part);
  const bool alike = stability_of(on_part, recording) == estimate.stability &&
                     (estimate.stability != Stability::stable || rival.slowest_pole < 1);
  if (alike) estimate.models.push_back(rival);
  if (!alike || estimate.stability != Stability::stable) {
    estimate.ahead = prediction_reach(estimate);
  }
  Matrix errors = errors_of(on_part, recording, estimate.held_out, estimate.ahead);
  // A short reach makes any smooth output look predictable, even one that no input moves.
  for (int i = 0; estimate.ahead > 0 && i < count(models); ++i) {
    if (std::ranges::none_of(models[i].form.paths, &Path::seen)) std::ranges::fill(errors[i], NAN);
  }
  set_prediction(estimate, recording, errors);
}

/// A simulation can follow a disturbance with a very slow pole, and a wild gain. Predictions show
/// that no input drives it.
bool mimics_drift(const FittedModel& simulated, double error, const std::vector<Armax>& models,
                  const Recording& recording) {
  constexpr double kPoor = 0.2;
  constexpr double kMuchSlower = 10;
  const FittedModel predicted = plant_model(models);
  const auto wanders = [](const Armax& model) { return count(model.form.noise_poles()) > 1; };
  if (std::ranges::none_of(models, wanders) || !settles_within(predicted, recording)) return false;
  return !settles_within(simulated, recording) ||
         (error > kPoor && kMuchSlower * (1 - simulated.slowest_pole) < 1 - predicted.slowest_pole);
}

/// Predictions weigh the fast part of a response, and simulations the slow part. A controller needs
/// the slow part more, so ARMAX models must prove themselves in simulation where that is possible.
bool armax_is_better(const std::vector<Armax>& models, Stability stability, const OpenLoopFit& fit,
                     const Recording& recording) {
  constexpr double kGoodSimulation = 0.3;
  constexpr double kClearlyLess = 0.7;
  const FittedModel& stable = fit.models.front();
  const double stable_error = overall_error(fit.errors);
  if (stability != Stability::stable && stable_error > kGoodSimulation) return true;
  if (stability == Stability::unstable) return false;
  const double error = overall_error(errors_of(models, recording, {0, recording.samples()}, 0));
  if (stability == Stability::integrating) {
    return !settles_within(stable, recording) || stable_error > kClearlyLess * error;
  }
  if (mimics_drift(stable, stable_error, models, recording)) return true;
  int states = 0;
  for (const Armax& model : models) states += model.form.order;
  return error * handicap(states, plant_model(models), recording) <
         kClearlyLess * stable_error * handicap(stable.order(), stable, recording);
}

}  // namespace

double white_noise(Vector errors) {
  for (int k = 0; k < count(errors); ++k) {
    errors[k] = k + 1 < count(errors) ? errors[k + 1] - errors[k] : NAN;
  }
  return root_mean_square(errors) / std::numbers::sqrt2;
}

int PlantEstimate::order() const {
  const FittedModel& best = models.front();
  return std::accumulate(best.delays.begin(), best.delays.end(), best.order());
}

std::optional<PlantEstimate> estimate_plant(const Recording& recording, const Feedback& feedback) {
  PlantEstimate estimate;
  estimate.held_out = last_part(recording);
  const std::vector<Armax> armax = choose_armax(recording, feedback);
  std::vector<int> delays;
  if (!armax.empty()) {
    delays = shared_delays(armax);
    estimate.stability = stability_of(armax, recording);
    estimate.dead_time = dead_time_of(armax);
    estimate.wander = wander_model(armax);
  }
  const auto open_loop =
      feedback.found ? std::nullopt : fit_open_loop(recording, delays, estimate.held_out);
  if (open_loop &&
      (armax.empty() || !armax_is_better(armax, estimate.stability, *open_loop, recording))) {
    adopt_open_loop(estimate, recording, *open_loop);
  } else if (!armax.empty()) {
    adopt_armax(estimate, recording, armax);
  } else {
    return {};
  }
  for (int i = 0; i < recording.outputs; ++i) {
    estimate.noise[i] *= recording.statistics[recording.inputs + i].deviation;
  }
  return estimate;
}

}  // namespace peddpc::tools
