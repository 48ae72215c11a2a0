#include "log/stated_time.hpp"

#include <cmath>

#include "io/arrays.hpp"
#include "log/numeral.hpp"
#include "log/scan.hpp"
#include "log/units.hpp"

namespace peddpc::tools {
namespace {

/// "Sample_Rate (Hz):" becomes "samplerate".
std::string statement_key(std::string_view label) {
  std::string key =
      lower_case(label.substr(0, std::min<std::size_t>(label.find_first_of("(["), 40)));
  std::erase_if(key, [](char c) { return !is_letter(c) && !is_digit(c); });
  return key;
}

bool names_interval(const std::string& key) {
  return is_one_of(key,
                   "ts dt deltax deltat increment xincrement tinc timestep sampletime samplingtime "
                   "sampleinterval samplinginterval sampleperiod samplingperiod tinterval");
}

bool names_rate(const std::string& key) {
  return is_one_of(key, "fs samplerate samplingrate samplefrequency samplingfrequency");
}

/// A label and its value are neighbouring cells, or share one, around ":" or "=".
std::optional<StatedTime> statement_in(const Line& line, const Layout& layout, char decimal) {
  const std::string_view text = comment_text(line.text).value_or(line.text);
  const LineCells cells = split_cells(text, layout.separator == ' ' ? '\t' : layout.separator);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::size_t sign = cells[i].find_first_of(":=");
    const std::string_view label = trimmed(cells[i].substr(0, sign));
    std::string_view value = sign == kNowhere ? "" : trimmed(cells[i].substr(sign + 1));
    if (value.empty() && i + 1 < cells.size()) value = cells[i + 1];
    if (auto stated = time_statement(label, value, decimal)) return stated;
  }
  const LineCells words = layout.cells_of(line);
  return words.size() < 2 ? std::nullopt : time_statement(words[0], words[1], decimal);
}

}  // namespace

std::optional<StatedTime> time_statement(std::string_view label, std::string_view cell,
                                         char decimal) {
  const auto numeral = parse_numeral(cell);
  if (!numeral) return {};
  const char proven = numeral->proven_decimal();
  const double value = numeral->by(proven != 0 ? proven : decimal).value_or(0);
  if (!std::isfinite(value) || value <= 0) return {};
  const std::string key = statement_key(label);
  std::string_view unit = numeral->unit;
  if (std::string_view rest = label; unit.empty()) {
    take_until(rest, "([");
    take_while(rest, "([ ");
    unit = take_until(rest, ")] ");
  }
  if (names_rate(key))
    return StatedTime{1 / (value * scaled_unit(unit).factor), std::string(label)};
  if (!names_interval(key)) return {};
  const auto seconds = seconds_per_unit(unit);
  if (!seconds && !numeral->unit.empty()) return {};
  const double usual = lower_case(label) == "sampletime" ? 1e-3 : 1;  // As in TwinCAT Scope.
  return StatedTime{value * seconds.value_or(usual), std::string(label)};
}

std::optional<StatedTime> stated_sample_time(const Layout& layout, char decimal) {
  for (const Line& line : layout.preamble.first(std::min(count(layout.preamble), 10'000))) {
    if (auto stated = statement_in(line, layout, decimal)) return stated;
  }
  const LineCells first = layout.cells_of(layout.body.front());
  for (std::size_t i = 0; i < layout.names.size(); ++i) {
    if (layout.kinds[i] != CellKind::empty) continue;
    // Rigol's oscilloscopes put it in the row of units.
    for (const std::string_view cell :
         {i < first.size() ? first[i] : "", std::string_view(layout.units[i])}) {
      if (auto stated = time_statement(layout.names[i], cell, decimal)) return stated;
    }
  }
  if (layout.kinds[0] != CellKind::empty) return {};
  for (const Line& line : layout.body.first(std::min(count(layout.body), 30))) {
    if (auto stated = statement_in(line, layout, decimal)) return stated;
  }
  return {};
}

}  // namespace peddpc::tools
