#include "log/layout.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <tuple>

#include "io/arrays.hpp"
#include "log/numeral.hpp"
#include "log/scan.hpp"
#include "log/stamps.hpp"
#include "log/units.hpp"

namespace peddpc::tools {
namespace {

/// A tie goes to the earlier.
constexpr std::array kSeparators = {',', ';', '\t', '|', ' '};

CellKind kind_of(std::string_view cell) {
  if (cell.empty()) return CellKind::empty;
  if (parse_number(cell, '.')) return CellKind::number;
  if (const auto numeral = parse_numeral(cell)) {
    return numeral->unit.empty() ? CellKind::number : CellKind::quantity;
  }
  return parse_stamp(cell) ? CellKind::stamp : CellKind::text;
}

bool holds_value(std::string_view cell) {
  return is_value(kind_of(cell));
}

/// The lines with two values or more, among a few hundred spread over the file.
std::vector<LineCells> likely_rows(std::span<const Line> lines, char separator) {
  std::vector<LineCells> rows;
  // An odd stride, since every other line may be of another kind.
  for (std::size_t i = 0; i < lines.size(); i += (lines.size() / 300 + 1) | 1U) {
    LineCells cells = split_cells(lines[i].text, separator);
    if (std::ranges::count_if(cells, holds_value) >= 2) rows.push_back(std::move(cells));
  }
  return rows;
}

std::ptrdiff_t digits_read(std::span<const Line> lines, char separator) {
  std::ptrdiff_t digits = 0;
  for (const LineCells& row : likely_rows(lines, separator)) {
    for (const std::string_view cell : row) {
      if (holds_value(cell)) digits += std::ranges::count_if(cell, is_digit);
    }
  }
  return digits;
}

/// The one under which the most digits are part of a value.
char find_separator(std::span<const Line> lines) {
  char best = kSeparators.front();
  std::ptrdiff_t most = 0;
  for (const char separator : kSeparators) {
    if (const auto digits = digits_read(lines, separator); digits > most) {
      best = separator;
      most = digits;
    }
  }
  return best;
}

std::vector<CellKind> usual_kinds(const std::vector<LineCells>& rows) {
  std::vector<std::array<int, 5>> votes;
  for (const LineCells& row : rows) {
    votes.resize(std::max(votes.size(), row.size()), {count(rows)});
    for (std::size_t i = 0; i < row.size(); ++i) {
      --votes[i][static_cast<int>(CellKind::empty)];
      ++votes[i][static_cast<int>(kind_of(row[i]))];
    }
  }
  std::vector<CellKind> kinds;
  kinds.reserve(votes.size());
  for (const auto& column : votes) {
    kinds.push_back(static_cast<CellKind>(std::ranges::max_element(column) - column.begin()));
  }
  while (!kinds.empty() && kinds.back() == CellKind::empty) kinds.pop_back();
  return kinds;
}

/// Where spaces separate the columns, a name may hold some too: "Time (s)", "Heater 1". Joins the
/// words of such names until there are `columns`.
LineCells join_words(const LineCells& words, std::size_t columns) {
  const auto gap = [](std::string_view a, std::string_view b) { return b.begin() - a.end(); };
  const auto joined_where = [&](const auto& continues) {
    LineCells names;
    for (const std::string_view word : words) {
      if (names.empty() || !continues(names.back(), word)) {
        names.push_back(word);
      } else {
        names.back() = {names.back().begin(), word.end()};
      }
    }
    return names;
  };
  if (words.size() <= columns) return words;
  LineCells aligned = joined_where([&](auto a, auto b) { return gap(a, b) == 1; });
  if (aligned.size() == columns) return aligned;
  return joined_where([](auto, auto word) { return word.find_first_of("([0123456789") == 0; });
}

LineCells header_cells(std::string_view line, const Layout& layout) {
  const std::size_t columns = layout.kinds.size();
  const auto split = [&](std::string_view text, char separator) {
    const LineCells cells = split_cells(text, separator);
    return separator == ' ' ? join_words(cells, columns) : cells;
  };
  LineCells plain = split(line, layout.separator);
  const auto comment = comment_text(line);
  // A first column may be named "#", and a comment need not share the separator of the rows.
  if (!comment || (plain.size() == columns && plain.front().size() == 1)) return plain;
  for (const char separator : kSeparators) {
    if (LineCells cells = split(*comment, separator); cells.size() == columns) return cells;
  }
  return split(*comment, layout.separator);
}

/// Greater for a likelier header: how many of its names are wanted, how many distinct names it has,
/// and whether it is not a comment.
std::tuple<int, int, bool> header_rank(const Line& line, const Layout& layout,
                                       const std::string& wanted) {
  const LineCells cells = header_cells(line.text, layout);
  // "12V" may be a name, but not "20 ms".
  const auto is_name = [](std::string_view cell) {
    const CellKind kind = kind_of(cell);
    return kind == CellKind::text || parse_switch(cell) ||
           (kind == CellKind::quantity && cell.find(' ') == kNowhere);
  };
  std::set<std::string> names;
  for (const std::string_view cell : cells) {
    if (is_name(cell)) names.insert(lower_case(cell));
  }
  const bool prose = layout.separator == ' ' && cells.size() > layout.kinds.size();
  if (names.size() < 2 || prose) return {};
  const auto is_wanted = [&](const std::string& name) {
    return wanted.find(',' + name + ',') != std::string::npos;
  };
  return {std::ranges::count_if(names, is_wanted), std::min(count(names), count(layout.kinds) + 1),
          !comment_text(line.text)};
}

std::vector<std::string> unescaped(const LineCells& cells) {
  std::vector<std::string> texts;
  for (const std::string_view cell : cells) {
    std::string& text = texts.emplace_back();
    for (std::size_t i = 0; i < cell.size(); i += cell.substr(i).starts_with("\"\"") ? 2 : 1) {
      text += cell[i] == '\n' ? ' ' : cell[i];
    }
  }
  return texts;
}

/// The earliest of equals is the header, since a row of units comes after it.
void find_names(Layout& layout, const std::string& wanted) {
  const auto lines = layout.preamble.last(std::min<std::size_t>(layout.preamble.size(), 200));
  const auto rank = [&](const Line& line) { return header_rank(line, layout, wanted); };
  const auto header = std::ranges::max_element(lines, {}, rank);
  if (header != lines.end() && std::get<1>(rank(*header)) > 0) {
    layout.header = header->number;
    layout.names = unescaped(header_cells(header->text, layout));
    if (header + 1 != lines.end()) layout.units = unescaped(header_cells(header[1].text, layout));
  }
  const std::size_t columns = std::max(layout.kinds.size(), layout.names.size());
  layout.kinds.resize(columns);
  layout.names.resize(columns);
  layout.units.resize(columns);
}

/// Whether the line would be a row but for its first cell.
bool is_damaged_row(const LineCells& cells, const Layout& layout) {
  const auto fits = [&](std::string_view cell, CellKind kind) { return kind_of(cell) == kind; };
  return is_value(layout.kinds[0]) && cells.size() > 2 &&
         std::equal(cells.begin() + 1, cells.end(), layout.kinds.begin() + 1, layout.kinds.end(),
                    fits);
}

/// With no header, a row such as "pwm 217 temp 19.99" names its own values.
void name_by_words(Layout& layout) {
  const LineCells first = layout.cells_of(layout.body.front());
  const LineCells middle = layout.cells_of(layout.body[layout.body.size() / 2]);
  const auto in_word = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  std::vector<std::string> names(layout.names.size());
  if (!layout.names.back().empty() || first.size() != names.size() || middle.size() != names.size())
    return;
  for (std::size_t i = 0; i < names.size(); i += 2) {
    if (i + 1 == names.size() || layout.kinds[i] != CellKind::text ||
        !is_value(layout.kinds[i + 1]) || first[i] != middle[i] ||
        !std::ranges::all_of(first[i], in_word)) {
      return;
    }
    names[i + 1] = first[i];
  }
  layout.header = 0;
  layout.names = names;
}

/// From the first rows, where a time of 0 proves the mark, and from others spread over the file.
char usual_decimal(const Layout& layout) {
  DecimalVotes votes;
  for (std::size_t k = 0; k < layout.body.size(); k += k < 50 ? 1 : layout.body.size() / 300 + 1) {
    const LineCells row = layout.cells_of(layout.body[k]);
    if (!layout.is_row(row)) continue;
    for (std::size_t i = 0; i < std::min(row.size(), layout.kinds.size()); ++i) {
      if (is_value(layout.kinds[i])) votes.add(row[i]);
    }
  }
  return votes.verdict();
}

/// Between spaces, "5 s" is two cells. They are taken as one if the same unit follows a number in
/// every row, and the header has no name to spare for it.
void join_units(Layout& layout, const std::vector<LineCells>& rows, const std::string& wanted) {
  Layout joined = layout;
  joined.kinds.clear();
  for (std::size_t i = 0; i < layout.kinds.size(); ++i) {
    const auto is_unit = [&](const LineCells& row) {
      return i < row.size() && is_known_unit(row[i]);
    };
    if (i > 0 && layout.kinds[i - 1] == CellKind::number && layout.kinds[i] == CellKind::text &&
        2 * std::ranges::count_if(rows, is_unit) > count(rows)) {
      joined.kinds.back() = CellKind::quantity;
    } else {
      joined.kinds.push_back(layout.kinds[i]);
    }
  }
  const std::size_t columns = joined.kinds.size();
  if (columns == layout.kinds.size()) return;
  joined.units_apart = true;
  find_names(joined, wanted);
  if (joined.header > 0 && joined.names.size() == columns) layout = joined;
}

}  // namespace

LineCells Layout::cells_of(const Line& line) const {
  LineCells cells = split_cells(line.text, separator);
  if (!units_apart) return cells;
  LineCells joined;
  for (const std::string_view cell : cells) {
    if (!joined.empty() && is_known_unit(cell) && kind_of(joined.back()) == CellKind::number) {
      joined.back() = {joined.back().begin(), cell.end()};
    } else {
      joined.push_back(cell);
    }
  }
  return joined;
}

bool Layout::is_row(const LineCells& cells) const {
  // A label in front marks a line such as "Delta_X 0.1 0.1" or "Total 12 34". But an oscilloscope
  // may list its settings in two spare columns beside the first rows.
  const bool spare = kinds.size() > 1 && kinds[0] == CellKind::empty && kinds[1] == CellKind::empty;
  int values = 0;
  int texts = 0;
  for (std::size_t i = 0; i < std::min(cells.size(), kinds.size()); ++i) {
    const CellKind kind = kind_of(cells[i]);
    if (i == 0 && kind == CellKind::text && kinds[0] != CellKind::text && !spare) return false;
    // A word such as "heating" may as well be a name in the header.
    if (!is_value(kinds[i]) || parse_switch(cells[i])) continue;
    if (kind == kinds[i] || (kind == CellKind::number && kinds[i] == CellKind::quantity)) {
      ++values;
    } else if (kind == CellKind::text || kind == CellKind::quantity) {
      ++texts;
    }
  }
  return values > 0 && values >= texts;
}

bool Layout::resembles_row(const Line& line) const {
  const LineCells cells = cells_of(line);
  if (cells.empty() || comment_text(line.text)) return false;
  if (is_one_of(lower_case(cells[0]), "total totals sum average mean min max")) return false;
  const bool after_header = header > 0 && line.number > header;
  const bool in_place = is_value(kinds[0]) && kind_of(cells[0]) == kinds[0];
  const bool fits = 2 * cells.size() > kinds.size() && cells.size() <= kinds.size();
  std::string_view first = cells[0];
  const bool starts_with_number = !take_number_text(first).empty();
  return is_damaged_row(cells, *this) || (in_place && (fits || line.number > body.back().number)) ||
         (after_header && fits && starts_with_number);
}

Layout find_layout(std::span<const Line> lines, const std::string& wanted) {
  Layout layout;
  layout.separator = find_separator(lines);
  const std::vector<LineCells> rows = likely_rows(lines, layout.separator);
  layout.kinds = usual_kinds(rows);
  const auto is_row = [&](const Line& line) {
    const LineCells cells = layout.cells_of(line);
    return cells.size() > 1 && layout.is_row(cells);
  };
  auto first = std::find_if(lines.begin(), lines.end(), is_row);
  if (first == lines.end()) return layout;
  // It must not pass for a header.
  if (first != lines.begin() && is_damaged_row(layout.cells_of(first[-1]), layout)) --first;
  const auto last = std::find_if(lines.rbegin(), lines.rend(), is_row).base();
  layout.preamble = {lines.begin(), first};
  layout.body = {first, last};
  layout.footer = {last, lines.end()};
  const std::string names = ',' + lower_case(wanted) + ',';
  if (layout.separator == ' ') join_units(layout, rows, names);
  if (!layout.units_apart) find_names(layout, names);
  name_by_words(layout);
  layout.decimal = usual_decimal(layout);
  return layout;
}

}  // namespace peddpc::tools
