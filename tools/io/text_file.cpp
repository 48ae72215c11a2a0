#include "io/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>
#include <string_view>

#include "io/file_handle.hpp"
#include "io/input_error.hpp"

namespace peddpc::tools {
namespace {

/// Reads in pieces, so that the limit also holds for a pipe or a device.
std::string read_bytes(const std::string& path, std::size_t max_bytes) {
  const FileHandle file(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::array<char, 65536> piece{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(piece.data(), std::fread(piece.data(), 1, piece.size(), file.get()));
    if (bytes.size() > max_bytes) {
      throw InputError(path, fmt::format("is over the limit of {} MB for this kind of file",
                                         max_bytes / kMegabyte));
    }
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(path,
                     fmt::format("cannot be read ({}); check the path", std::strerror(errno)));
  }
  return bytes;
}

/// Returns nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::ptrdiff_t>(converter) == -1) return {};
  std::string text(3 * bytes.size(), '\0');  // The worst case is a code page's "€".
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread > 0) return {};
  text.resize(text.size() - room);
  return text;
}

/// Without a mark, UTF-16 shows by the zero byte in an ASCII first character.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> decode(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(bytes, encoding);
  // Latin-1 takes the five bytes that Windows-1252 leaves undefined.
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (auto text = to_utf8(bytes, encoding)) return text;
  }
  return {};
}

/// "\r\r\n" is one line ending that was converted to Windows form twice.
std::string with_plain_line_endings(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      result += text[i];
    } else if (text.substr(i, 2) != "\r\n" && text.substr(i, 3) != "\r\r\n") {
      result += '\n';
    }
  }
  return result;
}

}  // namespace

std::string read_text_file(const std::string& path, std::size_t max_bytes) {
  const auto decoded = decode(read_bytes(path, max_bytes));
  if (!decoded || decoded->find('\0') != std::string::npos) {
    throw InputError(path, "is not a text file, or is damaged; save it as plain text in UTF-8");
  }
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  constexpr char kDosEndOfFile = '\x1A';
  std::string_view text = *decoded;
  while (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  if (text.ends_with(kDosEndOfFile)) text.remove_suffix(1);
  return with_plain_line_endings(text);
}

}  // namespace peddpc::tools
