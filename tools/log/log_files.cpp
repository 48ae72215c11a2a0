#include "log/log_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "io/input_error.hpp"

namespace peddpc::tools {
namespace {

std::string stem_of(const std::string& path) {
  const std::string name = path.substr(path.find_last_of("/\\") + 1);
  return name.substr(0, name.rfind('.'));
}

}  // namespace

std::vector<LogFile> open_logs(const LogSource& source) {
  std::vector<std::string> paths = source.more_paths;
  paths.insert(paths.begin(), source.path);
  if (count(paths) > kMaxLogFiles) {
    throw InputError(paths[kMaxLogFiles],
                     fmt::format("is over the limit of {} files for one log", kMaxLogFiles));
  }
  std::vector<LogFile> files;
  for (const std::string& path : paths) {
    if (std::ranges::count(paths, path) > 1) throw InputError(path, "is given twice");
    LogFile& file = files.emplace_back(LogFile{source, {}});
    file.source.path = path;
    file.open = open_log(file.source);
  }
  return files;
}

ColumnList joined_columns(const std::vector<LogFile>& files) {
  std::map<std::string, std::set<const LogFile*>> owners;
  for (const LogFile& file : files) {
    for (const ColumnNames& column : file.open.table->columns) owners[column.name].insert(&file);
  }
  ColumnList joined;
  for (const LogFile& file : files) {
    const LogTable& table = *file.open.table;
    for (ColumnNames column : table.columns) {
      if (!column.name.empty() && owners[column.name].size() > 1)
        column.name = stem_of(file.source.path) + '.' + column.name;
      joined.columns.push_back(std::move(column));
    }
    joined.numbered = joined.numbered && table.numbered;
    if (joined.remark.empty()) joined.remark = table.remark;
  }
  return joined;
}

}  // namespace peddpc::tools
