#include "simulation/verdict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "control/method.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

/// What comes before control: priming or, with a log or a model, a hold until it sees the plant.
struct Opening {
  int ticks;
  int hold_ticks;  ///< Those of them with the status `holding`.
  const char* name;
  std::string remedy_for_shortness;
  const char* remedy_for_divergence;
};

Opening opening_when_taught(const Scenario& scenario, const Summary& summary) {
  const Dimensions& d = scenario.controller.dimensions;
  const int least =
      is_auto(d) ? summary.last.decision.stride : d.order + (d.form == Form::incremental ? 1 : 0);
  // Bad readings make the hold longer. One that never ends is a failure, not a short run.
  const int ticks = summary.opening_hold_ticks < summary.steps ? summary.opening_hold_ticks : least;
  return {ticks, summary.opening_hold_ticks, "start-up",
          fmt::format("make run.steps greater than the {} for which the input is held",
                      plural(ticks, "tick")),
          scenario.log
              ? "Check that the log is of this plant, with its columns in the same order and units"
              : "Check that the model is of this plant, in its units and in samples"};
}

/// It lasts until the plant has answered. One that stalled is a failure, not a short run.
Opening probing(const Summary& summary) {
  const Decision& last = summary.last.decision;
  const bool stalled = summary.unready_ticks == summary.steps && last.status != Status::priming;
  return {stalled ? summary.ticks_with({Status::priming}) : summary.unready_ticks,
          summary.unready_hold_ticks, "priming", "raise run.steps",
          "Priming is open-loop, so start an unstable plant from a log, with --log"};
}

Opening opening_of(const Scenario& scenario, const Summary& summary) {
  const Dimensions& d = scenario.controller.dimensions;
  if (scenario.taught()) return opening_when_taught(scenario, summary);
  if (is_auto(d)) return probing(summary);
  return {d.window, summary.unready_hold_ticks, "priming",
          fmt::format("make run.steps greater than the window of {}", d.window),
          "Priming is open-loop, so an unstable plant needs a stabilising inner loop"};
}

const char* why_no_plan(const Opening& opening, const Summary& summary) {
  if (opening.hold_ticks + summary.ticks_with({Status::priming, Status::priming_stopped}) ==
      summary.steps) {
    return "the plant's state was never known; check the sensors and their range";
  }
  if (!summary.last.decision.ready && summary.rejected_samples > 0) {
    return "bad samples kept breaking off priming; check the sensors and their range";
  }
  return summary.ticks_with({Status::not_exciting}) > 0
             ? "the data was not exciting; widen the priming range"
             : "no plan was found; check that the plant is stable";
}

const char* remedy_for_condition(const Dimensions& dimensions) {
  return is_auto(dimensions) ? "raise move_weight, or check output_scale"
                             : "raise lambda_alpha, lower lambda_sigma, or scale the signals";
}

/// What put the plant at risk, whether or not the run came to a good end.
void add_dangers(const Summary& summary, Verdict& verdict) {
  if (!summary.trips.empty()) {
    const auto [tick, reason] = summary.trips.back();
    const int earlier = count(summary.trips) - 1;
    verdict.warnings.push_back(fmt::format(
        "the guard tripped on tick {}{}, as {}", tick,
        earlier > 0 ? ", after " + plural(earlier, "earlier trip") : "", advice(reason)));
  }
  if (const int stopped = summary.ticks_with({Status::priming_stopped}); stopped > 0) {
    verdict.warnings.push_back(fmt::format(
        "priming stopped for {}, as readings were missing or beyond sensor_min and sensor_max; {}",
        plural(stopped, "tick"), advice(Status::priming_stopped)));
  }
  if (const auto& worst = summary.priming_excursion) {
    verdict.warnings.push_back(fmt::format(
        "priming took y{} to {:.4g}, beyond its bound of {:g}, which holds only for a plan; "
        "narrow priming_min and priming_max, start from a log with --log, or set trip_{}",
        worst->output + 1, worst->value, worst->bound,
        worst->value > worst->bound ? "max" : "min"));
  }
}

void add_miss(const Summary& summary, Verdict& verdict) {
  const Tick& last = summary.last;
  if (!summary.miss && last.decision.health != Health::ok)
    verdict.warnings.push_back(fmt::format("at the end, {}", advice(last.decision.health)));
  if (!summary.miss || last.decision.status == Status::manual) return;
  const auto [i, error, ticks] = *summary.miss;
  verdict.warnings.push_back(fmt::format(
      "y{} ended far from its setpoint of {:g}: the RMS error of the last {} ticks is {:.3g}. The "
      "setpoint may be out of reach, the run too short, or the controller unsuited to this plant",
      i + 1, last.setpoint.output[i], ticks, error));
}

}  // namespace

Verdict verdict_on(const Scenario& scenario, const Summary& summary) {
  Verdict verdict;
  const Opening opening = opening_of(scenario, summary);
  const int unanswered = summary.ticks_with({Status::no_response});
  const int unplanned = summary.ticks_with({Status::not_exciting, Status::holding,
                                            Status::infeasible, Status::numerical_failure}) -
                        opening.hold_ticks;
  const int planned =
      summary.steps -
      summary.ticks_with({Status::priming, Status::priming_stopped, Status::tripped}) - unanswered -
      opening.hold_ticks - unplanned;
  if (summary.diverged) {
    verdict.success = false;
    verdict.warnings.push_back(fmt::format(
        "the plant diverged: its output was {:.3g} on tick {}. {}",
        fmt::join(summary.last.true_output, ", "), summary.last.k, opening.remedy_for_divergence));
  } else if (summary.last.decision.status == Status::tripped) {
    verdict.success = false;
  } else if (unanswered > 0 && !summary.last.decision.ready) {
    verdict.success = false;
    verdict.warnings.push_back(
        fmt::format("the controller did not take over, as {}", advice(Status::no_response)));
  } else if (summary.steps <= opening.ticks) {
    verdict.warnings.push_back(
        fmt::format("the run ended during {}; {}", opening.name, opening.remedy_for_shortness));
  } else if (planned == 0) {
    verdict.success = false;
    verdict.warnings.push_back(
        fmt::format("control never started, as {}", why_no_plan(opening, summary)));
  } else if (unplanned > 0) {
    verdict.warnings.push_back(fmt::format("{} after {} had no plan; see the status counts",
                                           plural(unplanned, "tick"), opening.name));
  } else if (summary.steps - scenario.score_last < opening.ticks) {
    verdict.warnings.push_back(fmt::format(
        "the MSE includes {} ticks; raise run.steps or lower run.score_last", opening.name));
  }
  if (verdict.success) add_miss(summary, verdict);
  add_dangers(summary, verdict);
  if (unanswered > 0 && summary.last.decision.ready) {
    verdict.warnings.push_back(fmt::format("control started late, after {} on which {}",
                                           plural(unanswered, "tick"),
                                           advice(Status::no_response)));
  }
  if (summary.poorly_conditioned_ticks > 0) {
    verdict.warnings.push_back(
        fmt::format("the problem was poorly conditioned for its precision on {}; {}",
                    plural(summary.poorly_conditioned_ticks, "tick"),
                    remedy_for_condition(scenario.controller.dimensions)));
  }
  return verdict;
}

}  // namespace peddpc::tools
