#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "cli/outputs.hpp"
#include "commands/commands.hpp"
#include "commands/log_command.hpp"
#include "control/local_controller.hpp"
#include "identify/assessment.hpp"
#include "io/input_error.hpp"
#include "io/parallel.hpp"
#include "io/progress.hpp"
#include "io/wording.hpp"
#include "log/cells.hpp"
#include "report/log_charts.hpp"
#include "tune/knobs.hpp"
#include "tune/tuning_file.hpp"

namespace peddpc::tools {
namespace {

/// Beyond this many inputs or outputs, a search would take hours.
constexpr int kMaxTunedChannels = 6;
constexpr int kMaxSettle = 2000;

std::size_t parse_memory(const std::string& text) {
  const std::map<std::string, double> units = {
      {"", 1},    {"b", 1},    {"k", 1e3},    {"kb", 1e3},
      {"m", 1e6}, {"mb", 1e6}, {"kib", 1024}, {"mib", 1024 * 1024}};
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const auto number = parse_number(text.substr(0, digits), '.');
  const auto unit = units.find(lower_case(trimmed(text.substr(digits))));
  if (!number || unit == units.end()) {
    throw InputError("--memory",
                     "must be a size such as 48000, 48kB or 1MiB, not " + excerpt(text));
  }
  return static_cast<std::size_t>(std::min(*number * unit->second, 1e15));
}

int parse_settle(const std::string& text) {
  const double ticks = parse_number(text, '.').value_or(0);
  if (ticks >= 1 && ticks <= kMaxSettle && ticks == std::floor(ticks))
    return static_cast<int>(ticks);
  throw InputError("--settle", fmt::format("must be a whole number of ticks from 1 to {}, not {}",
                                           kMaxSettle, excerpt(text)));
}

Precision parse_precision(const std::string& text) {
  if (text == "double") return Precision::float64;
  if (text == "float") return Precision::float32;
  throw InputError("--precision", "must be double or float, not " + excerpt(text));
}

TuningGoal read_goal(const Arguments& arguments, const Log& log, const Recording& recording) {
  TuningGoal goal;
  const auto min = numbers_of(arguments, "--input-min", recording.inputs);
  const auto max = numbers_of(arguments, "--input-max", recording.inputs);
  for (int j = 0; j < recording.inputs; ++j) {
    const Statistics& logged = recording.statistics[j];
    const double low = goal.input_min.emplace_back(min ? (*min)[j] : logged.min);
    const double high = goal.input_max.emplace_back(max ? (*max)[j] : logged.max);
    if (logged.range() == 0 || std::max(low, logged.min) < std::min(high, logged.max)) continue;
    throw InputError(
        "--input-min and --input-max",
        fmt::format("\"{}\" may go from {} to {}, which leaves it no part of its range "
                    "in the log, {:g} to {:g}; give bounds in the log's units",
                    excerpt(log.inputs[j].name), low, high, logged.min, logged.max));
  }
  if (const auto text = arguments.one("--settle")) goal.settle = parse_settle(*text);
  if (const auto text = arguments.one("--memory")) goal.max_memory = parse_memory(*text);
  if (const auto text = arguments.one("--precision")) goal.precision = parse_precision(*text);
  return goal;
}

Json tuning_json(const TuningProblem& problem, const Tuning& tuning) {
  const Dimensions& d = tuning.config.dimensions;
  Json json;
  json.add("order", d.order)
      .add("horizon", d.horizon)
      .add("window", d.window)
      .add("memory_bytes", static_cast<int>(local_memory_bytes(tuning.config)))
      .add("hold_error", tuning.typical.hold_error)
      .add("worst_hold_error", tuning.worst.hold_error)
      .add("hold_moves", tuning.typical.hold_moves)
      .add("settling", tuning.typical.settling)
      .add("settle", problem.settle);
  return json;
}

void add_cautions(const Arguments& arguments, const TuningProblem& problem, const Tuning& tuning,
                  Outcome& outcome) {
  if (!arguments.one("--input-min") || !arguments.one("--input-max")) {
    outcome.text += "Bounds      the log's range stands in for --input-min or --input-max\n";
  }
  if (arguments.one("--settle") && tuning.typical.settling > problem.settle) {
    outcome.warnings.push_back(
        fmt::format("the best tuning settles in {} ticks, not the {} asked for; the plant, its "
                    "input bounds or its noise may allow no better",
                    tuning.typical.settling, problem.settle));
  }
  if (tuning.working_neighbours < tuning.neighbours) {
    outcome.warnings.emplace_back("some nearby tunings fail, so change these settings with care");
  }
}

Outcome refused(Outcome outcome, const std::string& reason) {
  outcome.success = false;
  outcome.warnings.push_back(reason);
  return outcome;
}

/// Sets `trial` to one of the best tuning's, if it gets as far as a search.
Outcome tune_to_file(const Arguments& arguments, const Log& log, const Assessment& assessment,
                     OutputFile& file, std::optional<Scenario>& trial) {
  const TuningGoal goal = read_goal(arguments, log, assessment.recording);

  Outcome outcome;
  outcome.warnings = assessment.warnings;
  if (!assessment.plant || !assessment.usable()) {
    return refused(std::move(outcome), log.path + " is " + assessment.objection);
  }
  const TuningProblem problem = pose_problem(assessment.recording, *assessment.plant, goal);
  if (const auto least = local_memory_bytes(config_at(problem, {})); least > goal.max_memory) {
    return refused(std::move(outcome),
                   fmt::format("no tuning fits in {}: the smallest controller needs {}",
                               readable_bytes(goal.max_memory), readable_bytes(least)));
  }

  Progress progress(search_trials(), "trials");
  // Trials differ widely in length, and spare threads keep the cores busy behind a long one.
  const int threads = 4 * available_threads();
  const Tuning tuning = search_tuning(problem, threads, [&](int done) { progress.update(done); });
  trial = tuning.example;
  outcome.text = tuning_summary(log, problem, tuning);
  outcome.json = tuning_json(problem, tuning);
  if (!tuning.works()) {
    return refused(
        std::move(outcome),
        fmt::format(
            "no tuning works, so nothing was written: in one trial the best missed the setpoint by "
            "{:.1f} % of the output range, and {:.1f} % is the limit. Allow more --memory or a "
            "longer --settle, or record a longer log with sharper, larger moves of the inputs",
            100 * tuning.worst.hold_error, 100 * tuning.error_limit));
  }
  file.write(tuning_file(log, problem, tuning));
  file.commit();
  add_cautions(arguments, problem, tuning, outcome);
  return outcome;
}

Outcome run_tune(const Arguments& arguments) {
  const Log log = read_log(arguments);
  if (std::max(count(log.inputs), count(log.outputs)) > kMaxTunedChannels) {
    throw InputError(log.path, fmt::format("tune takes at most {0} inputs and {0} outputs; split "
                                           "the plant into smaller loops",
                                           kMaxTunedChannels));
  }
  OutputFile file = open_output(arguments, "-o").value();  // NOLINT(*-optional-access): required.
  std::optional<OutputFile> report = open_output(arguments, "--report");
  const Assessment assessment = assess(log);
  std::optional<Scenario> trial;
  Outcome outcome = tune_to_file(arguments, log, assessment, file, trial);
  if (report) {
    write_report(*report, "Tuning from " + log.path, outcome,
                 tuning_sections(log, assessment, trial));
  }
  return outcome;
}

}  // namespace

Command tune_command() {
  return {
      "tune", "Find a controller's settings from a log",
      "peddpc tune examples/heater_log.csv --inputs u1,u2 --outputs y1,y2 --input-min 0 "
      "--input-max 100 -o controller.toml",
      with_log_options(
          {},
          {{"-o", "FILE", "Write the [controller] table here", Option::Times::once},
           {"--input-min", "LIST", "The inputs' lower bounds; by default the log's least values"},
           {"--input-max", "LIST", "Their upper bounds; by default the log's greatest values"},
           {"--settle", "TICKS", "How soon to reach a new setpoint; by default as the plant does"},
           {"--memory", "SIZE", "The most memory for the controller, such as 64kB"},
           {"--precision", "TYPE", "double, the default, or float"},
           report_option()}),
      run_tune};
}

}  // namespace peddpc::tools
