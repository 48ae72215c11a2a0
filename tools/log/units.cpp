#include "log/units.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "log/cells.hpp"
#include "log/scan.hpp"

namespace peddpc::tools {
namespace {

constexpr std::string_view kPrefixedUnits =
    "s V A W Wh Ah VA Hz Pa bar N Nm m g l L J F H T Ohm ohm \u03A9 rad m/s Sa/s S/s";

}  // namespace

bool may_be_unit(std::string_view text) {
  if (text.empty() || text.size() > 16 || !(is_letter(text.front()) || text.front() == '%')) {
    return false;
  }
  // Not the rest of "0x2F" or of "1e".
  if (is_among(text.front(), "xX") || text == "e" || text == "E") return false;
  if (text.starts_with("\u00B0 ") || text.starts_with("deg "))
    text.remove_prefix(text.find(' ') + 1);
  return std::ranges::all_of(text, [](char c) { return is_letter(c) || is_among(c, "%/^*.23"); });
}

bool is_known_unit(std::string_view word) {
  constexpr std::string_view kOthers =
      "c k *c *f deg degc degf degree degrees celsius fahrenheit kelvin rpm rps psi ppm lux lx db "
      "volt volts amp amps watt watts percent pct ticks counts steps pulses in ft cc";
  return is_one_of(scaled_unit(word).base, kPrefixedUnits) || word.starts_with('%') ||
         word.starts_with("\u00B0") || word.starts_with("\u00BA") || word.find('/') != kNowhere ||
         is_one_of(lower_case(word), kOthers);
}

ScaledUnit scaled_unit(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, double>, 10> kPrefixes = {{
      {"n", 1e-9},
      {"u", 1e-6},
      {"\u00B5", 1e-6},
      {"\u03BC", 1e-6},
      {"m", 1e-3},
      {"c", 1e-2},
      {"h", 1e2},
      {"k", 1e3},
      {"M", 1e6},
      {"G", 1e9},
  }};
  for (const auto& [prefix, factor] : kPrefixes) {
    if (std::string_view base = unit; take(base, prefix) && is_one_of(base, kPrefixedUnits)) {
      return {base, factor};
    }
  }
  const auto seconds = std::ranges::all_of(unit, is_letter) ? seconds_per_unit(unit) : std::nullopt;
  return seconds ? ScaledUnit{"s", *seconds} : ScaledUnit{unit};
}

bool mentions(std::string_view text, std::string_view words) {
  const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
  std::string spaced;
  for (const char c : text) {
    if (is_upper(c) && !spaced.empty() && is_lower(spaced.back())) spaced += ' ';
    spaced += std::string_view("()[]_-/.,:").find(c) == std::string_view::npos ? c : ' ';
  }
  spaced = lower_case(spaced);
  const LineCells found = split_cells(spaced, ' ');
  return std::ranges::find_first_of(found, split_cells(words, ' ')) != found.end();
}

std::optional<double> seconds_per_unit(std::string_view label) {
  constexpr std::array<std::pair<std::string_view, double>, 6> kUnits = {{
      {"ns nanos nanoseconds", 1e-9},
      {"us \u00B5s \u03BCs usec micros microsecond microseconds", 1e-6},
      {"ms msec millis millisecond milliseconds", 1e-3},
      {"s sec secs second seconds", 1},
      {"min mins minute minutes", 60},
      {"h hr hrs hour hours", 3600},
  }};
  for (const auto& [words, seconds] : kUnits) {
    if (mentions(label, words)) return seconds;
  }
  return {};
}

}  // namespace peddpc::tools
