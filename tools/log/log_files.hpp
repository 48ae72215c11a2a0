// The files of one log, and their columns as one list.
#pragma once

#include <vector>

#include "log/formats.hpp"

namespace peddpc::tools {

inline constexpr int kMaxLogFiles = 32;

struct LogFile {
  LogSource source;  ///< With this file's path.
  OpenLog open;
};

/// Throws InputError.
std::vector<LogFile> open_logs(const LogSource& source);

/// File after file. A name that several files have gets its file's name in front, as a group.
ColumnList joined_columns(const std::vector<LogFile>& files);

}  // namespace peddpc::tools
