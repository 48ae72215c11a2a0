#include "commands/closed_loop_command.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "io/input_error.hpp"
#include "io/output_file.hpp"
#include "io/progress.hpp"
#include "io/wording.hpp"
#include "simulation/closed_loop.hpp"
#include "simulation/run_csv.hpp"

namespace peddpc::tools {
namespace {

void refuse_overwriting_inputs(const std::string& output, const Arguments& arguments) {
  for (const char* name : {"SCENARIO", "--controller"}) {
    std::error_code ignored;
    if (std::filesystem::equivalent(output, arguments.one(name).value_or(""), ignored)) {
      throw InputError(output, "is an input of this run; choose another path for the output");
    }
  }
}

std::string summary_text(const Scenario& scenario, const Summary& summary, std::size_t memory) {
  const Dimensions& d = scenario.controller.dimensions;
  std::vector<std::string> statuses;
  for (const auto& [status, ticks] : summary.status_counts) {
    statuses.push_back(fmt::format("{} {}", ticks, name(status)));
  }
  const auto mse = [&](double value) {
    if (!std::isfinite(value)) return std::string("not finite");
    return fmt::format("{:.3g} over the last {}", value, plural(scenario.score_last, "tick"));
  };
  return fmt::format(
      "Controller  {}, {}, order {}, horizon {}, window {}; {} of memory\n"
      "Ticks       {}: {}\n"
      "Excitation  the constraint applied on {} and moved the input on {}\n"
      "Output      {:.4g} at the end, for a setpoint of {:.4g}\n"
      "Output MSE  {}\n"
      "Input MSE   {}\n"
      "Step time   median {:.1f} us, p99 {:.1f} us, max {:.1f} us\n",
      plural(d.inputs, "input"), plural(d.outputs, "output"), d.order, d.horizon, d.window,
      readable_bytes(memory), summary.steps, fmt::join(statuses, ", "),
      plural(summary.constrained_ticks, "tick"), summary.binding_ticks,
      fmt::join(summary.last.true_output, ", "), fmt::join(summary.last.setpoint.output, ", "),
      mse(summary.output_mse), mse(summary.input_mse), summary.step_us.median, summary.step_us.p99,
      summary.step_us.max);
}

Json summary_json(const Summary& summary, std::size_t memory) {
  Json statuses;
  for (const auto& [status, ticks] : summary.status_counts) statuses.add(name(status), ticks);
  const Quantiles& time = summary.step_us;
  Json json;
  json.add("steps", summary.steps)
      .add("output_mse", summary.output_mse)
      .add("input_mse", summary.input_mse)
      .add("status_counts", statuses)
      .add("constrained_ticks", summary.constrained_ticks)
      .add("binding_ticks", summary.binding_ticks)
      .add("memory_bytes", static_cast<int>(memory))
      .add("step_us", Json().add("median", time.median).add("p99", time.p99).add("max", time.max));
  return json;
}

/// Says why the figures are not those of a controlled plant, if they are not.
void judge(const Scenario& scenario, const Summary& summary, Outcome& outcome) {
  const int window = scenario.controller.dimensions.window;
  const int unplanned = summary.ticks_with(
      {Status::not_exciting, Status::holding, Status::infeasible, Status::numerical_failure});
  const int planned = summary.steps - summary.ticks_with({Status::priming}) - unplanned;
  if (summary.diverged) {
    outcome.success = false;
    outcome.warnings.push_back(fmt::format(
        "the plant diverged: its output was {:.3g} on tick {}. Priming is open-loop, so an "
        "unstable plant needs a stabilising inner loop",
        fmt::join(summary.last.true_output, ", "), summary.last.k));
  } else if (summary.steps <= window) {
    outcome.warnings.push_back(fmt::format(
        "the run ended during priming; make run.steps greater than the window of {}", window));
  } else if (planned == 0) {
    outcome.success = false;
    outcome.warnings.emplace_back(
        summary.ticks_with({Status::not_exciting}) > 0
            ? "control never started, as the data was not exciting; widen the priming range"
            : "control never started, as no plan was found; check that the plant is stable");
  } else if (unplanned > 0) {
    outcome.warnings.push_back(fmt::format("{} after priming had no plan; see the status counts",
                                           plural(unplanned, "tick")));
  } else if (summary.steps - scenario.score_last < window) {
    outcome.warnings.emplace_back(
        "the MSE includes priming ticks; raise run.steps or lower run.score_last");
  }
}

}  // namespace

std::vector<Option> closed_loop_options() {
  return {
      {"SCENARIO", "FILE", "The scenario, in TOML", Option::Times::once},
      {"--set", "TABLE.KEY=VALUE", "Set a key of the scenario; may be repeated",
       Option::Times::any},
      {"--controller", "FILE", "Take the [controller] table from this file"},
      {"--csv", "OUT", "Write one row a tick to this file"},
  };
}

Scenario read_scenario(const Arguments& arguments) {
  return read_scenario(ScenarioSource{arguments.all("SCENARIO").front(),
                                      arguments.one("--controller"), arguments.all("--set")});
}

Outcome run_and_report(const Scenario& scenario, LoopController& controller,
                       const Arguments& arguments) {
  std::optional<OutputFile> csv;
  if (const auto path = arguments.one("--csv")) {
    refuse_overwriting_inputs(*path, arguments);
    csv.emplace(*path).write(run_csv_header(scenario.controller.dimensions));
  }
  Progress progress(scenario.steps, "ticks");
  const Summary summary = run_closed_loop(scenario, controller, [&](const Tick& tick) {
    if (csv) csv->write(run_csv_row(tick));
    progress.update(tick.k + 1);
  });
  if (csv) csv->commit();

  Outcome outcome;
  outcome.text = summary_text(scenario, summary, controller.memory_bytes());
  outcome.json = summary_json(summary, controller.memory_bytes());
  judge(scenario, summary, outcome);
  return outcome;
}

}  // namespace peddpc::tools
