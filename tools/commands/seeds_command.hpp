// What the commands that run many seeds share.
#pragma once

#include "cli/command.hpp"

namespace peddpc::tools {

Option seeds_option(int fallback);
Option threads_option();

int seeds_of(const Arguments& arguments, int fallback);
int threads_of(const Arguments& arguments);

}  // namespace peddpc::tools
