#include "log/mat_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

MatTable::MatTable(std::vector<MatArray> arrays, std::string path)
    : path_(std::move(path)), arrays_(std::move(arrays)) {
  std::vector<std::string> unread;
  for (const MatArray& array : arrays_) {
    if (array.values.size() > 1) {
      add_columns(array);
    } else if (array.values.empty()) {
      if (unread.size() < 10) unread.push_back(excerpt(array.name));
    } else if (!stated_time) {
      const std::string field = array.name.substr(array.name.rfind('.') + 1);
      stated_time = time_statement(field + " (s)", fmt::format("{:e}", array.values.front()));
      if (stated_time) stated_time->label = array.name;
    }
  }
  if (!unread.empty()) {
    remark = fmt::format(
        "Not read: {}. Save the data of a table, timeseries, iddata or other "
        "object as real vectors or matrices",
        fmt::join(unread, ", "));
  }
  if (columns.empty()) {
    throw InputError(
        path_, "holds no vector or matrix of real numbers" + (remark.empty() ? "" : ". " + remark));
  }
}

/// Time runs along the longer side, since Simulink's To File block puts a signal in each row.
void MatTable::add_columns(const MatArray& array) {
  const auto rows = static_cast<int>(array.rows);
  const int others = count(array.values) / rows;
  const int signals = std::min(rows, others);
  if (std::max(rows, others) > kMaxLogLines) {
    throw InputError(path_, fmt::format("\"{}\" is over the limit of {} samples; keep the part in "
                                        "which the inputs move",
                                        excerpt(array.name), kMaxLogLines));
  }
  for (int i = 0; i < signals; ++i) {
    const bool tall = rows >= others;
    signals_.push_back(tall ? Signal{&array.values[i * array.rows], rows, 1}
                            : Signal{&array.values[i], others, rows});
    if (signals == 1) {
      columns.push_back({array.name});
    } else {
      columns.push_back({fmt::format("{}.{}", array.name, i + 1),
                         tall ? fmt::format("{}(:,{})", array.name, i + 1)
                              : fmt::format("{}({},:)", array.name, i + 1)});
    }
  }
}

bool MatTable::share_rows(int a, int b) const {
  return signals_[a].length == signals_[b].length;
}

SampleRows MatTable::select(const std::vector<int>& channels) {
  if (channels.empty()) return {};
  length_ = signals_[channels.front()].length;
  SampleRows samples{std::vector<int>(length_), {}};
  std::iota(samples.lines.begin(), samples.lines.end(), 1);
  return samples;
}

std::vector<ColumnValues> MatTable::read(const std::vector<int>& indices, int most) const {
  std::vector<ColumnValues> values(indices.size());
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const Signal& signal = signals_[indices[i]];
    const int length = length_ > 0 ? length_ : signal.length;
    ColumnValues& column = values[i];
    column.first_blank = "NaN";
    column.first_bad = "Inf";
    column.values.assign(std::min(length, most), NAN);
    column.blank.assign(column.values.size(), true);
    // One of another length belongs to another experiment.
    if (signal.length != length) continue;
    for (int k = 0; k < count(column.values); ++k) {
      column.values[k] = usable_or_nan(signal.first[k * signal.stride]);
      column.blank[k] = std::isnan(signal.first[k * signal.stride]);
    }
  }
  return values;
}

}  // namespace peddpc::tools
