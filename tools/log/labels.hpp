// Finds the labelled values in one line of a firmware's output, such as "pwm:217,temp:19.99",
// "Speed = 5 rpm", Marlin's "T:19.99 /60.00 @:108" or Klipper's "extruder: temp=20.0".
#pragma once

#include <string_view>
#include <vector>

namespace peddpc::tools {

/// The label of a time that opens a line, which has none of its own.
inline constexpr std::string_view kStampLabel = "stamp";
/// The label of Marlin's "/60.00", whose group is the label before it. No line can spell it.
inline constexpr std::string_view kTargetLabel = "=target";

struct LabelledValue {
  std::string_view group;  ///< The last label before it that had no value, or empty.
  std::string_view label;
  std::string_view value;  ///< With its unit. It need not be a number.
};

/// In the order of the line. There are none if no label has a number.
std::vector<LabelledValue> labelled_values(std::string_view line);

/// Whether it starts as Klipper's "Stats 100.2: ..." does.
bool is_stats_line(std::string_view line);

}  // namespace peddpc::tools
