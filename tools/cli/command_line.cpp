#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <filesystem>
#include <ostream>

#include "io/input_error.hpp"
#include "io/system.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

constexpr int kNegativeVerdict = 1;
constexpr int kBadInput = 2;

void declare(CLI::App& program, const Command& command) {
  CLI::App& app = *program.add_subcommand(command.name, command.summary);
  for (const Option& option : command.options) {
    if (option.value.empty()) {
      app.add_flag(option.name)->description(option.help)->disable_flag_override();
      continue;
    }
    CLI::Option& added = *app.add_option(option.name)->description(option.help);
    added.type_name(option.value)->required(option.times == Option::Times::once);
    if (option.times == Option::Times::any || option.several_files) added.take_all();
  }
  app.add_flag("--json")->description("Print one JSON object")->disable_flag_override();
  app.footer("Example:\n  " + command.example);
  app.allow_extras();  // So that `collect` can suggest what was meant.
}

Arguments collect(const CLI::App& app, const Command& command) {
  Arguments arguments;
  std::vector<std::string> names = {"--help", "--json"};
  for (const Option& option : command.options) {
    const CLI::Option& given = *app.get_option(option.name);
    arguments.values[option.name] = given.results();
    if (given.nonpositional()) names.push_back(option.name);
  }
  for (const std::string& word : app.remaining()) {
    if (word == "--") continue;
    const auto several = std::ranges::find_if(command.options, &Option::several_files);
    if (std::error_code ignored; several != command.options.end() && arguments.one(several->name) &&
                                 std::filesystem::exists(to_path(word), ignored)) {
      arguments.values[several->name].push_back(word);
      continue;
    }
    throw InputError(word, word.starts_with('-')
                               ? "unknown option; " + suggest(word, names)
                               : "one argument too many, or a file that is not there; see peddpc " +
                                     command.name + " --help");
  }
  return arguments;
}

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  throw InputError(name, "unknown command; " + suggest(name, names));
}

/// Returns nothing if the words ask only for the help or the version, which it prints.
std::optional<Outcome> parse_and_run(const std::vector<Command>& commands,
                                     const std::vector<std::string>& words, std::ostream& out) {
  CLI::App program("Persistently exciting data-driven predictive control", "peddpc");
  program.set_version_flag("--version", "peddpc " PEDDPC_VERSION);
  program.footer("Example:\n  " + commands.front().example);
  program.require_subcommand(1);
  for (const Command& command : commands) declare(program, command);

  const bool named = !words.empty() && !words.front().starts_with('-');
  const std::string usage = named ? find_command(commands, words.front()).name + " " : "";
  try {
    program.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::Success& request) {
    program.exit(request, out);
    return {};
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what(), "see peddpc " + usage + "--help");
  }
  const CLI::App& app = *program.get_subcommands().front();
  const Command& command = find_command(commands, app.get_name());
  return command.run(collect(app, command));
}

}  // namespace

int run_command_line(const std::vector<Command>& commands, const std::vector<std::string>& words,
                     std::ostream& out, std::ostream& err) {
  // Looked for here, so that even a command line that does not parse is answered in JSON.
  const bool json = std::find(words.begin(), words.end(), "--json") != words.end();
  try {
    auto outcome = parse_and_run(commands, words, out);
    if (!outcome) return 0;
    out << (json ? outcome->json.add("warnings", outcome->warnings).dump() + '\n' : outcome->text);
    if (!out.flush()) throw InputError("standard output", "cannot be written");
    for (const std::string& warning : outcome->warnings) err << "peddpc: " << warning << '\n';
    return outcome->success ? 0 : kNegativeVerdict;
  } catch (const std::exception& error) {
    if (json) out << Json().add("error", std::string(error.what())).dump() << '\n';
    err << "peddpc: " << error.what() << '\n';
    return dynamic_cast<const InputError*>(&error) != nullptr ? kBadInput : kNegativeVerdict;
  }
}

}  // namespace peddpc::tools
