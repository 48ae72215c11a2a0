#include "simulation/verdict.hpp"

#include <fmt/format.h>

#include "io/wording.hpp"

namespace peddpc::tools {

Verdict verdict_on(const Scenario& scenario, const Summary& summary) {
  Verdict verdict;
  const int window = scenario.controller.dimensions.window;
  const int unplanned = summary.ticks_with(
      {Status::not_exciting, Status::holding, Status::infeasible, Status::numerical_failure});
  const int planned = summary.steps - summary.ticks_with({Status::priming}) - unplanned;
  if (summary.diverged) {
    verdict.success = false;
    verdict.warnings.push_back(fmt::format(
        "the plant diverged: its output was {:.3g} on tick {}. Priming is open-loop, so an "
        "unstable plant needs a stabilising inner loop",
        fmt::join(summary.last.true_output, ", "), summary.last.k));
  } else if (summary.steps <= window) {
    verdict.warnings.push_back(fmt::format(
        "the run ended during priming; make run.steps greater than the window of {}", window));
  } else if (planned == 0) {
    verdict.success = false;
    verdict.warnings.emplace_back(
        summary.ticks_with({Status::not_exciting}) > 0
            ? "control never started, as the data was not exciting; widen the priming range"
            : "control never started, as no plan was found; check that the plant is stable");
  } else if (unplanned > 0) {
    verdict.warnings.push_back(fmt::format("{} after priming had no plan; see the status counts",
                                           plural(unplanned, "tick")));
  } else if (summary.steps - scenario.score_last < window) {
    verdict.warnings.emplace_back(
        "the MSE includes priming ticks; raise run.steps or lower run.score_last");
  }
  if (summary.poorly_conditioned_ticks > 0) {
    verdict.warnings.push_back(fmt::format(
        "the problem was poorly conditioned for its precision on {}; raise lambda_alpha, lower "
        "lambda_sigma, or scale the signals",
        plural(summary.poorly_conditioned_ticks, "tick")));
  }
  return verdict;
}

}  // namespace peddpc::tools
