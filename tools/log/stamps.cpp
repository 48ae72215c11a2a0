#include "log/stamps.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <utility>

#include "log/scan.hpp"

namespace peddpc::tools {
namespace {

constexpr double kSecondsInDay = 86400;

/// Removes up to `most` digits. Returns −1 if there are none.
int take_digits(std::string_view& text, std::size_t most) {
  unsigned value = 0;
  const auto end = std::from_chars(text.data(), text.data() + std::min(most, text.size()), value);
  text.remove_prefix(end.ptr - text.data());
  return end.ec == std::errc() ? static_cast<int>(value) : -1;
}

bool take_any(std::string_view& text, std::initializer_list<std::string_view> marks) {
  return std::ranges::any_of(marks, [&](std::string_view mark) { return take(text, mark); });
}

std::optional<int> days_since_1970(int year, int month, int day) {
  if (year < 1000 || month < 1 || month > 12 || day < 1 || day > 31) return {};
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return {};
  return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
}

/// Removes an English name of a month, and returns its number. Returns −1 if there is none.
int take_month_name(std::string_view& text) {
  constexpr std::array<std::string_view, 12> kMonths = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                                        "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  const auto* const month = std::ranges::find(kMonths, text.substr(0, 3));
  if (month == kMonths.end()) return -1;
  text = {std::ranges::find_if_not(text, is_letter), text.end()};
  return static_cast<int>(month - kMonths.begin()) + 1;
}

/// Removes a date of three parts, if the text starts with one, and sets the stamp's days. Chinese,
/// Japanese and Korean dates have a word for year, month and day after each part.
bool take_date(std::string_view& text, Stamp& stamp) {
  std::string_view rest = text;
  std::array<int, 3> parts{};
  int named = -1;
  bool slashes = false;
  for (int i = 0; i < 3; ++i) {
    parts[i] = take_digits(rest, i == 2 && parts[0] > 31 ? 2 : 4);
    if (parts[i] < 0) {
      parts[i] = take_month_name(rest);
      named = i;
    }
    if (parts[i] < 0) return false;
    slashes = slashes || rest.starts_with('/');
    take_any(rest, {"\u5E74", "\u6708", "\u65E5", "\uB144", "\uC6D4", "\uC77C", ".", ","});
    if (i < 2) take_any(rest, {"-", "/", " "});
  }
  const auto [first, second, third] = parts;
  if (first > 31) {
    stamp.day = days_since_1970(first, second, third);
  } else {
    if (named != 0) stamp.day = days_since_1970(third, second, first);
    if (named != 1) stamp.other_day = days_since_1970(third, first, second);
    if (slashes && named < 0) std::swap(stamp.day, stamp.other_day);
  }
  if (!stamp.dated()) return false;
  text = rest;
  return true;
}

/// "H:MM[:SS[.fff]]" with a word for the half of the day or a zone, or a spreadsheet's "MM:SS.f".
/// It must be all of the text.
bool read_clock_face(std::string_view text, Stamp& stamp) {
  bool morning = take_any(text, {"\u4E0A\u5348", "\u5348\u524D", "\uC624\uC804"});
  bool afternoon = take_any(text, {"\u4E0B\u5348", "\u5348\u5F8C", "\uC624\uD6C4"});
  take(text, " ");
  int hours = take_digits(text, 2);
  int minutes = take(text, ":") ? take_digits(text, 2) : -1;
  const bool has_seconds = take(text, ":");
  double seconds = has_seconds ? take_digits(text, 2) : 0;
  if (hours < 0 || minutes < 0 || seconds < 0) return false;
  stamp.bare = !has_seconds && text.empty() && !morning && !afternoon;
  if (take_any(text, {".", ",", ":"})) {
    if (!has_seconds) {
      seconds = std::exchange(minutes, std::exchange(hours, 0));
      stamp.period = 3600;
    }
    double place = 1;
    for (const char digit : take_while(text, "0123456789"))
      seconds += (digit - '0') * (place /= 10);
  }
  text = trimmed(text);
  morning = morning || take_any(text, {"AM", "am"});
  afternoon = afternoon || take_any(text, {"PM", "pm"});
  if (morning || afternoon) hours = hours % 12 + (afternoon ? 12 : 0);
  if (const bool east = take(text, "+"); east || take(text, "-")) {
    const int zone_hours = take_digits(text, 2);
    take(text, ":");
    seconds += (east ? -60 : 60) * (60 * zone_hours + std::max(take_digits(text, 2), 0));
  }
  stamp.clock = 3600 * hours + 60 * minutes + seconds;
  return is_one_of(trimmed(text), "Z UTC ");
}

/// A column's times by one of the two readings of its dates.
struct DateReading {
  Vector seconds;
  int undated = 0;
  double travel = 0;
  double previous = NAN;

  void add(const Stamp& stamp, std::optional<int> day) {
    double time = stamp.clock + kSecondsInDay * day.value_or(0);
    if (!std::isnan(previous)) {
      if (!day) time += stamp.period * std::round((previous - time) / stamp.period);
      travel += std::abs(time - previous);
    }
    undated += day ? 0 : 1;
    seconds.push_back(previous = time);
  }
};

}  // namespace

std::optional<Stamp> parse_stamp(std::string_view cell) {
  Stamp stamp;
  const bool iso = cell.size() > 4 && is_among(cell[4], "-/\xE5\xEB");
  if (std::string_view rest = cell; take_date(rest, stamp)) {
    take_while(rest, "T _,;\t\"");
    if (rest.empty() ? iso && stamp.day : read_clock_face(rest, stamp)) {
      stamp.bare = false;
      return stamp;
    }
    stamp = {};
  }
  // What may be a date in some other form is passed over.
  if (const std::size_t space = cell.rfind(' ', cell.find(':')); space != kNowhere) {
    if (cell.find_first_of("0123456789") < space) cell.remove_prefix(space + 1);
  }
  if (!read_clock_face(cell, stamp)) return {};
  return stamp;
}

std::string_view cell_with_date(const LineCells& cells, int index) {
  if (index >= count(cells)) return {};
  const std::string_view cell = cells[index];
  if (index == 0 || cells[index - 1].size() < 8 || cell.find(':') > 2) return cell;
  const std::string_view both(cells[index - 1].begin(), cell.end());
  const auto stamp = parse_stamp(both);
  return stamp && stamp->dated() ? both : cell;
}

Vector stamp_seconds(std::span<const Line> cells) {
  DateReading usual;
  DateReading other;
  for (const Line& cell : cells) {
    if (const auto stamp = parse_stamp(cell.text)) {
      usual.add(*stamp, stamp->day);
      other.add(*stamp, stamp->other_day);
    } else {
      for (DateReading* reading : {&usual, &other}) reading->seconds.push_back(NAN);
    }
  }
  const bool swapped =
      std::pair(other.undated, other.travel) < std::pair(usual.undated, usual.travel);
  return std::move(swapped ? other : usual).seconds;
}

std::optional<std::string_view> take_monitor_stamp(std::string_view& line) {
  constexpr std::size_t kLongest = 40;
  const std::string_view head = line.substr(0, kLongest);
  const bool bracketed = head.starts_with('[');
  const std::size_t end = head.find(bracketed ? ']' : '>');
  if (end == kNowhere) return {};
  std::string_view text = head.substr(0, end);
  take(text, "[");
  if (text.ends_with('-')) text.remove_suffix(1);
  text = trimmed(text);
  std::string_view rest = line.substr(end + 1);
  if (!parse_stamp(text) || rest.find_first_of(",;\t|") == 0) return {};
  take(rest, " ");
  line = rest;
  return text;
}

}  // namespace peddpc::tools
