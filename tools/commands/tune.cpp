#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "cli/outputs.hpp"
#include "commands/commands.hpp"
#include "commands/log_command.hpp"
#include "identify/assessment.hpp"
#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/cells.hpp"
#include "model/step_test_text.hpp"
#include "report/log_charts.hpp"
#include "report/model_charts.hpp"
#include "tune/attempt.hpp"

namespace peddpc::tools {
namespace {

/// Beyond this many inputs or outputs, a search would take hours.
constexpr int kMaxTunedChannels = 6;
/// A trial lasts several times as long. The auto method has few trials, and a stride.
constexpr int kMaxSettle = 2000;
constexpr int kMaxAutoSettle = 100'000;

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

int parse_whole(const char* option, const std::string& text, const char* unit, int most) {
  const double number = parse_number(text, '.').value_or(0);
  if (number >= 1 && number <= most && number == std::floor(number))
    return static_cast<int>(number);
  throw InputError(option, fmt::format("must be a whole number of {} from 1 to {}, not {}", unit,
                                       most, excerpt(text)));
}

Method parse_method(const std::string& text) {
  if (text == "window") return Method::window;
  if (text == "auto") return Method::automatic;
  throw InputError("--method", "must be auto or window, not " + excerpt(text));
}

int read_thinning(const Arguments& arguments, Method method, const Log& log) {
  const auto text = arguments.one("--stride");
  if (!text) return 1;
  if (method == Method::automatic) {
    throw InputError("--stride",
                     "is for the window method; the auto method gets a stride of its own");
  }
  return parse_whole("--stride", *text, "samples", log.samples());
}

Precision parse_precision(const std::string& text) {
  if (text == "double") return Precision::float64;
  if (text == "float") return Precision::float32;
  throw InputError("--precision", "must be double or float, not " + excerpt(text));
}

TuningGoal read_goal(const Arguments& arguments, Method method, const Log& log,
                     const Recording& recording) {
  TuningGoal goal;
  goal.method = method;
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
  if (const auto text = arguments.one("--settle")) {
    goal.settle = parse_whole("--settle", *text, "ticks",
                              method == Method::window ? kMaxSettle : kMaxAutoSettle);
  }
  if (const auto text = arguments.one("--memory")) goal.max_memory = parse_memory(*text);
  if (const auto text = arguments.one("--precision")) goal.precision = parse_precision(*text);
  return goal;
}

TuningAttempt attempt_tuning(const Arguments& arguments, Method method, const Log& log,
                             int thinning, const Assessment& assessment) {
  const TuningGoal goal = read_goal(arguments, method, log, assessment.recording);
  if (!assessment.plant || !assessment.usable()) return {log.path + " is " + assessment.objection};
  return method == Method::window
             ? attempt_window(log, thinning, assessment, *assessment.plant, goal)
             : attempt_auto(log, assessment, *assessment.plant, goal);
}

Outcome run_tune(const Arguments& arguments) {
  const Method method = parse_method(arguments.one("--method").value_or("window"));
  Log log = read_log(arguments);
  const int thinning = read_thinning(arguments, method, log);
  if (thinning > 1) log = thinned(log, thinning);
  if (std::max(count(log.inputs), count(log.outputs)) > kMaxTunedChannels) {
    throw InputError(log.path, fmt::format("tune takes at most {0} inputs and {0} outputs; split "
                                           "the plant into smaller loops",
                                           kMaxTunedChannels));
  }
  OutputFile file = open_output(arguments, "-o").value();  // NOLINT(*-optional-access): required.
  std::optional<OutputFile> report = open_output(arguments, "--report");
  const Assessment assessment = assess(log);
  TuningAttempt attempt = attempt_tuning(arguments, method, log, thinning, assessment);
  Outcome outcome{attempt.refusal.empty(), attempt.summary, std::move(attempt.json),
                  assessment.warnings};
  warn_of_step_test(log, assessment, outcome.warnings);
  outcome.warnings.insert(outcome.warnings.end(), attempt.warnings.begin(), attempt.warnings.end());
  if (outcome.success) {
    file.write(attempt.file);
    file.commit();
    if (!arguments.one("--input-min") || !arguments.one("--input-max")) {
      outcome.text += "Bounds      the log's range stands in for --input-min or --input-max\n";
    }
  } else {
    outcome.warnings.push_back(attempt.refusal);
  }
  if (report) {
    std::vector<Section> sections = tuning_sections(log, assessment, attempt.trial);
    sections.push_back(model_section(attempt.model, ChannelNames::of(log)));
    write_report(*report, "Tuning from " + log.path, outcome, sections);
  }
  return outcome;
}

}  // namespace

Command tune_command() {
  return {
      "tune", "Find a controller's settings from a log",
      "peddpc tune examples/heater_log.csv --inputs u1,u2 --outputs y1,y2 --input-min 0 "
      "--input-max 100 --method auto -o controller.toml",
      with_log_options(
          {},
          {{"-o", "FILE", "Write the [controller] table here", Option::Times::once},
           {"--method", "NAME", "auto, which suits most plants, or window, the default"},
           {"--input-min", "LIST", "The inputs' lower bounds; by default the log's least values"},
           {"--input-max", "LIST", "Their upper bounds; by default the log's greatest values"},
           {"--settle", "TICKS", "How soon to reach a new setpoint; by default as the plant does"},
           {"--memory", "SIZE", "The most memory for the controller, such as 64kB"},
           {"--precision", "TYPE", "double, the default, or float"},
           {"--stride", "K", "For a window controller that ticks once in K samples of the log"},
           report_option()}),
      run_tune};
}

}  // namespace peddpc::tools
