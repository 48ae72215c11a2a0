// Dates and times of day, as programs and spreadsheets write them.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "io/arrays.hpp"
#include "log/cells.hpp"

namespace peddpc::tools {

struct Stamp {
  double clock = 0;  ///< Seconds since midnight, in UTC if it names a zone.
  /// Days since 1970. 01/02/2024 has two readings, and the likelier for its form is the first.
  std::optional<int> day{};
  std::optional<int> other_day{};
  double period = 86400;  ///< Without a date, the seconds after which the clock starts again.
  bool bare = false;      ///< Such as "12:30", which could as well be minutes and seconds.

  [[nodiscard]] bool dated() const { return day || other_day; }
};

/// A date that starts with its year, a time of day, or any date and then a time.
std::optional<Stamp> parse_stamp(std::string_view cell);

/// A time of day together with the cell before it, if that is its date. Any other cell as it is.
std::string_view cell_with_date(const LineCells& cells, int index);

/// Since 1970, or NaN for a cell that is no stamp. A time without a date is put on the day that
/// brings it nearest to the one before. Days and months are read in the order that fits more cells,
/// and else in the one that makes time jump less.
Vector stamp_seconds(std::span<const Line> cells);

/// Removes the "12:00:00.123 -> " or "[12:00:00.123] " that a serial monitor puts before a line,
/// and returns the time in it.
std::optional<std::string_view> take_monitor_stamp(std::string_view& line);

}  // namespace peddpc::tools
