#include "log/log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/columns.hpp"
#include "log/log_files.hpp"
#include "log/resample.hpp"
#include "log/table_series.hpp"
#include "peddpc/shape.hpp"

namespace peddpc::tools {
namespace {

struct Selection {
  std::vector<int> channels;  ///< The inputs, then the outputs.
  int inputs = 0;
};

Selection select_columns(const ColumnList& list, const LogSource& source, const std::string& path) {
  const auto find = [&](const std::string& names, const char* option) {
    const std::string where = path + ": " + option;
    std::vector<int> found = find_columns(list, names, where);
    if (count(found) > kMaxChannels)
      throw InputError(where, "name at most " + plural(kMaxChannels, "column"));
    return found;
  };
  Selection selection{find(source.inputs, "--inputs"), 0};
  std::vector<int>& channels = selection.channels;
  selection.inputs = count(channels);
  for (const int column : find(source.outputs, "--outputs")) channels.push_back(column);
  for (const int column : channels) {
    if (std::ranges::count(channels, column) == 1) continue;
    throw InputError(path, fmt::format("\"{}\" is chosen twice; name each input and output once",
                                       excerpt(column_name(list, column))));
  }
  return selection;
}

std::string path_of(std::span<const LogFile> files) {
  std::string path;
  for (const LogFile& file : files) path += (path.empty() ? "" : " + ") + file.source.path;
  return path;
}

void require_one_clock(const Series& series, const Series& first) {
  const auto seam = std::ranges::find_if(series.readings, &Reading::after_seam);
  if (!series.base.of_column) {
    throw InputError(series.path, "has no time column to join it to the other files by");
  }
  if (seam != series.readings.end()) {
    throw InputError(fmt::format("{}:{}", series.path, seam->line),
                     "the time goes back, so the file cannot be joined to another; keep one part");
  }
  if (series.base.in_seconds != first.base.in_seconds) {
    throw InputError(series.base.in_seconds ? first.path : series.path,
                     "has times of no known unit, unlike the other files; name their column with "
                     "its unit, as in \"time (ms)\"");
  }
}

/// Each channel is in one of the files.
Log join(std::span<const LogFile> files, const ColumnList& list, std::optional<double> grid) {
  Log log;
  log.path = path_of(files);
  const auto [channels, inputs] = select_columns(list, files.front().source, log.path);
  std::vector<Series> all(channels.size());
  int before = 0;
  for (const LogFile& file : files) {
    LogTable& table = *file.open.table;
    std::vector<int> places;
    std::vector<int> own;
    for (int i = 0; i < count(channels); ++i) {
      if (channels[i] < before || channels[i] >= before + count(table.columns)) continue;
      places.push_back(i);
      own.push_back(channels[i] - before);
    }
    before += count(table.columns);
    if (own.empty()) {
      log.warnings.push_back(file.source.path + ": none of the chosen columns is in this file");
      continue;
    }
    auto time = file.source.time;
    if (files.size() > 1 && time && !has_columns(table, *time) && own.size() < channels.size())
      time.reset();
    std::vector<Series> read = read_series(table, file.source.path, own, time, log.warnings);
    for (int i = 0; i < count(places); ++i) {
      if (own.size() < channels.size()) read[i].name = column_name(list, channels[places[i]]);
      all[places[i]] = std::move(read[i]);
    }
  }
  const auto elsewhere = [&](const Series& series) { return series.path != all.front().path; };
  if (std::ranges::any_of(all, elsewhere)) {
    for (const Series& series : all) require_one_clock(series, all.front());
  }
  if (grid && !all.back().base.in_seconds) {
    throw InputError(
        log.path,
        fmt::format("does not tell the time in seconds, so it cannot be put on a grid of {:g} s",
                    *grid));
  }
  resample(std::move(all), inputs, grid, log);
  return log;
}

/// Whether each file has all of the chosen columns, under the same names.
bool are_alike(const std::vector<LogFile>& files) {
  std::vector<std::vector<std::string>> names;
  for (const LogFile& file : files) {
    const LogTable& table = *file.open.table;
    if (!has_columns(table, file.source.wanted())) return false;
    std::vector<std::string>& own = names.emplace_back();
    for (const int column : find_columns(table, file.source.wanted(), ""))
      own.push_back(lower_case(table.columns[column].name));
  }
  return std::ranges::count(names, names.front()) == count(names);
}

/// After a seam, since nothing says that one file goes on where the other ends.
void append(Log& log, const Log& more) {
  const auto extend = [](auto& all, const auto& part) {
    all.insert(all.end(), part.begin(), part.end());
  };
  for (int i = 0; i < count(log.inputs); ++i) extend(log.inputs[i].values, more.inputs[i].values);
  for (int i = 0; i < count(log.outputs); ++i)
    extend(log.outputs[i].values, more.outputs[i].values);
  extend(log.lines, more.lines);
  extend(log.streak, more.streak);
  extend(log.warnings, more.warnings);
  log.resampled = log.resampled || more.resampled;
  log.path += " + " + more.path;
  if (log.samples() > kMaxLogLines) {
    throw InputError(log.path, fmt::format("is over the limit of {} samples", kMaxLogLines));
  }
}

Log log_of(const std::vector<LogFile>& files) {
  const std::optional<double> grid = files.front().source.grid;
  if (!are_alike(files)) return join(files, joined_columns(files), grid);
  Log log = join({files.data(), 1}, *files.front().open.table, grid);
  for (const LogFile& file : std::span(files).subspan(1))
    append(log, join({&file, 1}, *file.open.table, log.sample_time));
  return log;
}

}  // namespace

Log read_log(const LogSource& source) {
  return log_of(open_logs(source));
}

Log parse_log(std::string_view text, const LogSource& source) {
  std::vector<LogFile> files;
  files.push_back({source, {{}, table_in_text(text, source)}});
  return log_of(files);
}

Vector sample_of(const std::vector<LogChannel>& channels, int k) {
  Vector sample;
  sample.reserve(channels.size());
  for (const LogChannel& channel : channels) sample.push_back(channel.values[k]);
  return sample;
}

}  // namespace peddpc::tools
