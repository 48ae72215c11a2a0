#include "log/values.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "io/wording.hpp"
#include "log/numeral.hpp"
#include "log/scan.hpp"
#include "log/stamps.hpp"
#include "log/units.hpp"

namespace peddpc::tools {
namespace {

/// What a first pass over the cells finds.
struct Census {
  int numerals = 0;
  int stamps = 0;
  int bare_stamps = 0;
  DecimalVotes votes;
  int doubts = 0;
  Doubt first_doubt;
  double least_doubt = INFINITY;      ///< The least size of those cells, read as decimals.
  std::set<double> largest_integers;  ///< Up to three sizes below 10,000, of cells with no mark.
  std::map<std::string_view, int> units;

  void add(const Line& cell) {
    constexpr std::size_t kMostUnits = 32;
    const auto numeral = parse_numeral(cell.text);
    if (!numeral) {
      const auto stamp = parse_stamp(cell.text);
      stamps += static_cast<int>(stamp.has_value());
      bare_stamps += static_cast<int>(stamp && stamp->bare);
      return;
    }
    ++numerals;
    if (units.size() < kMostUnits || units.contains(numeral->unit)) ++units[numeral->unit];
    const double size = std::abs(numeral->by(numeral->doubt).value_or(0));
    votes.add(cell.text, *numeral);
    if (numeral->doubt != 0) {
      if (doubts++ == 0) first_doubt = {cell, numeral->doubt};
      least_doubt = std::min(least_doubt, size);
    } else if (numeral->proven_decimal() == 0 && size < 10'000) {
      if (largest_integers.size() == 3 && size <= *largest_integers.begin()) return;
      largest_integers.insert(size);
      if (largest_integers.size() > 3) largest_integers.erase(largest_integers.begin());
    }
  }

  /// As in 985, 990, 995 and "1,000". One or two such integers might be a sensor's error codes.
  [[nodiscard]] bool passes_a_thousand() const {
    return largest_integers.size() == 3 && *largest_integers.begin() > 100 * least_doubt;
  }
};

/// The decimal mark by the strongest evidence that there is, or 0 if there is none.
char settled_decimal(const Census& census, const Notation& notation) {
  if (const char proven = census.votes.majority(); proven != 0) return proven;
  if (census.doubts == 0) return '.';
  if (notation.chosen != 0) return notation.chosen;
  const char mark = census.first_doubt.mark;
  if (census.passes_a_thousand()) return mark == ',' ? '.' : ',';
  if (notation.of_file != 0) return notation.of_file;
  // Those who group with points separate their cells with semicolons or tabs.
  return mark == '.' && notation.separator != ';' && notation.separator != '\t' ? '.' : '\0';
}

/// The factor for each unit that the column may hold. Mixed ones, as in "980 mV" and "1.02 V", are
/// brought to their base.
std::map<std::string_view, double> unit_factors(const Census& census, std::string& unit) {
  if (census.units.empty()) return {};
  const auto frequency = [](const auto& entry) { return entry.second; };
  const std::string_view usual = std::ranges::max_element(census.units, {}, frequency)->first;
  const std::string_view base = scaled_unit(usual).base;
  std::map<std::string_view, double> factors;
  for (const auto& [name, cells] : census.units) {
    if (const ScaledUnit scaled = scaled_unit(name); scaled.base == base)
      factors[name] = scaled.factor;
  }
  if (factors.size() == 1) factors[usual] = 1;
  unit = factors.size() == 1 ? usual : base;
  return factors;
}

/// What programs write where a row has no reading for a column.
bool is_blank(std::string_view cell) {
  return cell.empty() || is_one_of(lower_case(cell), "nan na n/a #n/a null none undefined -");
}

}  // namespace

std::string Doubt::explanation(const std::string& column) const {
  const Numeral numeral = parse_numeral(cell.text).value_or(Numeral());
  return fmt::format(
      "\"{}\" in \"{}\" is ambiguous: the {} may be a thousands separator or a decimal mark; add "
      "--decimal point to read it as {}, or --decimal comma for {}",
      excerpt(cell.text), excerpt(column), mark == ',' ? "comma" : "point",
      numeral.by_point.value_or(NAN), numeral.by_comma.value_or(NAN));
}

double usable_or_nan(double value) {
  // The square of a larger number would overflow.
  return std::abs(value) < 1e100 ? value : NAN;
}

ColumnValues read_values(std::span<const Line> cells, const Notation& notation) {
  Census census;
  for (const Line& cell : cells) census.add(cell);
  ColumnValues column;
  column.stamps = census.stamps > census.numerals;
  if (column.stamps) {
    column.values = stamp_seconds(cells);
    column.unit = 's';
    column.bare_stamps = census.bare_stamps == census.stamps;
    return column;
  }
  char decimal = settled_decimal(census, notation);
  if (decimal == 0) {
    decimal = census.first_doubt.mark;
    census.first_doubt.grave = decimal == ',' && notation.separator != ';';
    column.doubt = census.first_doubt;
  }
  const auto factors = unit_factors(census, column.unit);
  column.values.reserve(cells.size());
  for (const Line& cell : cells) {
    const Numeral numeral = parse_numeral(cell.text).value_or(Numeral());
    double value = numeral.by(decimal).value_or(NAN);
    if (const auto factor = factors.find(numeral.unit); factor != factors.end()) {
      value *= factor->second;
    } else if (value != 0 || !numeral.unit.empty()) {
      value = NAN;
    }
    column.values.push_back(usable_or_nan(value));
    const bool missing = std::isnan(column.values.back());
    column.blank.push_back(missing && is_blank(cell.text));
    if (!missing) continue;
    auto& first = column.blank.back() ? column.first_blank : column.first_bad;
    if (!first) first = excerpt(cell.text);
  }
  return column;
}

}  // namespace peddpc::tools
