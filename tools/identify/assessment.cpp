#include "identify/assessment.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

constexpr int kSamplesPerChannel = 20;
constexpr double kUselessFit = 0.1;
constexpr double kPoorFit = 0.6;

std::string not_exciting(const std::string& reason) {
  return "not exciting enough: " + reason +
         ". Record several hundred samples in which each input jumps to a new random level, "
         "independently of the others, about ten times in the time that the plant takes to settle";
}

const char* describe(InputFlaw flaw) {
  switch (flaw) {
    case InputFlaw::constant: return "never changes";
    case InputFlaw::single_step: return "makes a single step";
    case InputFlaw::one_sine: return "is one sine or one ramp";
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
  if (const LogExcitation& excitation = assessment.excitation; excitation.flaw != InputFlaw::none) {
    return not_exciting(fmt::format("\"{}\" {}", excerpt(log.inputs[excitation.flawed_input].name),
                                    describe(excitation.flaw)));
  }
  for (int i = 0; i < recording.outputs; ++i) {
    if (recording.statistics[recording.inputs + i].deviation > 0) continue;
    return fmt::format(
        "of no use: the output \"{}\" never changes. Check the column and the sensor",
        excerpt(log.outputs[i].name));
  }
  return {};
}

std::string objection_to_models(const Log& log, const Assessment& assessment) {
  if (!assessment.plant) {
    return "of no use: no stable linear model fits it. Record a longer run without gaps, and put "
           "an unstable plant under a simple controller first";
  }
  const PlantEstimate& plant = *assessment.plant;
  if (assessment.max_horizon <= plant.order()) {
    return not_exciting(fmt::format("the inputs reach order {}, and a plant of order {} needs {}",
                                    assessment.excitation.order, plant.order(),
                                    3 * plant.order() + 1));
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

}  // namespace

Assessment assess(const Log& log) {
  Assessment assessment;
  assessment.warnings = log.warnings;
  assessment.recording = recording_of(log);
  assessment.excitation = excitation_of(assessment.recording);
  assessment.objection = objection_to_signals(log, assessment);
  if (!assessment.usable()) return assessment;

  assessment.plant = estimate_plant(assessment.recording);
  if (assessment.plant) {
    assessment.max_horizon =
        std::max(assessment.excitation.order - 2 * assessment.plant->order(), 0);
  }
  assessment.objection = objection_to_models(log, assessment);
  if (assessment.plant && assessment.usable()) {
    warn_of_poor_fit(log, assessment.plant->fit, assessment.warnings);
  }
  return assessment;
}

}  // namespace peddpc::tools
