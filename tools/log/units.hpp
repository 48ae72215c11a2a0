// Units, where they follow a number or are part of a name.
#pragma once

#include <optional>
#include <string_view>

namespace peddpc::tools {

/// Whether the text after a number has the form of a unit, known or not.
bool may_be_unit(std::string_view text);

/// Tells a unit from the first word of a label, as in "speed = 5 rpm set point = 6".
bool is_known_unit(std::string_view word);

struct ScaledUnit {
  std::string_view base;
  double factor = 1;
};

/// "mV" is 0.001 of "V", and "min" 60 of "s". An unknown unit is its own base.
ScaledUnit scaled_unit(std::string_view unit);

/// Whether a word of the text, as in "time_ms" or "TimeMs", is among the space-separated `words`.
bool mentions(std::string_view text, std::string_view words);

/// Of the unit of time that the label mentions.
std::optional<double> seconds_per_unit(std::string_view label);

}  // namespace peddpc::tools
