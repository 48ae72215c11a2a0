#include <iconv.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "io/system.hpp"

namespace peddpc::tools {

std::optional<std::string> to_utf8(std::string_view bytes, Encoding encoding) {
  constexpr std::array kNames = {"UTF-8",    "UTF-16LE",     "UTF-16BE",  "UTF-32LE",
                                 "UTF-32BE", "WINDOWS-1252", "ISO-8859-1"};
  iconv_t converter = iconv_open("UTF-8", kNames.at(static_cast<std::size_t>(encoding)));
  if (reinterpret_cast<std::ptrdiff_t>(converter) == -1) return {};
  std::string text(3 * bytes.size(), '\0');      // The worst case is a code page's "€".
  char* from = const_cast<char*>(bytes.data());  // iconv only reads it.
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread > 0) return {};
  text.resize(text.size() - room);
  return text;
}

void prepare_streams() {}

bool errors_go_to_terminal() {
  return isatty(STDERR_FILENO) != 0;
}

std::filesystem::path program_path() {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored);
}

int process_id() {
  return getpid();
}

bool is_device(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_other(path, ignored);
}

bool is_writable(const std::filesystem::path& path) {
  return access(path.c_str(), W_OK) == 0;
}

FileHandle nameless_file() {
  return FileHandle(std::tmpfile());
}

}  // namespace peddpc::tools
