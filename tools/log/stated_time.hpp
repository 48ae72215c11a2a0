// A sample time that a log states in so many words, such as "Ts = 0.1" or "Sample Rate, 1 kHz".
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "log/layout.hpp"

namespace peddpc::tools {

struct StatedTime {
  double seconds = 0;
  std::string label;
};

/// What `label` says of the sample time, if it says anything, when `cell` is its value.
std::optional<StatedTime> time_statement(std::string_view label, std::string_view cell,
                                         char decimal = '.');

/// From the preamble, from beside the first rows, or from a column with one value only.
std::optional<StatedTime> stated_sample_time(const Layout& layout, char decimal);

}  // namespace peddpc::tools
