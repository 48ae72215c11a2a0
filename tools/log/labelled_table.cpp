#include "log/labelled_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "io/input_error.hpp"
#include "log/labels.hpp"
#include "log/numeral.hpp"
#include "log/scan.hpp"
#include "log/stamps.hpp"

namespace peddpc::tools {
namespace {

constexpr std::size_t kMostLabels = 100'000;

/// The values under one label in one group.
struct LabelSeries {
  std::string_view group;
  std::string_view label;
  int repeat = 1;  ///< 2 for the second time that a line has this label in this group.
  std::vector<Line> cells{};
};

/// Tells a label that stands for several things, such as the "temp" of two heaters, from one that
/// only trails after different groups.
struct LabelUse {
  int values = 0;
  int changes = 0;  ///< Of its group, from one value to the next.
  int last_line = 0;
  std::string_view last_group;
  bool subjects = false;  ///< It is in lines about different things.
  int repeats = 0;        ///< Within a line.

  /// `leads` if the group is the first of its line, and so says what the line is about.
  void add(std::string_view group, int line, bool leads) {
    const bool changed = values++ > 0 && group != last_group;
    changes += static_cast<int>(changed);
    subjects = subjects || (changed && leads);
    repeats += static_cast<int>(line == last_line);
    last_group = group;
    last_line = line;
  }
  /// Allows for two lines that ran together now and then.
  [[nodiscard]] bool is_shared() const {
    return subjects || 50 * repeats > values || 4 * changes > values;
  }
};

class LabelCollector {
 public:
  void add(const LabelledValue& value, int line, const std::string& path) {
    if (!subject_ && value.label != kStampLabel) subject_ = value.group;
    uses_[value.label].add(value.group, line, !value.group.empty() && subject_ == value.group);
    int& repeat = seen_[{value.group, value.label}];
    const auto [place, is_new] =
        places_.try_emplace({value.group, value.label, ++repeat}, series_.size());
    if (is_new) series_.push_back({value.group, value.label, repeat});
    series_[place->second].cells.push_back({value.value, line});
    if (series_.size() <= kMostLabels) return;
    throw InputError(path, fmt::format("is over the limit of {} different labels; keep only the "
                                       "lines with the samples",
                                       kMostLabels));
  }
  void end_line() {
    seen_.clear();
    subject_.reset();
  }

  /// In the order of their first values. The groups of a label that is not shared become one.
  std::vector<std::pair<ColumnNames, std::vector<Line>>> finish() {
    std::vector<std::pair<ColumnNames, std::vector<Line>>> named;
    std::map<std::string, std::size_t> by_name;
    for (LabelSeries& series : series_) {
      const bool target = series.label == kTargetLabel;
      const bool grouped = !series.group.empty() && (target || uses_[series.label].is_shared());
      const std::string label =
          fmt::format("{}{}", target ? "target" : series.label,
                      series.repeat > 1 ? fmt::format(".{}", series.repeat) : "");
      const std::string full =
          series.group.empty() ? label : fmt::format("{}.{}", series.group, label);
      const auto [place, is_new] = by_name.try_emplace(grouped ? full : label, named.size());
      if (is_new) {
        named.emplace_back(ColumnNames{place->first, full}, std::move(series.cells));
      } else {
        std::vector<Line>& cells = named[place->second].second;
        cells.insert(cells.end(), series.cells.begin(), series.cells.end());
      }
    }
    for (auto& [names, cells] : named) {
      if (!std::ranges::is_sorted(cells, {}, &Line::number)) {
        std::ranges::sort(cells, {}, &Line::number);
      }
    }
    return named;
  }

 private:
  std::vector<LabelSeries> series_;
  std::map<std::tuple<std::string_view, std::string_view, int>, std::size_t> places_;
  std::map<std::string_view, LabelUse> uses_;
  std::optional<std::string_view> subject_;  ///< The first group of this line.
  std::map<std::pair<std::string_view, std::string_view>, int> seen_;  ///< In this line.
};

/// Judged by some of them.
bool mostly_values(const std::vector<Line>& cells) {
  int balance = 0;
  for (std::size_t i = 0; i < cells.size(); i += cells.size() / 100 + 1) {
    balance += parse_numeral(cells[i].text) || parse_stamp(cells[i].text) ? 3 : -1;
  }
  return balance > 0;
}

bool has_line(const std::vector<Line>& cells, int line) {
  return std::ranges::binary_search(cells, line, {}, &Line::number);
}

}  // namespace

LabelledTable::LabelledTable(std::span<const Line> lines, const LogSource& source) {
  numbered = false;
  LabelCollector collector;
  for (const Line& line : lines) {
    for (const LabelledValue& value : labelled_values(line.text)) {
      collector.add(value, line.number, source.path);
    }
    collector.end_line();
  }
  auto named = collector.finish();
  int most = 0;
  for (const auto& [names, cells] : named) most = std::max(most, count(cells));
  DecimalVotes votes;
  for (auto& [names, cells] : named) {
    // A label that hardly recurs is a setting or a message.
    if (count(cells) < std::clamp(most / 10, 2, 20)) {
      if (!stated_time) stated_time = time_statement(names.name, cells.front().text);
      continue;
    }
    if (!mostly_values(cells)) continue;
    for (std::size_t i = 0; i < cells.size(); i += cells.size() / 100 + 1) votes.add(cells[i].text);
    columns.push_back(std::move(names));
    cells_.push_back(std::move(cells));
  }
  notation_ = {source.decimal, votes.verdict()};
  if (!cells_.empty()) find_odd_lines(lines);
}

void LabelledTable::find_odd_lines(std::span<const Line> lines) {
  std::vector<bool> used(lines.back().number + 1);
  for (const std::vector<Line>& cells : cells_) {
    for (const Line& cell : cells) used[cell.number] = true;
  }
  for (const Line& line : lines) {
    if (!used[line.number] && std::ranges::any_of(line.text, is_digit))
      odd_lines_.push_back(line.number);
  }
}

int LabelledTable::longest() const {
  int most = 0;
  for (int i = 0; i < count(cells_); ++i) {
    if (columns[i].name != kStampLabel) most = std::max(most, count(cells_[i]));
  }
  return most;
}

bool LabelledTable::share_rows(int a, int b) const {
  const auto [fewer, more] = std::minmax({cells_[a].size(), cells_[b].size()});
  return 4 * fewer >= 3 * more ||
         std::ranges::find(columns, kStampLabel, &ColumnNames::name) == columns.end();
}

SampleRows LabelledTable::select(const std::vector<int>& channels) {
  channels_ = channels;
  // Labels take turns in the order of their first lines, so one that comes early opens a sample.
  std::vector<std::pair<int, int>> turns;
  for (const int column : channels) {
    for (const Line& cell : cells_[column]) {
      turns.emplace_back(cell.number, cells_[column].front().number);
    }
  }
  std::ranges::sort(turns);
  SampleRows samples;
  rows_.clear();
  int last_turn = 0;
  for (const auto& [line, turn] : turns) {
    if (rows_.empty() || (line > rows_.back().last && turn <= last_turn)) {
      rows_.push_back({line, line});
      samples.lines.push_back(line);
    }
    rows_.back().last = line;
    last_turn = turn;
  }
  if (!rows_.empty()) samples.skipped = lines_lacking(channels);
  return samples;
}

/// The lines with none of the channels, but with a label that is mostly on their lines. Where
/// the firmware prints little else, an odd line may be a garbled sample too.
std::vector<int> LabelledTable::lines_lacking(const std::vector<int>& channels) const {
  const auto has_channel = [&](const Line& cell) {
    return std::ranges::any_of(channels, [&](int i) { return has_line(cells_[i], cell.number); });
  };
  std::set<int> lines;
  for (int i = 0; i < count(cells_); ++i) {
    if (columns[i].name == kStampLabel) continue;
    std::vector<int> apart;
    for (const Line& cell : cells_[i]) {
      if (!has_channel(cell)) apart.push_back(cell.number);
    }
    if (2 * apart.size() < cells_[i].size()) lines.insert(apart.begin(), apart.end());
  }
  const auto first = std::ranges::upper_bound(odd_lines_, rows_.front().first);
  const auto last = std::ranges::upper_bound(odd_lines_, rows_.back().last);
  if (20 * (last - first) < count(rows_)) lines.insert(first, last);
  return {lines.begin(), lines.end()};
}

std::vector<Line> LabelledTable::cells_on_rows(int column, int most) const {
  const std::vector<Line>& cells = cells_[column];
  // A time may have a line of its own, before each sample or after it.
  const bool is_channel = std::ranges::count(channels_, column) > 0;
  const bool leads = cells.front().number < rows_.front().first;
  std::vector<Line> found;
  for (int k = 0; k < std::min(count(rows_), most); ++k) {
    const auto [first, last] = rows_[k];
    const auto next = std::ranges::lower_bound(cells, first, {}, &Line::number);
    Line cell{"", first};
    if (next != cells.end() && next->number <= last) {
      cell = *next;
    } else if (!is_channel && leads) {
      if (k == 0 || next[-1].number > rows_[k - 1].last) cell = next[-1];
    } else if (!is_channel && next != cells.end()) {
      if (k + 1 == count(rows_) || next->number < rows_[k + 1].first) cell = *next;
    }
    found.push_back(cell);
  }
  return found;
}

std::vector<ColumnValues> LabelledTable::read(const std::vector<int>& indices, int most) const {
  std::vector<ColumnValues> values;
  values.reserve(indices.size());
  for (const int column : indices) {
    const std::span<const Line> all = cells_[column];
    values.push_back(rows_.empty() ? read_values(all.first(std::min(count(all), most)), notation_)
                                   : read_values(cells_on_rows(column, most), notation_));
    if (column == clock) values.back().unit = 's';
  }
  return values;
}

}  // namespace peddpc::tools
