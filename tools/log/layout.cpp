#include "log/layout.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <tuple>

#include "io/arrays.hpp"

namespace peddpc::tools {
namespace {

/// A tie goes to the earlier.
constexpr std::array kSeparators = {',', ';', '\t', '|', ' '};

CellKind kind_of(std::string_view cell, char decimal) {
  if (cell.empty()) return CellKind::empty;
  if (parse_number(cell, decimal)) return CellKind::number;
  return parse_stamp(cell) ? CellKind::stamp : CellKind::text;
}

bool is_value(CellKind kind) {
  return kind == CellKind::number || kind == CellKind::stamp;
}

/// The lines with two values or more, among a few hundred spread over the file.
std::vector<LineCells> likely_rows(std::span<const Line> lines, Dialect dialect) {
  std::vector<LineCells> rows;
  for (std::size_t i = 0; i < lines.size(); i += lines.size() / 300 + 1) {
    LineCells cells = split_cells(lines[i].text, dialect.separator);
    const auto holds_value = [&](auto cell) { return is_value(kind_of(cell, dialect.decimal)); };
    if (std::ranges::count_if(cells, holds_value) >= 2) rows.push_back(std::move(cells));
  }
  return rows;
}

std::ptrdiff_t digits_read(std::span<const Line> lines, Dialect dialect) {
  std::ptrdiff_t digits = 0;
  for (const LineCells& row : likely_rows(lines, dialect)) {
    for (const std::string_view cell : row) {
      if (!is_value(kind_of(cell, dialect.decimal))) continue;
      digits += std::ranges::count_if(cell, [](char c) { return c >= '0' && c <= '9'; });
    }
  }
  return digits;
}

/// The one under which the most digits are part of a value.
Dialect find_dialect(std::span<const Line> lines) {
  Dialect best;
  std::ptrdiff_t most = 0;
  for (const char separator : kSeparators) {
    for (const char decimal : {'.', ','}) {
      if (const auto digits = digits_read(lines, {separator, decimal}); digits > most) {
        best = {separator, decimal};
        most = digits;
      }
    }
  }
  return best;
}

std::vector<CellKind> usual_kinds(const std::vector<LineCells>& rows, char decimal) {
  std::vector<std::array<int, 4>> votes;
  for (const LineCells& row : rows) {
    votes.resize(std::max(votes.size(), row.size()), {count(rows)});
    for (std::size_t i = 0; i < row.size(); ++i) {
      --votes[i][static_cast<int>(CellKind::empty)];
      ++votes[i][static_cast<int>(kind_of(row[i], decimal))];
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
  LineCells plain = split(line, layout.dialect.separator);
  const auto comment = comment_text(line);
  // A first column may be named "#", and a comment need not share the separator of the rows.
  if (!comment || (plain.size() == columns && plain.front().size() == 1)) return plain;
  for (const char separator : kSeparators) {
    if (LineCells cells = split(*comment, separator); cells.size() == columns) return cells;
  }
  return split(*comment, layout.dialect.separator);
}

/// Greater for a likelier header: how many of its names are wanted, how many distinct names it has,
/// and whether it is not a comment.
std::tuple<int, int, bool> header_rank(const Line& line, const Layout& layout,
                                       const std::string& wanted) {
  const LineCells cells = header_cells(line.text, layout);
  std::set<std::string> names;
  for (const std::string_view cell : cells) {
    if (kind_of(cell, layout.dialect.decimal) == CellKind::text) names.insert(lower_case(cell));
  }
  const bool prose = layout.dialect.separator == ' ' && cells.size() > layout.kinds.size();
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
    layout.names = unescaped(header_cells(header->text, layout));
    if (header + 1 != lines.end()) layout.units = unescaped(header_cells(header[1].text, layout));
  }
  const std::size_t columns = std::max(layout.kinds.size(), layout.names.size());
  layout.kinds.resize(columns);
  layout.names.resize(columns);
  layout.units.resize(columns);
}

/// Whether the line would be a row but for its first cell. It must not pass for preamble.
bool is_damaged_row(const Line& line, const Layout& layout) {
  const LineCells cells = split_cells(line.text, layout.dialect.separator);
  const auto fits = [&](std::string_view cell, CellKind kind) {
    return kind_of(cell, layout.dialect.decimal) == kind;
  };
  return is_value(layout.kinds[0]) && cells.size() > 2 &&
         std::equal(cells.begin() + 1, cells.end(), layout.kinds.begin() + 1, layout.kinds.end(),
                    fits);
}

}  // namespace

bool Layout::is_row(const LineCells& cells) const {
  int values = 0;
  int texts = 0;
  for (std::size_t i = 0; i < std::min(cells.size(), kinds.size()); ++i) {
    const CellKind kind = kind_of(cells[i], dialect.decimal);
    // A label in front marks a line such as "Delta_X 0.1 0.1" or "Total 12 34".
    if (i == 0 && kind == CellKind::text && kinds[0] != CellKind::text) return false;
    if (!is_value(kinds[i])) continue;
    values += static_cast<int>(kind == kinds[i]);
    texts += static_cast<int>(kind == CellKind::text);
  }
  return values > 0 && values >= texts;
}

Layout find_layout(std::span<const Line> lines, const std::string& wanted) {
  Layout layout;
  layout.dialect = find_dialect(lines);
  layout.kinds = usual_kinds(likely_rows(lines, layout.dialect), layout.dialect.decimal);
  const auto is_row = [&](const Line& line) {
    const LineCells cells = split_cells(line.text, layout.dialect.separator);
    return cells.size() > 1 && layout.is_row(cells);
  };
  auto first = std::find_if(lines.begin(), lines.end(), is_row);
  if (first == lines.end()) return layout;
  if (first != lines.begin() && is_damaged_row(first[-1], layout)) --first;
  layout.preamble = {lines.begin(), first};
  layout.body = {first, std::find_if(lines.rbegin(), lines.rend(), is_row).base()};
  find_names(layout, ',' + lower_case(wanted) + ',');
  return layout;
}

}  // namespace peddpc::tools
