#include "commands/log_command.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/cells.hpp"

namespace peddpc::tools {

LogSource log_source(const Arguments& arguments, const std::string& name) {
  const auto decimal = arguments.one("--decimal");
  const bool point = decimal == "point" || decimal == ".";
  if (decimal && !point && decimal != "comma" && decimal != ",") {
    throw InputError("--decimal",
                     fmt::format("must be point or comma, not \"{}\"", excerpt(*decimal)));
  }
  LogSource source{arguments.all(name).front(), arguments.one("--inputs").value_or(""),
                   arguments.one("--outputs").value_or(""), arguments.one("--time")};
  if (decimal) source.decimal = point ? '.' : ',';
  source.sheet = arguments.one("--sheet");
  source.more_paths.assign(arguments.all(name).begin() + 1, arguments.all(name).end());
  if (const auto grid = numbers_of(arguments, "--grid", 1)) {
    source.grid = grid->front();
    if (!std::isnormal(grid->front()) || grid->front() < 0)
      throw InputError("--grid", "must be a number of seconds above 0");
  }
  return source;
}

std::vector<Option> with_log_options(std::vector<Option> before, const std::vector<Option>& after) {
  before.insert(
      before.end(),
      {{"LOG", "FILE", "The samples, in one or more files: CSV, labelled values, .xlsx or .mat",
        Option::Times::once, true},
       {"--inputs", "COLS", "The plant's inputs: names, or numbers counted from 1, with commas",
        Option::Times::once},
       {"--outputs", "COLS", "The plant's outputs, likewise", Option::Times::once},
       {"--time", "COL", "The column of times, if it is not found by itself, or none"},
       {"--grid", "SECONDS", "The time between samples, if not the outputs' usual one"},
       {"--input-before", "LIST", "For a step test, where the inputs stood before the first row"},
       {"--decimal", "MARK", "point or comma: the decimal mark, where 2,100 could mean either"},
       {"--sheet", "NAME", "The sheet of a workbook, if not the first with those columns"}});
  before.insert(before.end(), after.begin(), after.end());
  return before;
}

Log read_log(const Arguments& arguments, const std::string& name) {
  Log log = read_log(log_source(arguments, name));
  log.inputs_before = numbers_of(arguments, "--input-before", count(log.inputs)).value_or(Vector());
  if (!all_finite(log.inputs_before)) throw InputError("--input-before", "must be finite");
  return log;
}

std::vector<Option> optional_log_options(const std::string& name, const std::string& help) {
  std::vector<Option> options = with_log_options({}, {});
  for (Option& option : options) option.times = Option::Times::at_most_once;
  options.front().name = name;
  options.front().help = help;
  return options;
}

std::optional<Log> read_optional_log(const Arguments& arguments, const std::string& name) {
  const bool has_log = arguments.one(name).has_value();
  const std::string log = name.starts_with('-') ? name : "a " + name;
  for (const Option& option : with_log_options({}, {})) {
    if (option.name == "LOG") continue;
    const bool given = arguments.one(option.name).has_value();
    if (given && !has_log) throw InputError(option.name, "goes only with " + log);
    const bool needed = option.times == Option::Times::once;
    if (!given && has_log && needed) throw InputError(option.name, "is needed with " + log);
  }
  if (!has_log) return {};
  return read_log(arguments, name);
}

std::optional<Vector> numbers_of(const Arguments& arguments, const std::string& option,
                                 int channels) {
  const auto text = arguments.one(option);
  if (!text) return {};
  Vector numbers;
  for (const std::string_view cell : split_cells(*text, ',')) {
    numbers.push_back(parse_number(cell, '.').value_or(NAN));
  }
  if (count(numbers) == 1) numbers = Vector(channels, numbers.front());
  if (count(numbers) != channels ||
      std::ranges::any_of(numbers, [](double x) { return std::isnan(x); })) {
    throw InputError(
        option,
        fmt::format("must be one number{}, not \"{}\"",
                    channels > 1 ? fmt::format(", or {} with commas between", channels) : "",
                    excerpt(*text)));
  }
  return numbers;
}

}  // namespace peddpc::tools
