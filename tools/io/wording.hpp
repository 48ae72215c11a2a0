// Pieces of messages.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace peddpc::tools {

/// What to try in place of an unknown name: `did you mean "horizon"?` if one is near, and
/// otherwise all the known ones.
std::string suggest(std::string_view unknown, const std::vector<std::string>& known);

/// A user's text on one line, cut short if it is long.
std::string excerpt(std::string_view text);

/// "1 input", "2 inputs".
std::string plural(int number, std::string_view noun);

/// To three significant digits, so that the number judged is the number printed.
double three_digits(double value);

/// "812 B", "20.4 kB", "1.3 MB".
std::string readable_bytes(std::size_t bytes);

}  // namespace peddpc::tools
