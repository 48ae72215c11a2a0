#include "model/step_test_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "io/wording.hpp"
#include "model/model_text.hpp"

namespace peddpc::tools {
namespace {

/// Beyond this part of a number, the doubt gets a warning.
constexpr double kGraveDoubt = 0.3;

std::string share_text(const char* name, double doubt, double value) {
  const double share = doubt / std::abs(value);
  return share < 1 ? fmt::format("{} within {:.0f} %", name, std::ceil(100 * share))
                   : fmt::format("{} not fixed", name);
}

std::string doubt_text(const BasicModel<double>& path, const ModelDoubt& doubt, int thinning) {
  if (path.fit == Fit::resonant) return share_text("gain", doubt.gain, path.gain);
  const std::string sizes = path.fit == Fit::integrator
                                ? share_text("slope", doubt.slope, path.slope)
                                : share_text("gain", doubt.gain, path.gain) + ", " +
                                      share_text("lag", doubt.lag, path.lag);
  if (!std::isfinite(doubt.dead_time)) return sizes + ", dead time not fixed";
  return fmt::format("{}, dead time within {:.1f} samples", sizes,
                     std::ceil(10 * thinning * doubt.dead_time) / 10);
}

}  // namespace

std::string step_test_text(const Log& log, const Assessment& assessment) {
  if (!assessment.step_test) return "";
  const StepTest& test = *assessment.step_test;
  std::string text;
  for (int i = 0; i < count(test.paths); ++i) {
    text += fmt::format("{:<12}{}{}\n", i == 0 ? "Sure" : "",
                        test.paths.size() > 1 ? ChannelNames::of(log).path(i) + ": " : "",
                        doubt_text(test.paths[i], test.doubts[i], assessment.thinning));
  }
  text += fmt::format("Assumed     a linear plant that nothing else moved{},\n            ",
                      test.drift > 0 ? " but slow drift" : "");
  if (!test.from_rest) return text + "with a state at the start that was fitted too\n";
  return text + fmt::format("at rest before the log with the input{} at {:g}; see --input-before\n",
                            log.inputs.size() > 1 ? "s" : "", fmt::join(test.inputs_before, ", "));
}

void add_doubts(const Assessment& assessment, std::vector<Json>& paths) {
  if (!assessment.step_test) return;
  const double thinning = assessment.thinning;
  for (int i = 0; i < count(paths); ++i) {
    const ModelDoubt& doubt = assessment.step_test->doubts[i];
    const bool integrates = assessment.step_test->paths[i].fit == Fit::integrator;
    paths[i].add("doubt", Json()
                              .add("gain", integrates ? NAN : doubt.gain)
                              .add("lag", integrates ? NAN : doubt.lag * thinning)
                              .add("dead_time", doubt.dead_time * thinning)
                              .add("slope", doubt.slope / thinning));
  }
}

void warn_of_step_test(const Log& log, const Assessment& assessment,
                       std::vector<std::string>& warnings) {
  if (!assessment.step_test) return;
  const StepTest& test = *assessment.step_test;
  if (test.guessed_zero) {
    warnings.push_back(fmt::format(
        "{}: \"{}\" never changes, so it is assumed to have been 0 before the first row; if it was "
        "not, say so with --input-before",
        log.path, excerpt(log.inputs.front().name)));
  }
  for (int i = 0; i < count(test.paths); ++i) {
    const BasicModel<double>& path = test.paths[i];
    const ModelDoubt& doubt = test.doubts[i];
    const bool integrates = path.fit == Fit::integrator;
    if (!integrates && doubt.gain <= kGraveDoubt * std::abs(path.gain)) continue;
    warnings.push_back(fmt::format(
        "{}: {} {}; a step from rest that lasts until the output settles shows them best", log.path,
        ChannelNames::of(log).path(i),
        integrates ? "shows no sign of settling, so its gain and lag are not known"
                   : "has a gain and a lag that the log hardly fixes"));
  }
}

}  // namespace peddpc::tools
