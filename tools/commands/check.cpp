#include <fmt/format.h>

#include "cli/outputs.hpp"
#include "commands/commands.hpp"
#include "commands/log_command.hpp"
#include "identify/assessment.hpp"
#include "identify/assessment_text.hpp"
#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/listing.hpp"
#include "model/log_model.hpp"
#include "model/pid_text.hpp"
#include "model/step_test_text.hpp"
#include "report/log_charts.hpp"
#include "report/model_charts.hpp"

namespace peddpc::tools {
namespace {

std::string range_text(const ColumnSummary& column) {
  if (column.values == 0) return "no numbers";
  if (std::isnan(column.min)) return "ambiguous without --decimal";
  if (column.stamps) return fmt::format("time stamps over {:g} s", column.max);
  const std::string unit = column.unit.empty() ? "" : ' ' + excerpt(column.unit);
  if (column.min == column.max) return fmt::format("always {:.7g}{}", column.min, unit);
  return fmt::format("{:.7g} to {:.7g}{}", column.min, column.max, unit);
}

Outcome list_log(const Arguments& arguments) {
  for (const char* option : {"--report", "--time", "--grid", "--input-before"}) {
    if (arguments.one(option)) throw InputError(option, "goes only with --inputs and --outputs");
  }
  const Listing listing = list_columns(log_source(arguments, "LOG"));
  std::size_t width = 4;
  for (const ColumnSummary& column : listing.columns) {
    width = std::max(width, excerpt(column.name).size());
  }
  const bool numbered = listing.columns.front().number > 0;
  const auto line = [&](const auto& number, const auto& name, const auto& values,
                        const auto& range) {
    return fmt::format("{}{:<{}}  {:>8}  {}\n", numbered ? fmt::format("{:>6}  ", number) : "",
                       name, width, values, range);
  };
  Outcome outcome{true, line("Column", "Name", "Values", "Range"), {}, listing.warnings};
  std::vector<Json> columns;
  for (const ColumnSummary& column : listing.columns) {
    outcome.text += line(column.number, excerpt(column.name), column.values, range_text(column));
    Json& json = columns.emplace_back();
    if (numbered) json.add("number", column.number);
    json.add("name", column.name)
        .add("values", column.values)
        .add("min", column.min)
        .add("max", column.max)
        .add("unit", column.unit);
  }
  outcome.json.add("columns", columns);
  if (!listing.remark.empty()) outcome.text += listing.remark + ".\n";
  outcome.text += fmt::format("To check the log, choose with --inputs and --outputs, by name{}.\n",
                              numbered ? " or number" : "");
  return outcome;
}

Outcome run_check(const Arguments& arguments) {
  const bool has_inputs = arguments.one("--inputs").has_value();
  if (has_inputs != arguments.one("--outputs").has_value()) {
    throw InputError(has_inputs ? "--outputs" : "--inputs",
                     "is required too; give neither to list the log's columns");
  }
  if (!has_inputs) return list_log(arguments);
  const Log log = read_log(arguments);
  std::optional<OutputFile> report = open_output(arguments, "--report");
  const Assessment assessment = assess(log);
  Outcome outcome{assessment.usable(), assessment_text(log, assessment),
                  assessment_json(log, assessment), assessment.warnings};
  const PlantModel model = model_of(assessment);
  const ChannelNames names = ChannelNames::of(log);
  outcome.text += model_text(model.paths, names);
  std::vector<Json> paths = model_json(model.paths, names);
  add_doubts(assessment, paths);
  if (!paths.empty()) outcome.json.add("model", paths);
  outcome.text += step_test_text(log, assessment);
  warn_of_step_test(log, assessment, outcome.warnings);
  add_pid_gains(model.paths, log.sample_time, outcome.text, outcome.json);
  outcome.text += verdict_text(assessment);
  if (!outcome.success) outcome.warnings.push_back(log.path + " is " + assessment.objection);
  if (report) {
    std::vector<Section> sections = log_sections(log, assessment);
    sections.push_back(model_section(model, names));
    write_report(*report, "Check of " + log.path, outcome, sections);
  }
  return outcome;
}

}  // namespace

Command check_command() {
  std::vector<Option> options = with_log_options({}, {report_option()});
  for (Option& option : options) {
    if (option.name != "LOG") option.times = Option::Times::at_most_once;
  }
  return {"check", "List a log's columns, or say whether it is good enough to control from",
          "peddpc check examples/heater_log.csv --inputs u1,u2 --outputs y1,y2", options,
          run_check};
}

}  // namespace peddpc::tools
