// What a command of the program declares, receives and returns. It neither parses the command line
// nor prints: cli/command_line.hpp does both, alike for every command.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/json.hpp"

namespace peddpc::tools {

struct Option {
  enum class Times : std::uint8_t { at_most_once, once, any };

  std::string name;   ///< "--csv", or "SCENARIO" for a positional argument.
  std::string value;  ///< What the help calls its value, such as "OUT". A flag has none.
  std::string help;
  Times times = Times::at_most_once;
  /// It may be repeated, and takes any further files that the command line names.
  bool several_files = false;
};

/// The values given for each option, by its name.
struct Arguments {
  std::map<std::string, std::vector<std::string>> values;

  [[nodiscard]] const std::vector<std::string>& all(const std::string& name) const {
    return values.at(name);
  }
  [[nodiscard]] std::optional<std::string> one(const std::string& name) const {
    if (all(name).empty()) return {};
    return all(name).front();
  }
};

struct Outcome {
  bool success = true;  ///< False is a negative verdict: exit status 1.
  std::string text;     ///< For a person.
  Json json;            ///< For --json.
  std::vector<std::string> warnings;
};

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  std::vector<Option> options;
  /// InputError gives exit status 2, and any other exception 1.
  Outcome (*run)(const Arguments&) = nullptr;
};

}  // namespace peddpc::tools
