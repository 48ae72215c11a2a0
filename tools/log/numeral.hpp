// A number as people write it: with either decimal mark, thousands in groups, and a unit.
#pragma once

#include <optional>
#include <string_view>

namespace peddpc::tools {

/// One cell cannot always tell which mark is the decimal one, so both readings are kept.
struct Numeral {
  std::optional<double> by_point;  ///< If a point is the decimal mark, and commas group.
  std::optional<double> by_comma;  ///< The other way round.
  char doubt = 0;                  ///< The mark of "2,100" or "2.100", whose readings differ.
  std::string_view unit;

  [[nodiscard]] std::optional<double> by(char decimal) const {
    return decimal == ',' ? by_comma : by_point;
  }
  /// The decimal mark that it proves, as "0,125" and "1,234.5" do, or 0.
  [[nodiscard]] char proven_decimal() const {
    if (by_point && by_comma) return 0;
    return by_point ? '.' : ',';
  }
};

/// 1 for a word such as "on" or "True", and 0 for its opposite.
std::optional<double> parse_switch(std::string_view cell);

/// Removes the sign, digits, marks and exponent that `text` starts with, and returns them.
std::string_view take_number_text(std::string_view& text);

/// Has at least one reading, which is infinite or NaN if the cell says so.
std::optional<Numeral> parse_numeral(std::string_view cell);

/// Finds the decimal mark of a column or a file from its cells.
class DecimalVotes {
 public:
  void add(std::string_view cell);
  void add(std::string_view cell, const Numeral& numeral);

  /// The mark that most of them prove, or 0 if none does.
  [[nodiscard]] char majority() const;
  /// That, but 0 if both marks are in use.
  [[nodiscard]] char verdict() const;

 private:
  int points_ = 0;
  int commas_ = 0;
  int doubts_ = 0;
  bool whole_ = false;  ///< There is a proof that cannot be the start of a cell in doubt.
};

}  // namespace peddpc::tools
