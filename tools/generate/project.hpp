// The folder that `generate` writes: the header, and a starter project around it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "generate/header.hpp"

namespace peddpc::tools {

struct ProjectFiles {
  std::vector<std::string> written;
  std::vector<std::string> kept;
  bool keeps_own_period = false;  ///< A main.cpp that was kept does not use the header's.
};

/// Never loses an edit: a starter file is written only if it is missing, and the header carries a
/// checksum, so that an edited one is refused with InputError before anything is written.
/// `checkout` is where the project looks for peddpc's sources, and may be empty.
ProjectFiles write_project(const std::filesystem::path& folder, const HeaderContents& contents,
                           const std::string& checkout);

}  // namespace peddpc::tools
