#include "log/series_table.hpp"

#include <algorithm>
#include <utility>

namespace peddpc::tools {

SeriesTable::SeriesTable(const std::string& time_name, ColumnValues times, Notation notation)
    : times_(std::move(times)), notation_(notation), entries_(1) {
  times_.values = {};
  columns.push_back({time_name});
  clock = 0;
}

void SeriesTable::add_column(ColumnNames names, std::vector<Entry> entries) {
  // Newest first, two entries of one time are in that order too.
  if (entries.front().time > entries.back().time) std::ranges::reverse(entries);
  std::ranges::stable_sort(entries, {}, &Entry::time);
  columns.push_back(std::move(names));
  entries_.push_back(std::move(entries));
}

SampleRows SeriesTable::select(const std::vector<int>& channels) {
  selected_ = channels.empty() ? 0 : channels.front();
  SampleRows rows;
  for (const Entry& entry : entries_[selected_]) rows.lines.push_back(entry.cell.number);
  return rows;
}

std::vector<ColumnValues> SeriesTable::read(const std::vector<int>& indices, int most) const {
  std::vector<ColumnValues> values;
  for (const int column : indices) {
    if (column == 0) {
      Vector& times = values.emplace_back(times_).values;
      for (int i = 1; i < count(entries_); ++i) {
        if (selected_ != 0 && selected_ != i) continue;
        for (const Entry& entry : entries_[i]) times.push_back(entry.time);
      }
      times.resize(std::min(count(times), most));
      continue;
    }
    std::vector<Line> cells;
    for (const Entry& entry : entries_[column]) cells.push_back(entry.cell);
    if (selected_ != 0 && selected_ != column) cells.assign(entries_[selected_].size(), {});
    cells.resize(std::min(count(cells), most));
    values.push_back(read_values(cells, notation_));
  }
  return values;
}

}  // namespace peddpc::tools
