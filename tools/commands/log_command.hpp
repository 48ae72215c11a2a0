// What the commands that read a log share.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

/// LOG and the choice of its columns, between a command's own options.
std::vector<Option> with_log_options(std::vector<Option> before, const std::vector<Option>& after);

/// What those options say. `name` is "LOG", or an option such as "--log".
LogSource log_source(const Arguments& arguments, const std::string& name);

Log read_log(const Arguments& arguments, const std::string& name = "LOG");

/// For a command that can do without a log.
std::vector<Option> optional_log_options(const std::string& name, const std::string& help);
std::optional<Log> read_optional_log(const Arguments& arguments, const std::string& name);

/// An option's comma-separated numbers, one for each channel or one for all. They may be infinite.
std::optional<Vector> numbers_of(const Arguments& arguments, const std::string& option,
                                 int channels);

}  // namespace peddpc::tools
