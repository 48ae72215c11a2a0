#include "identify/assessment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "identify/challenge.hpp"
#include "identify/response.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

constexpr int kSamplesPerChannel = 20;
constexpr double kUselessFit = 0.1;
constexpr double kPoorFit = 0.6;
/// A plant with a longer rise time is oversampled, and the stride brings it to about the second.
constexpr int kLongestRise = 120;
constexpr int kGoodRise = 35;

std::string not_exciting(const std::string& reason) {
  return "not exciting enough: " + reason +
         ". Record several hundred samples in which each input jumps to a new random level, "
         "independently of the others, about ten times in the time that the plant takes to settle";
}

const char* describe(InputFlaw flaw) {
  switch (flaw) {
    case InputFlaw::constant:
      return "never changes. If it was stepped at the first row, give --input-before";
    case InputFlaw::single_step: return "makes a single step, and no model follows from that";
    case InputFlaw::one_sine: return "is one sine or one ramp, and no model follows from that";
    default: return "only follows the inputs before it";
  }
}

/// What rules a log out before any model is fitted.
std::string objection_to_signals(const Log& log, const Assessment& assessment) {
  const Recording& recording = assessment.recording;
  const int good = count_windows(recording.stretches, 1);
  if (const int needed = kSamplesPerChannel * count(recording.channels); good < needed) {
    return fmt::format("too short: it has {}. Record at least {}, and better several hundred",
                       plural(good, "good sample"), needed);
  }
  for (int i = 0; i < recording.outputs; ++i) {
    if (recording.statistics[recording.inputs + i].deviation > 0) continue;
    return fmt::format(
        "of no use: the output \"{}\" never changes. Check the column and the sensor",
        excerpt(log.outputs[i].name));
  }
  const LogExcitation& excitation = assessment.excitation;
  if (excitation.flaw == InputFlaw::none) return {};
  return not_exciting(fmt::format("\"{}\" {}", excerpt(log.inputs[excitation.flawed_input].name),
                                  describe(excitation.flaw)));
}

std::string objection_to_models(const Log& log, const Assessment& assessment) {
  if (const auto input = assessment.feedback.pure_input) {
    return fmt::format(
        "not exciting enough: \"{}\" is all feedback from the outputs, so the log shows the "
        "controller and not the plant. Record it again with steps of the setpoint, or with a "
        "random signal added to the input",
        excerpt(log.inputs[*input].name));
  }
  if (!assessment.plant) {
    return "of no use: no linear model fits it. Record a longer run without gaps";
  }
  const PlantEstimate& plant = *assessment.plant;
  if (const int order = plant.models.front().order(); assessment.excitation.order <= 3 * order) {
    return not_exciting(fmt::format("the inputs reach order {}, and a plant of order {} needs {}",
                                    assessment.excitation.order, order, 3 * order + 1));
  }
  const auto worst = std::ranges::min_element(plant.fit);
  if (*worst >= kUselessFit) return {};
  return fmt::format(
      "of no use: the inputs do not predict \"{}\". Check the columns, or record larger or slower "
      "moves of the inputs, so that their effect stands out from the noise",
      excerpt(log.outputs[worst - plant.fit.begin()].name));
}

void warn_of_poor_fit(const Log& log, const Vector& fit, std::vector<std::string>& warnings) {
  for (int i = 0; i < count(fit); ++i) {
    if (fit[i] >= kPoorFit) continue;
    warnings.push_back(fmt::format(
        "{}: a linear model predicts \"{}\" poorly (fit {:.0f} %); the plant may be noisy, "
        "disturbed or far from linear, so try any tuning with care",
        log.path, excerpt(log.outputs[i].name), 100 * fit[i]));
  }
}

/// 2, 3, 4, 5, then multiples of 5, and from 50 on of 10.
int round_stride(double stride) {
  const int unit = stride < 5 ? 1 : (stride < 50 ? 5 : 10);
  return unit * static_cast<int>(std::lround(stride / unit));
}

Timing timing_of(const PlantEstimate& plant, const Recording& recording, int thinning) {
  constexpr double kSettled = 0.05;
  Timing timing{thinning * plant.dead_time, thinning * rise_time(plant, recording), {}};
  if (plant.stability == Stability::stable) {
    timing.settling_time = thinning * settling_time(plant.models.front(), kSettled);
  }
  if (timing.rise_time > kLongestRise) {
    timing.stride = round_stride(static_cast<double>(timing.rise_time) / kGoodRise);
  }
  return timing;
}

/// `log` has already been thinned.
Assessment analyse(const Log& log, int thinning) {
  Assessment assessment;
  assessment.thinning = thinning;
  assessment.recording = recording_of(log);
  const Recording& recording = assessment.recording;
  assessment.excitation = excitation_of(recording);
  assessment.objection = objection_to_signals(log, assessment);
  if (!assessment.usable()) return assessment;

  assessment.feedback = feedback_in(recording);
  if (!assessment.feedback.pure_input) {
    assessment.plant = estimate_plant(recording, assessment.feedback);
  }
  if (const auto& plant = assessment.plant) {
    assessment.max_horizon = std::max(assessment.excitation.order - 2 * plant->order(), 0);
    assessment.timing = timing_of(*plant, recording, thinning);
    // Nothing but feedback keeps an unstable plant within a log.
    Feedback& feedback = assessment.feedback;
    feedback.found = feedback.found || plant->stability == Stability::unstable ||
                     (feedback.hinted && plant->stability == Stability::integrating);
  }
  assessment.objection = objection_to_models(log, assessment);
  return assessment;
}

double worst_fit(const Assessment& assessment) {
  return assessment.plant && assessment.usable() ? std::ranges::min(assessment.plant->fit) : 0;
}

/// A slow plant may not show in the samples that are analysed, and a long dead time may lie beyond
/// the search for it. Both come into view in a thinned log.
Assessment analyse_at_best_rate(const Log& log) {
  constexpr int kThinnedSamples = 1500;
  constexpr int kFewestSamples = 500;
  constexpr int kFewestRises = 12;
  constexpr int kShortestThinnedTime = 8;
  Assessment whole = analyse(log, 1);
  const int thinning =
      std::max(log.samples() / kThinnedSamples, std::min(log.samples() / kFewestSamples, 4));
  const bool partial = whole.recording.samples() < log.samples() &&
                       kFewestRises * whole.timing.rise_time > whole.recording.samples();
  const bool poor = worst_fit(whole) < kPoorFit && !whole.feedback.pure_input;
  const bool endless = !whole.timing.settling_time && !whole.feedback.found;
  if (thinning < 2 || !(partial || poor || endless)) return whole;

  Assessment thin = analyse(thinned(log, thinning), thinning);
  const int time = thin.timing.dead_time + thin.timing.rise_time;
  const bool better = worst_fit(thin) >= kPoorFit && time >= kShortestThinnedTime * thinning;
  // A plant that is not stable is judged on an easier prediction, so its fit proves less.
  const bool comparable = thin.timing.settling_time || !whole.usable() ||
                          (!whole.timing.settling_time && (partial || poor));
  return better && comparable ? thin : whole;
}

void adopt(Assessment& assessment, const StepTest& test) {
  const PlantEstimate& plant = assessment.plant.emplace(test.plant);
  assessment.step_test = test;
  assessment.max_horizon = std::max(assessment.excitation.order - 2 * plant.order(), 0);
  assessment.timing = timing_of(plant, assessment.recording, assessment.thinning);
}

Assessment with_warnings(const Log& log, Assessment assessment) {
  assessment.warnings = log.warnings;
  if (assessment.plant && assessment.usable()) {
    warn_of_poor_fit(log, assessment.plant->fit, assessment.warnings);
  }
  return assessment;
}

}  // namespace

std::optional<Assessment> assess_step_test(const Log& log) {
  constexpr int kMostSamples = 5000;
  constexpr double kFairFit = 0.75;
  // A rich input must not be averaged into a plain one.
  const auto is_plain = [](const Recording& part) { return is_step_test(part, input_flaw(part)); };
  if (count(log.inputs) * count(log.outputs) > kMostLagPaths || !is_plain(recording_of(log)))
    return {};
  Assessment assessment;
  assessment.thinning = (log.samples() + kMostSamples - 1) / kMostSamples;
  const Log thin = thinned(log, assessment.thinning);
  assessment.recording = recording_of(thin);
  Recording& recording = assessment.recording;
  if (recording.samples() < log.samples() / assessment.thinning || !is_plain(recording)) return {};
  assessment.excitation = excitation_of(recording);
  assessment.too_plain = objection_to_signals(log, assessment);
  const bool rich_enough = assessment.too_plain.empty();
  if (rich_enough && (recording.inputs > 1 || feedback_in(recording).found)) return {};

  const auto test = fit_step_test(thin, recording, false);
  if (!test) return {};
  // A general model may do better, and any drift passes for the answer to a step that was guessed.
  const bool demanding = rich_enough || test->guessed_zero;
  if (!(std::ranges::min(test->plant.fit) >= (demanding ? kFairFit : 2 * kUselessFit))) return {};
  adopt(assessment, *test);
  return with_warnings(log, std::move(assessment));
}

Assessment assess(const Log& log) {
  if (auto assessment = assess_step_test(log)) return std::move(*assessment);
  Assessment assessment = analyse_at_best_rate(log);
  if (assessment.usable() && assessment.plant) {
    if (const auto test =
            challenge_with_lags(thinned(log, assessment.thinning), assessment.recording,
                                assessment.feedback, *assessment.plant))
      adopt(assessment, *test);
  }
  return with_warnings(log, std::move(assessment));
}

}  // namespace peddpc::tools
