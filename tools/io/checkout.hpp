// Whether the sources that this program was built from are its to use.
#pragma once

#include <filesystem>

#include "io/system.hpp"

namespace peddpc::tools {

/// False for an installed copy, even if the build tree happens to be still there.
inline bool runs_from_build_tree() {
  std::error_code ignored;
  return equivalent(program_path().parent_path().parent_path(), to_path(PEDDPC_BINARY_DIR),
                    ignored);
}

}  // namespace peddpc::tools
