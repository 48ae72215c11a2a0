#include <fmt/format.h>

#include <sstream>

#include "commands/commands.hpp"
#include "commands/log_command.hpp"
#include "control/local_controller.hpp"
#include "generate/header.hpp"
#include "generate/project.hpp"
#include "io/checkout.hpp"
#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "scenario/controller_table.hpp"
#include "scenario/scenario.hpp"
#include "scenario/toml_document.hpp"

namespace peddpc::tools {
namespace {

/// The setpoint is what the file gives of one, which may be nothing.
HeaderContents read_controller_file(const std::string& path) {
  HeaderContents contents;
  TomlDocument document(path);
  if (!document.tables("plant").empty()) {
    const Scenario scenario = read_scenario(ScenarioSource{path});
    contents.config = scenario.controller;
    contents.setpoint = scenario.setpoint;
    return contents;
  }
  document.refuse_tables_but({"controller", "setpoint", "plant"});
  contents.config = read_controller(controller_table_of(document, path));
  const Dimensions& d = contents.config.dimensions;
  read_given_setpoint(document.table("setpoint"), d.inputs, d.outputs, contents.setpoint);
  return contents;
}

/// The comment that opens the file. `tune` names the columns and the tick there.
std::vector<std::string> opening_notes(const std::string& path) {
  std::vector<std::string> notes = {fmt::format("Written by peddpc generate from {:?}.", path)};
  // A pipe has been read already.
  if (!std::filesystem::is_regular_file(path)) return notes;
  std::istringstream lines(read_text_file(path, kMaxTomlBytes));
  for (std::string line; std::getline(lines, line) && line.starts_with('#');) {
    if (notes.size() == 1) notes.emplace_back();
    notes.push_back(line.substr(line.starts_with("# ") ? 2 : 1));
  }
  return notes;
}

void add_recorded_window(const Arguments& arguments, HeaderContents& contents, Outcome& outcome) {
  const bool has_log = arguments.one("LOG").has_value();
  for (const std::string option : {"--inputs", "--outputs", "--time"}) {
    const bool given = arguments.one(option).has_value();
    if (given && !has_log) throw InputError(option, "goes only with a LOG");
    if (!given && has_log && option != "--time") throw InputError(option, "is needed with a LOG");
  }
  if (!has_log) return;
  const Log log = read_log(arguments);
  const RecordedWindow& window = contents.window.emplace(recorded_window(log, contents.config));
  const std::string source =
      fmt::format("lines {} to {} of {:?}", window.first_line, window.last_line, log.path);
  contents.notes.insert(contents.notes.begin() + 1, "The recorded window is " + source + '.');
  outcome.text += "Window      " + source + '\n';
  outcome.json.add("window_lines", std::vector{window.first_line, window.last_line});
  outcome.warnings = log.warnings;
}

void settle_setpoint(const Arguments& arguments, HeaderContents& contents, Outcome& outcome) {
  const int outputs = contents.config.dimensions.outputs;
  Vector& output = contents.setpoint.output;
  output = numbers_of(arguments, "--setpoint", outputs).value_or(output);
  if (output.empty()) {
    output.resize(outputs);
    outcome.warnings.emplace_back("there is no setpoint, so the header aims at 0; pass --setpoint");
  }
  try {
    make_local_controller(contents.config)->set_setpoint(contents.setpoint);
  } catch (const Refusal& refusal) {
    throw InputError(arguments.all("FILE").front(),
                     fmt::format("{}; change --setpoint or the [setpoint] table", refusal.what()));
  }
  outcome.text += fmt::format("Setpoint    {}\n", fmt::join(output, ", "));
  outcome.json.add("setpoint", output);
}

Outcome run_generate(const Arguments& arguments) {
  const std::string& path = arguments.all("FILE").front();
  HeaderContents contents = read_controller_file(path);
  contents.notes = opening_notes(path);
  Outcome outcome;
  add_recorded_window(arguments, contents, outcome);
  settle_setpoint(arguments, contents, outcome);

  const std::filesystem::path folder = arguments.all("-o").front();
  const std::string checkout = runs_from_build_tree() ? PEDDPC_SOURCE_DIR : "";
  const ProjectFiles files = write_project(folder, header_text(contents), checkout);

  const std::size_t memory = local_memory_bytes(contents.config);
  outcome.json.add("memory_bytes", static_cast<int>(memory))
      .add("written", files.written)
      .add("kept", files.kept);
  outcome.text += fmt::format("Memory      {}\nWritten     {}\n", readable_bytes(memory),
                              fmt::join(files.written, ", "));
  if (!files.kept.empty()) {
    outcome.text += fmt::format("Kept        {}\n", fmt::join(files.kept, ", "));
  }
  outcome.text += fmt::format("Next        build it as {} says\n", (folder / "README.md").string());
  if (checkout.empty()) {
    outcome.text +=
        "            and for a Cortex-M, pass CMake -DPEDDPC_CHECKOUT=/path/to/peddpc\n";
  }
  return outcome;
}

}  // namespace

Command generate_command() {
  std::vector<Option> options = with_log_options({}, {});
  for (Option& option : options) option.times = Option::Times::at_most_once;
  options.front().help = "A log to take the first window from, in place of priming";
  options.insert(
      options.begin(),
      {{"FILE", "FILE", "A controller file from tune, or a scenario", Option::Times::once},
       {"-o", "DIR", "The folder to write", Option::Times::once},
       {"--setpoint", "LIST", "The outputs to aim at; by default the file's"}});
  return {"generate", "Write a header and a starter firmware project",
          "peddpc generate controller.toml --setpoint 50,42 -o heater", options, run_generate};
}

}  // namespace peddpc::tools
