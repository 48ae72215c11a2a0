#include "commands/log_command.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/cells.hpp"

namespace peddpc::tools {

std::vector<Option> with_log_options(std::vector<Option> before, const std::vector<Option>& after) {
  before.insert(
      before.end(),
      {{"LOG", "FILE", "A table of samples as text, such as CSV", Option::Times::once},
       {"--inputs", "COLS", "The plant's inputs: names, or numbers counted from 1, with commas",
        Option::Times::once},
       {"--outputs", "COLS", "The plant's outputs, likewise", Option::Times::once},
       {"--time", "COL", "The column of times, if it is not found by itself"}});
  before.insert(before.end(), after.begin(), after.end());
  return before;
}

Log read_log(const Arguments& arguments) {
  return read_log(LogSource{arguments.all("LOG").front(), arguments.all("--inputs").front(),
                            arguments.all("--outputs").front(), arguments.one("--time")});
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
