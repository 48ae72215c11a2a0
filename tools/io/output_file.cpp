#include "io/output_file.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "io/input_error.hpp"
#include "io/system.hpp"

namespace peddpc::tools {
namespace {

constexpr const char* kStandardOutput = "/dev/stdout";

/// The file that `path` names, past any symbolic links.
std::filesystem::path real_path(const std::string& path) {
  std::error_code ignored;  // The empty path that comes with it fails the caller's next call.
  return std::filesystem::weakly_canonical(std::filesystem::absolute(to_path(path), ignored),
                                           ignored);
}

bool is_stream(const std::string& path) {
  return path == kStandardOutput || is_device(path);
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)), spool_(nameless_file()) {
  if (!spool_) fail(errno);
  if (is_stream(path_)) return;
  std::error_code ignored;
  if (std::filesystem::is_directory(to_path(path_), ignored)) fail(EISDIR);
  if (!is_writable(real_path(path_).parent_path())) fail(errno);
  if (!is_writable(to_path(path_)) && errno != ENOENT) fail(errno);
}

void OutputFile::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), spool_.get()) != text.size()) fail(errno);
}

void OutputFile::commit() {
  const auto open = [](const std::string& path) {
    return FileHandle(std::fopen(path.c_str(), "wb"));
  };
  if (is_stream(path_)) {
    // To open standard output again would empty a file that it is redirected to.
    if (!copy_to(path_ == kStandardOutput ? stdout : open(path_).get())) fail(errno);
    return;
  }
  const std::filesystem::path target = real_path(path_);
  const std::string draft =
      (target.parent_path() / fmt::format(".peddpc-{}.part", process_id())).string();
  std::error_code error;
  if (!copy_to(open(draft).get())) error.assign(errno, std::generic_category());
  // Unlike std::rename, this replaces a file on Windows too.
  if (!error) std::filesystem::rename(to_path(draft), target, error);
  if (error) {
    std::remove(draft.c_str());
    fail(error.default_error_condition().value());
  }
}

bool OutputFile::copy_to(std::FILE* file) const {
  if (file == nullptr || std::fseek(spool_.get(), 0, SEEK_SET) != 0) return false;
  std::array<char, 65536> piece{};
  while (const std::size_t size = std::fread(piece.data(), 1, piece.size(), spool_.get())) {
    if (std::fwrite(piece.data(), 1, size, file) != size) return false;
  }
  return std::ferror(spool_.get()) == 0 && std::fflush(file) == 0;
}

void OutputFile::fail(int error) const {
  throw InputError(
      path_, fmt::format("cannot be written ({}); choose another path", std::strerror(error)));
}

}  // namespace peddpc::tools
