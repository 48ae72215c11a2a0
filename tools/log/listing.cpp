#include "log/listing.hpp"

#include <fmt/format.h>

#include <numeric>

#include "log/columns.hpp"
#include "log/faults.hpp"
#include "log/log_files.hpp"

namespace peddpc::tools {
namespace {

ColumnSummary column_summary(const LogTable& table, int index, const ColumnValues& column) {
  ColumnSummary summary{index + 1, table.columns[index].name, column.unit, column.stamps};
  for (const double value : column.values) {
    summary.values += static_cast<int>(!std::isnan(value));
    summary.min = std::fmin(summary.min, value);
    summary.max = std::fmax(summary.max, value);
  }
  if (column.doubt && column.doubt->grave) summary.min = summary.max = NAN;
  if (column.stamps) {
    summary.max -= summary.min;
    summary.min = 0;
  }
  return summary;
}

Listing list_file(const LogSource& source, LogTable& table) {
  constexpr int kMostListed = 300;
  constexpr int kCellsAtOnce = 20'000'000;
  const SampleRows rows = table.select({});
  Listing listing{{}, table.remark, table.warnings};
  if (!rows.skipped.empty()) {
    listing.warnings.push_back(line_warning(source.path, rows.skipped, kSkippedRow));
  }
  const int listed = std::min(count(table.columns), kMostListed);
  if (listed < count(table.columns)) {
    listing.warnings.push_back(fmt::format("{}: only the first {} of its {} columns are listed",
                                           source.path, listed, table.columns.size()));
  }
  const int batch = std::max(kCellsAtOnce / (count(rows.lines) + 1), 8);
  for (int first = 0; first < listed; first += batch) {
    std::vector<int> indices(std::min(batch, listed - first));
    std::iota(indices.begin(), indices.end(), first);
    const std::vector<ColumnValues> columns = table.read(indices, kMaxLogLines);
    for (int i = 0; i < count(indices); ++i) {
      const ColumnSummary summary = column_summary(table, indices[i], columns[i]);
      if (summary.values > 0 || !summary.name.empty()) listing.columns.push_back(summary);
      if (const auto& doubt = columns[i].doubt) {
        listing.warnings.push_back(line_warning(
            source.path, {doubt->cell.number}, doubt->explanation(column_name(table, indices[i]))));
      }
    }
  }
  if (listing.columns.empty()) refuse_as_no_table(source.path);
  return listing;
}

}  // namespace

Listing list_columns(const LogSource& source) {
  const std::vector<LogFile> files = open_logs(source);
  const ColumnList joined = joined_columns(files);
  Listing all{{}, joined.remark, {}};
  int before = 0;
  for (const LogFile& file : files) {
    const Listing own = list_file(file.source, *file.open.table);
    for (ColumnSummary column : own.columns) {
      const int index = before + column.number - 1;
      column.name = joined.columns[index].name;
      column.number = joined.numbered ? index + 1 : 0;
      all.columns.push_back(column);
    }
    all.warnings.insert(all.warnings.end(), own.warnings.begin(), own.warnings.end());
    before += count(file.open.table->columns);
  }
  return all;
}

}  // namespace peddpc::tools
