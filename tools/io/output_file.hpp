// A file that appears whole or not at all.
#pragma once

#include <string>
#include <string_view>

#include "io/file_handle.hpp"

namespace peddpc::tools {

/// Until `commit` the text is in a nameless file, so even a killed program leaves nothing behind.
/// Every call throws InputError on failure.
class OutputFile {
 public:
  /// Refuses a path that cannot be written now, before any long work.
  explicit OutputFile(std::string path);

  void write(std::string_view text);
  void commit();

 private:
  [[nodiscard]] bool copy_to(std::FILE* file) const;
  [[noreturn]] void fail(int error) const;

  std::string path_;
  FileHandle spool_;
};

}  // namespace peddpc::tools
