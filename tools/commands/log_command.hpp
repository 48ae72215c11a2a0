// What the commands that read a log share.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

/// LOG and the choice of its columns, between a command's own options.
std::vector<Option> with_log_options(std::vector<Option> before, const std::vector<Option>& after);

Log read_log(const Arguments& arguments);

/// An option's comma-separated numbers, one for each channel or one for all. They may be infinite.
std::optional<Vector> numbers_of(const Arguments& arguments, const std::string& option,
                                 int channels);

}  // namespace peddpc::tools
