#include "identify/challenge.hpp"

#include <algorithm>
#include <cmath>

#include "identify/open_loop.hpp"
#include "identify/relay.hpp"
#include "identify/response.hpp"

namespace peddpc::tools {
namespace {

/// Two errors, or two times, that differ by less than this part are alike.
constexpr double kAlike = 0.15;
/// In ranges of an input.
constexpr double kHandfulOfSteps = 5;
/// An unstable model cannot be simulated, but lags that fit this well disprove it.
constexpr double kDisprovingFit = 0.6;

bool plants_agree(const PlantEstimate& a, const PlantEstimate& b, const Recording& recording) {
  const auto near = [](int x, int y) { return std::abs(x - y) <= kAlike * x + 1; };
  return a.stability == b.stability && near(a.dead_time, b.dead_time) &&
         near(rise_time(a, recording), rise_time(b, recording));
}

/// On the samples that both simulate, and but for any drift.
bool simulates_as_well(const StepTest& test, const PlantEstimate& general,
                       const Recording& recording) {
  if (general.stability == Stability::unstable)
    return std::ranges::min(test.plant.fit) >= kDisprovingFit;
  Matrix theirs = simulation_errors(general.models.front(), recording);
  Matrix own = theirs;
  for (int i = 0; i < recording.outputs; ++i) {
    const Statistics& output = recording.statistics[recording.inputs + i];
    for (int k = 0; k < recording.samples(); ++k) {
      if (std::isnan(own[i][k])) continue;
      own[i][k] = recording.channels[recording.inputs + i][k] -
                  (test.plant.prediction[i][k] - output.mean) / output.deviation;
    }
    for (Vector* errors : {&own[i], &theirs[i]}) *errors = surprises(*errors, test.drift);
  }
  return overall_error(own) <= (1 + kAlike) * overall_error(theirs);
}

}  // namespace

std::optional<StepTest> challenge_with_lags(const Log& log, Recording& recording,
                                            const Feedback& feedback,
                                            const PlantEstimate& general) {
  const int paths = recording.inputs * recording.outputs;
  const bool relay = paths == 1 && has_two_levels(recording.channels.front());
  const bool steps = !feedback.found && travels_at_most(recording, kHandfulOfSteps);
  if (paths > kMostLagPaths || !(relay || steps)) return {};
  auto test = fit_step_test(log, recording, !steps);
  const auto swings = [](const BasicModel<double>& path) { return path.fit == Fit::resonant; };
  if (!test || std::ranges::any_of(test->paths, swings) ||
      !(std::ranges::min(test->plant.fit) >= (steps ? kCloseFit : 0)) ||
      plants_agree(test->plant, general, recording) ||
      !simulates_as_well(*test, general, recording)) {
    return {};
  }
  // The trials of a tuning still meet the disturbances that the general model has seen.
  if (test->drift > 0) test->plant.wander = general.wander;
  return test;
}

}  // namespace peddpc::tools
