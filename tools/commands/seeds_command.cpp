#include "commands/seeds_command.hpp"

#include <fmt/format.h>

#include <charconv>

#include "io/input_error.hpp"
#include "io/parallel.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

int count_option(const Arguments& arguments, const std::string& name, int fallback, int most) {
  const auto text = arguments.one(name);
  if (!text) return fallback;
  int value = 0;
  const char* const end = text->data() + text->size();
  if (std::from_chars(text->data(), end, value).ptr == end && value >= 1 && value <= most) {
    return value;
  }
  throw InputError(
      name, fmt::format("must be a whole number from 1 to {}, not {}", most, excerpt(*text)));
}

}  // namespace

Option seeds_option(int fallback) {
  return {"--seeds", "N", fmt::format("Run each case with this many seeds (default {})", fallback)};
}

Option threads_option() {
  return {"--threads", "N", "Do this many runs at a time (default one a core)"};
}

int seeds_of(const Arguments& arguments, int fallback) {
  return count_option(arguments, "--seeds", fallback, 100'000);
}

int threads_of(const Arguments& arguments) {
  return count_option(arguments, "--threads", available_threads(), 256);
}

}  // namespace peddpc::tools
