// An owned C stream. Unlike an iostream, it leaves the reason for a failure in errno.
#pragma once

#include <cstdio>
#include <memory>

namespace peddpc::tools {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

using FileHandle = std::unique_ptr<std::FILE, FileCloser>;

}  // namespace peddpc::tools
