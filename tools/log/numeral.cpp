#include "log/numeral.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "log/cells.hpp"
#include "log/scan.hpp"
#include "log/units.hpp"

namespace peddpc::tools {
namespace {

/// Removes a mark that can only group thousands: an apostrophe, or a space of any width.
bool take_group_mark(std::string_view& text) {
  constexpr std::array<std::string_view, 8> kMarks = {" ",      "'",      "\u2019", "\u02BC",
                                                      "\u00A0", "\u2007", "\u2009", "\u202F"};
  return std::ranges::any_of(kMarks, [&](std::string_view mark) { return take(text, mark); });
}

std::string_view take_figures(std::string_view& text) {
  const std::string_view figures(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(figures.size());
  return figures;
}

bool take_sign(std::string_view& text) {
  return take(text, "-") || take(text, "+") || take(text, "\u2212");
}

/// The value of a number whose whole part is in groups of three, or in India's groups of two.
std::optional<double> parse_grouped(std::string_view number, char decimal) {
  const std::string_view other = decimal == '.' ? "," : ".";
  std::string_view rest = number;
  take_sign(rest);
  std::string_view group = take_figures(rest);
  if (group.empty() || group.size() > 3 || group.front() == '0') return {};
  std::string plain(number.begin(), rest.begin());
  std::string_view first_mark;
  for (std::string_view at = rest; take(rest, other) || take_group_mark(rest); at = rest) {
    const std::string_view mark(at.begin(), rest.begin());
    if (first_mark.empty()) first_mark = mark;
    group = take_figures(rest);
    const bool indian = group.size() == 2 && mark == "," && rest.starts_with(',');
    if (mark != first_mark || (group.size() != 3 && !indian)) return {};
    plain += group;
  }
  if (first_mark.empty() || !(rest.empty() || rest.front() == decimal)) return {};
  return parse_number(plain.append(rest), decimal);
}

}  // namespace

std::optional<double> parse_switch(std::string_view cell) {
  if (cell.empty() || cell.size() > 7 || !is_letter(cell.front())) return {};
  const std::string word = lower_case(cell);
  if (is_one_of(word, "on true heating")) return 1;
  if (is_one_of(word, "off false idle")) return 0;
  return {};
}

std::string_view take_number_text(std::string_view& text) {
  std::string_view rest = text;
  take_sign(rest);
  bool whole = true;
  bool any = !take_figures(rest).empty();
  for (;;) {
    std::string_view next = rest;
    if (take(next, ".") || take(next, ",")) {
      if (take_figures(next).empty()) break;
      whole = false;
    } else if (!any || !whole || !take_group_mark(next) || take_figures(next).size() != 3) {
      break;
    }
    any = true;
    rest = next;
  }
  if (!any) return {};
  if (std::string_view next = rest; take(next, "e") || take(next, "E")) {
    take_sign(next);
    if (!take_figures(next).empty()) rest = next;
  }
  const std::string_view number(text.begin(), rest.begin());
  text = rest;
  return number;
}

std::optional<Numeral> parse_numeral(std::string_view cell) {
  Numeral numeral;
  std::string_view number = cell;
  numeral.by_point = parse_number(cell, '.');
  if (!numeral.by_point) numeral.by_point = parse_switch(cell);
  if (!numeral.by_point) {
    numeral.by_comma = parse_number(cell, ',');
    if (!numeral.by_comma) {
      number = take_number_text(cell);
      take_group_mark(cell);
      numeral.unit = trimmed(cell);
      if (number.empty() || !(numeral.unit.empty() || may_be_unit(numeral.unit))) return {};
      numeral.by_point = parse_number(number, '.');
      numeral.by_comma = parse_number(number, ',');
    }
  }
  const std::size_t mark = std::min(number.find('.'), number.find(','));
  if (mark == kNowhere && numeral.by_point) numeral.by_comma = numeral.by_point;
  if (!numeral.by_point) numeral.by_point = parse_grouped(number, '.');
  if (!numeral.by_comma) numeral.by_comma = parse_grouped(number, ',');
  if (!numeral.by_point && !numeral.by_comma) return {};
  if (mark != kNowhere && numeral.by_point && numeral.by_comma) numeral.doubt = number[mark];
  return numeral;
}

void DecimalVotes::add(std::string_view cell) {
  if (const auto numeral = parse_numeral(cell)) add(cell, *numeral);
}

void DecimalVotes::add(std::string_view cell, const Numeral& numeral) {
  doubts_ += static_cast<int>(numeral.doubt != 0);
  if (numeral.proven_decimal() == 0) return;
  ++(numeral.by_point ? points_ : commas_);
  whole_ = whole_ || cell.starts_with('0') || cell.size() - cell.find_first_of(".,") > 3;
}

char DecimalVotes::majority() const {
  const int proofs = points_ + commas_;
  // One "2,1" among many like "2,100" may only have been cut short.
  if (proofs == 0 || (proofs == 1 && !whole_ && doubts_ >= 50)) return 0;
  return commas_ > points_ ? ',' : '.';
}

char DecimalVotes::verdict() const {
  return std::max(points_, commas_) > 10 * std::min(points_, commas_) ? majority() : '\0';
}

}  // namespace peddpc::tools
