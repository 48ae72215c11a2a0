#include "tune/attempt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "control/local_controller.hpp"
#include "identify/assessment_text.hpp"
#include "io/parallel.hpp"
#include "io/progress.hpp"
#include "io/wording.hpp"
#include "model/log_model.hpp"
#include "model/model_text.hpp"
#include "tune/knobs.hpp"
#include "tune/tuning_file.hpp"

namespace peddpc::tools {
namespace {

/// Trials differ widely in length, and spare threads keep the cores busy behind a long one.
int trial_threads() {
  return 4 * available_threads();
}

std::string no_room(const TuningGoal& goal, const ControllerConfig& smallest) {
  return fmt::format("no tuning fits in {}: the smallest controller needs {}",
                     readable_bytes(goal.max_memory), readable_bytes(local_memory_bytes(smallest)));
}

bool has_figures(const Tuning& tuning) {
  return std::isfinite(tuning.worst.lasting_error());
}

std::string nothing_works(const Tuning& tuning, const std::string& remedy) {
  const double error = tuning.worst.lasting_error();
  return fmt::format(
      "no tuning works, so nothing was written: in one trial the best {}. {}",
      error < 1 ? fmt::format("missed the setpoint by {:.1f} % of the output range, and {:.1f} % "
                              "is the limit",
                              100 * error, 100 * tuning.error_limit)
                : "lost the plant",
      remedy);
}

std::string slower_loop(int stride) {
  return fmt::format(
      "Use --method auto, or --stride {0} for a window controller that ticks once in {0} samples",
      stride);
}

/// What rules the window method out before any search.
std::string objection_to_window(const Log& log, int thinning, const Assessment& assessment,
                                const PlantEstimate& plant) {
  const Timing& timing = assessment.timing;
  if (!assessment.too_plain.empty()) {
    return log.path +
           " is not exciting enough for the window method. Use --method auto, for which its model "
           "is enough";
  }
  if (plant.stability == Stability::unstable) {
    return fmt::format(
        "the plant is {}, and the window method would lose it while priming. Use --method auto, "
        "which starts from the log",
        stability_text(assessment, plant));
  }
  if (timing.dead_time >= kMaxTunedOrder) {
    const int covered = kMaxTunedOrder / 2;
    return fmt::format(
        "the plant's dead time of {} is more than the window method's order of up to {} covers. {}",
        duration_text(log, timing.dead_time), kMaxTunedOrder,
        slower_loop(thinning *
                    std::max(timing.stride, (timing.dead_time + covered - 1) / covered)));
  }
  if (assessment.thinning == 1) return {};
  return "the log is oversampled. " +
         slower_loop(thinning * std::max(timing.stride, assessment.thinning));
}

void warn_if_slow(const TuningGoal& goal, const Tuning& tuning, TuningAttempt& attempt) {
  if (!goal.settle || tuning.typical.settling <= *goal.settle) return;
  attempt.warnings.push_back(
      fmt::format("the best tuning settles in {} ticks, not the {} asked for; the plant, its "
                  "input bounds or its noise may allow no better",
                  tuning.typical.settling, *goal.settle));
}

/// A step test's mean input is no balance. The plant rested at the input before, which is often a
/// bound, so the trials have it rest in the middle, where it can be moved both ways.
void balance_integrator(Vector before, TuningProblem& problem, OwnedSettings<double>& settings) {
  for (int j = 0; j < count(before); ++j) {
    before[j] = std::clamp(before[j], settings.input_min[j], settings.input_max[j]);
    problem.rest_input[j] = (problem.inputs.min[j] + problem.inputs.max[j]) / 2;
  }
  settings.start_input = {before};
}

/// The trials tick as the assessment's models do, and the user's loop as the log does.
void restore_rate(int thinning, AutoTuning& tuning) {
  tuning.config.settings.stride *= thinning;
  tuning.typical.settling *= thinning;
  tuning.config.model = to_three_digits(stretched(tuning.config.model, thinning));
}

}  // namespace

TuningAttempt attempt_window(const Log& log, int thinning, const Assessment& assessment,
                             const PlantEstimate& plant, const TuningGoal& goal) {
  TuningAttempt attempt{objection_to_window(log, thinning, assessment, plant)};
  if (!attempt.refusal.empty()) return attempt;
  const TuningProblem problem = pose_problem(assessment.recording, plant, goal);
  if (const ControllerConfig smallest = config_at(problem, {});
      local_memory_bytes(smallest) > goal.max_memory) {
    return {no_room(goal, smallest)};
  }

  Progress progress(search_trials(), "trials");
  const WindowTuning tuning =
      search_tuning(problem, trial_threads(), [&](int done) { progress.update(done); });
  attempt.trial = tuning.example;
  if (has_figures(tuning)) attempt.summary = tuning_summary(log, thinning, problem, tuning);
  attempt.json = tuning_json(problem, tuning);
  if (!tuning.mostly_works()) {
    const int stride = assessment.timing.stride;
    attempt.refusal = nothing_works(
        tuning, stride > 1 ? "The log is oversampled. " + slower_loop(thinning * stride)
                           : "Try --method auto, allow more --memory or a longer --settle, or "
                             "record a longer log with sharper, larger moves of the inputs");
    return attempt;
  }
  attempt.file = tuning_file(log, attempt.summary, tuning.config);
  attempt.summary +=
      "Also        --method auto starts gently, and leaves the input alone at rest\n";
  warn_if_slow(goal, tuning, attempt);
  if (!tuning.works()) {
    attempt.warnings.push_back(
        fmt::format("in the worst trial, a load step, a wild reading and drift left an error of "
                    "{:.0f} % of the output range. If the plant can meet those, use --method auto",
                    100 * tuning.worst.end_error));
  }
  if (tuning.working_neighbours < tuning.neighbours) {
    attempt.warnings.emplace_back("some nearby tunings fail, so change these settings with care");
  }
  return attempt;
}

TuningAttempt attempt_auto(const Log& log, const Assessment& assessment, const PlantEstimate& plant,
                           const TuningGoal& goal) {
  const int thinning = assessment.thinning;
  const TuningProblem problem = pose_problem(assessment.recording, plant, goal);
  TuningProblem thin = problem;
  if (goal.settle) thin.goal.settle = std::max(*goal.settle / thinning, 1);
  // The controller averages the samples that the thinned log leaves out.
  for (Vector* errors : {&thin.noise, &thin.resolution}) {
    for (double& error : *errors) error /= std::sqrt(thinning);
  }
  const PlantModel model = model_of(assessment);
  const Paths paths =
      is_complete(model.paths) ? to_three_digits(stretched(model.paths, 1.0 / thinning)) : Paths();
  const Log thin_log = thinned(log, thinning);
  const Log* to_load = assessment.too_plain.empty() ? &thin_log : nullptr;
  auto config = auto_config(thin, paths, to_load);
  if (!config) return {no_room(goal, smallest_auto_config(thin))};
  if (assessment.step_test && !assessment.feedback.found && plant.stability != Stability::stable)
    balance_integrator(assessment.step_test->inputs_before, thin, config->settings);

  AutoTuning tuning = tune_auto(thin, *config, to_load, trial_threads());
  restore_rate(thinning, tuning);
  TuningAttempt attempt{};
  if (has_figures(tuning)) attempt.summary = tuning_summary(log, problem, tuning);
  attempt.json = tuning_json(problem, tuning);
  if (!tuning.config.model.empty())
    attempt.json.add("model", model_json(tuning.config.model, ChannelNames::of(log)));
  attempt.model = model;
  attempt.trial = tuning.example;
  if (!tuning.works()) {
    attempt.refusal = nothing_works(
        tuning,
        "Allow more --memory or wider input bounds, or record a longer log with sharper, "
        "larger moves of the inputs or the setpoints");
    return attempt;
  }
  attempt.file = tuning_file(log, attempt.summary, tuning.config);
  warn_if_slow(goal, tuning, attempt);
  if (!tuning.cold && tuning.config.model.empty()) {
    attempt.warnings.push_back(fmt::format(
        "{}, so start the controller from this log, as with simulate --log or generate LOG",
        plant.stability == Stability::unstable ? "the plant is unstable"
                                               : "a cold start failed in a trial"));
  }
  return attempt;
}

}  // namespace peddpc::tools
