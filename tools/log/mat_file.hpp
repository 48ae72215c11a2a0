// The real arrays in a MATLAB file, of version 4, 5 to 7, or 7.3.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/arrays.hpp"

namespace peddpc::tools {

inline constexpr std::size_t kMaxMatNumbers = 50'000'000;

struct MatArray {
  std::string name;  ///< As in MATLAB: "y", "run.y", "runs(2).y" or "data{1}".
  std::size_t rows = 0;
  Vector values;  ///< Column after column. Empty for a variable of a kind that cannot be read.
};

/// `bytes` are those of the file at `path`. Throws InputError.
std::vector<MatArray> read_mat_file(std::string_view bytes, const std::string& path);

}  // namespace peddpc::tools
