// Whether the sources that this program was built from are its to use.
#pragma once

#include <filesystem>

namespace peddpc::tools {

/// False for an installed copy, even if the build tree happens to be still there.
inline bool runs_from_build_tree() {
  std::error_code ignored;
  const auto program = std::filesystem::read_symlink("/proc/self/exe", ignored);
  return equivalent(program.parent_path().parent_path(), PEDDPC_BINARY_DIR, ignored);
}

}  // namespace peddpc::tools
