#include "log/labels.hpp"

#include <algorithm>

#include "log/cells.hpp"
#include "log/numeral.hpp"
#include "log/scan.hpp"
#include "log/stamps.hpp"
#include "log/units.hpp"

namespace peddpc::tools {
namespace {

constexpr std::string_view kBreaks = ",;\t|&{}\x1B";
constexpr std::string_view kWordEnds = ",;\t|&{}\x1B :=\"";

/// Removes the longest run of up to three words that is a time stamp.
std::string_view take_stamp(std::string_view& text) {
  const std::string_view head = text.substr(0, 40);
  if (head.empty() || !is_digit(head.front()) || head.substr(0, 20).find(':') == kNowhere)
    return {};
  std::string_view stamp;
  for (std::size_t end = 5, words = 0; end <= head.size() && words < 3; ++end) {
    if (end < head.size() && !is_among(head[end], " \t,;|\"]}")) continue;
    if (parse_stamp(head.substr(0, end))) stamp = head.substr(0, end);
    ++words;
  }
  // Not the "12 T:20" of a value and the next label.
  if (std::ranges::any_of(stamp.substr(0, stamp.find(' ')),
                          [](char c) { return is_among(c, ":-/."); })) {
    text.remove_prefix(stamp.size());
    return stamp;
  }
  return {};
}

/// Removes a terminal's code for a colour.
void take_colour(std::string_view& text) {
  if (!take(text, "\x1B[")) return;
  take_while(text, "0123456789;");
  take(text, "m");
}

/// Removes the stamp or the bare number that opens a line.
LabelledValue take_opening_time(std::string_view& line) {
  take_colour(line);
  take_while(line, " \t");
  if (const auto stamp = take_monitor_stamp(line)) return {{}, kStampLabel, *stamp};
  std::string_view rest = line;
  const bool stats = take(rest, "Stats ");
  // ESP-IDF's "I (1234) tag: ..." counts milliseconds.
  const bool millis = rest.size() > 3 && is_among(rest[0], "EWIDV") && rest.substr(1, 2) == " (";
  if (millis) rest.remove_prefix(3);
  take_while(rest, "[( ");
  std::string_view time = take_stamp(rest);
  if (time.empty()) {
    time = take_number_text(rest);
    std::string_view after = rest;
    take(after, " ");
    if (!stats && !time.empty() && is_one_of(take_until(after, " \t,;:])"), "s ms us")) {
      time = {time.begin(), after.begin()};
      rest = after;
    }
  }
  if (time.empty() || take_while(rest, " \t,;|:])->").empty()) return {};
  line = rest;
  return {{}, millis ? "millis" : kStampLabel, time};
}

/// Removes the unit after a number, unless that word is the next label or the start of it.
void take_unit(std::string_view& text) {
  std::string_view rest = text;
  const bool apart = take(rest, " ");
  const std::string_view word = take_until(rest, kWordEnds);
  const std::string_view after = rest;
  const std::size_t gap = take_while(rest, " ").size();
  if (!may_be_unit(word) || (!rest.empty() && is_among(rest.front(), ":="))) return;
  const bool last = gap > 1 || rest.empty() || is_among(rest.front(), kBreaks);
  if (!apart || last || is_known_unit(word)) text = after;
}

/// Removes a stamp, or a number with its unit.
std::string_view take_value(std::string_view& text) {
  if (const std::string_view stamp = take_stamp(text); !stamp.empty()) return stamp;
  const std::string_view number = take_number_text(text);
  if (number.empty()) return {};
  // In "5V:4.9,12V:11.8", the comma ends the value.
  const std::size_t comma = number.rfind(',');
  if (std::string_view next = text;
      comma != kNowhere && !take_until(next, kWordEnds).empty() && next.find_first_of(":=") == 0) {
    text = {number.begin() + comma, text.end()};
    return number.substr(0, comma);
  }
  take_unit(text);
  return {number.begin(), text.begin()};
}

/// A logger's word for how grave a line is, or whence it came, is no group.
void enter_group(std::string_view name, std::string_view& group) {
  constexpr std::string_view kLevels = "trace debug info notice warn warning error recv read echo";
  if (!is_one_of(lower_case(trimmed(name)), kLevels)) group = name;
}

/// The label at the end of `text`, which runs from the last value to a ":" or "=". A word in
/// brackets before it, as in "[left] speed", becomes the group.
std::string_view label_ending(std::string_view text, std::string_view& group) {
  constexpr std::size_t kLongest = 80;
  text = trimmed(text);
  if (const std::size_t at = text.find_last_of(kBreaks); at != kNowhere) text.remove_prefix(at + 1);
  if (const std::size_t at = text.rfind("  "); at != kNowhere) text.remove_prefix(at + 2);
  take_while(text, " ");
  while (text.starts_with('[') && text.find(']') != kNowhere) {
    enter_group(take_until(text, "]").substr(1), group);
    take_while(text, "] ");
  }
  // What is left of a value, such as the "(1023)" or "73.4°F" after another.
  while (!text.empty() && !is_letter(text.front()) && text.find(' ') != kNowhere &&
         !is_among(text.front(), "\"'_")) {
    take_until(text, " ");
    take_while(text, " ");
  }
  take(text, "ok ");
  take_while(text, "\"'>#$*-(");
  if (text.ends_with('"') || text.ends_with('\'')) text.remove_suffix(1);
  const bool named = std::ranges::any_of(text, [](char c) { return is_letter(c) || c == '@'; });
  return named && text.size() <= kLongest ? text : std::string_view();
}

/// The colon of a cell such as "2024-01-31T12:00:00" ends no label. `line` starts with it.
bool take_rest_of_stamp(std::string_view before, std::string_view& line) {
  if (before.empty() || !is_digit(before.back())) return false;
  before.remove_prefix(before.find_last_of(",;\t|\"") + 1);
  std::string_view rest = line;
  take_until(rest, ",;\t|\"");
  const auto stamp = parse_stamp(trimmed({before.begin(), rest.begin()}));
  if (!stamp || !stamp->dated()) return false;
  line = rest;
  return true;
}

/// Whether a label follows at once, so that the one before it heads a group.
bool opens_group(std::string_view text) {
  if (text.starts_with('{')) return true;
  if (take_until(text, kWordEnds).empty()) return false;
  take_while(text, " ");
  return !text.empty() && is_among(text.front(), ":=");
}

}  // namespace

std::vector<LabelledValue> labelled_values(std::string_view line) {
  constexpr std::size_t kMostValues = 1000;
  std::vector<LabelledValue> found;
  if (const LabelledValue time = take_opening_time(line); !time.value.empty())
    found.push_back(time);
  std::string_view group;
  bool any_number = false;
  while (found.size() < kMostValues) {
    const std::string_view before = take_until(line, ":=");
    if (line.empty()) break;
    if (take_rest_of_stamp(before, line)) continue;
    const std::string_view label = label_ending(before, group);
    const bool colon = take_while(line, ":=>") == ":";
    take_while(line, " \t\"");
    const std::string_view value = take_value(line);
    if (label.empty()) continue;
    if (!value.empty()) {
      any_number = true;
      found.push_back({group, label, value});
      std::string_view rest = line;
      take_while(rest, " ");
      if (!take(rest, "/")) continue;
      take_while(rest, " ");
      if (const std::string_view target = take_value(rest); !target.empty()) {
        found.push_back({label, kTargetLabel, target});
        line = rest;
      }
    } else if (!opens_group(line)) {
      found.push_back({group, label, take_until(line, kWordEnds)});
    } else if (colon) {
      enter_group(label, group);
    }
  }
  if (!any_number) found.clear();
  return found;
}

bool is_stats_line(std::string_view line) {
  return take(line, "Stats ") && !take_number_text(line).empty() && line.starts_with(':');
}

}  // namespace peddpc::tools
