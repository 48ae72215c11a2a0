#include "log/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/faults.hpp"
#include "log/numeral.hpp"
#include "log/scan.hpp"
#include "log/stamps.hpp"

namespace peddpc::tools {

TextTable::TextTable(std::vector<Line> lines, const LogSource& source)
    : path_(source.path), lines_(std::move(lines)) {
  take_stamps();
  layout_ = find_layout(lines_, source.wanted());
  if (layout_.body.empty()) return;
  notation_ = {source.decimal, layout_.decimal, layout_.separator};
  const char usual = layout_.separator == ';' ? ',' : '.';
  const char known = source.decimal != 0 ? source.decimal : layout_.decimal;
  stated_time = stated_sample_time(layout_, known != 0 ? known : usual);
  name_columns();
}

void TextTable::take_stamps() {
  int sampled = 0;
  int stamped = 0;
  for (std::size_t i = 0; i < lines_.size(); i += lines_.size() / 100 + 1, ++sampled) {
    std::string_view text = lines_[i].text;
    if (!take_monitor_stamp(text)) continue;
    ++stamped;
    stamp_words_ = count(split_cells({lines_[i].text.begin(), text.begin()}, ' '));
  }
  if (2 * stamped <= sampled) return;
  std::erase_if(lines_, [](Line line) {
    return take_monitor_stamp(line.text) && trimmed(line.text).empty();
  });
  for (Line& line : lines_) stamps_.push_back(take_monitor_stamp(line.text).value_or(""));
}

/// A column's number is its place among the cells of the whole line. So a stamp comes first where
/// blanks separate the cells. Otherwise it shares the first cell, and is given the last number.
void TextTable::name_columns() {
  const bool stamp_first = !stamps_.empty() && is_among(layout_.separator, " \t");
  first_cell_ = stamp_first ? stamp_words_ : 0;
  columns.resize(first_cell_);
  for (const std::string& name : layout_.names) {
    columns.push_back({name});
    if (!name.empty()) named_ = count(columns) - first_cell_;
  }
  if (stamps_.empty()) return;
  if (!stamp_first) columns.emplace_back();
  clock = stamp_first ? 0 : count(columns) - 1;
  columns[*clock].name = "stamp";
}

SampleRows TextTable::select(const std::vector<int>& /*channels*/) {
  const auto filled = count(layout_.kinds) - std::ranges::count(layout_.kinds, CellKind::empty);
  const bool may_split_numbers = is_among(layout_.separator, ", ");
  SampleRows samples;
  const auto note_strays = [&](std::span<const Line> lines) {
    for (const Line& line : lines) {
      if (line.number > layout_.header && layout_.resembles_row(line)) {
        samples.skipped.push_back(line.number);
      }
    }
  };
  note_strays(layout_.preamble);
  SplitNumbers splits;
  rows_.clear();
  for (const Line& line : layout_.body) {
    const LineCells cells = layout_.cells_of(line);
    const bool is_row = layout_.is_row(cells);
    if (is_row && may_split_numbers) splits.add(cells, line.number);
    // Between spaces, an empty cell leaves no trace of which one it was.
    if (is_row && (layout_.separator != ' ' || count(cells) >= filled)) {
      rows_.push_back(&line);
      samples.lines.push_back(line.number);
    } else if (!comment_text(line.text)) {
      samples.skipped.push_back(line.number);
    }
  }
  note_strays(layout_.footer);
  check_split_numbers(splits);
  for (const auto lines : {layout_.preamble, layout_.footer}) warn_of_other_table(lines);

  // Row labels in front, or decimal commas between commas, would put the names over other columns.
  if (named_ > 0 && named_ < count(layout_.names) && !rows_.empty()) {
    warnings.push_back(line_warning(
        path_, {samples.lines.front()},
        fmt::format("the rows have {} cells, but the header names {}; the names are taken to be "
                    "those of the first columns",
                    layout_.names.size(), named_)));
  }
  return samples;
}

/// Several lines in a row that have one label and then only numbers.
void TextTable::warn_of_other_table(std::span<const Line> lines) {
  constexpr std::size_t kFewest = 4;
  std::map<std::string_view, std::vector<int>> by_label;
  for (const Line& line : lines) {
    const LineCells cells = layout_.cells_of(line);
    const auto is_number = [](std::string_view cell) { return parse_numeral(cell).has_value(); };
    if (cells.size() > 2 && !comment_text(line.text) && !layout_.resembles_row(line) &&
        std::all_of(cells.begin() + 1, cells.end(), is_number)) {
      by_label[cells.front()].push_back(line.number);
    }
  }
  for (const auto& [label, found] : by_label) {
    if (found.size() < kFewest) continue;
    Warner{path_, warnings}(found, fmt::format("\"{}\" and its numbers are outside the table, and "
                                               "are not read; save them as a file of their own",
                                               excerpt(label)));
    return;
  }
}

void TextTable::check_split_numbers(const SplitNumbers& splits) {
  const auto found = splits.find(named_);
  if (!found) return;
  const std::string problem = fmt::format(
      "has more cells than {}, and is ambiguous: \"{}\" may be one number with a thousands "
      "separator; if so, save the log without those, or with quotes around such numbers",
      named_ > 0 ? "the header has names" : "other rows", excerpt(found->example.text));
  if (named_ == 0 || !found->likely) {
    warnings.push_back(line_warning(path_, {found->example.number}, problem));
    return;
  }
  throw InputError(fmt::format("{}:{}", path_, found->example.number),
                   problem + "; if not, give every column a name");
}

std::vector<ColumnValues> TextTable::read(const std::vector<int>& indices, int most) const {
  const std::span<const Line* const> rows(rows_.data(), std::min(count(rows_), most));
  std::vector<std::vector<Line>> texts(indices.size());
  for (auto& column : texts) column.reserve(rows.size());
  for (const Line* row : rows) {
    const LineCells cells = layout_.cells_of(*row);
    for (std::size_t i = 0; i < indices.size(); ++i) {
      const int cell = indices[i] - first_cell_;
      std::string_view text = cell >= 0 ? cell_with_date(cells, cell) : "";
      if (indices[i] == clock) text = stamps_[row - lines_.data()];
      texts[i].push_back({text, row->number});
    }
  }
  std::vector<ColumnValues> values;
  for (std::size_t i = 0; i < indices.size(); ++i) {
    ColumnValues& column = values.emplace_back(read_values(std::exchange(texts[i], {}), notation_));
    const int cell = indices[i] - first_cell_;
    if (column.unit.empty() && cell >= 0 && cell < count(layout_.units)) {
      column.unit_row = layout_.units[cell];
    }
  }
  return values;
}

}  // namespace peddpc::tools
