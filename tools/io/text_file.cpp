#include "io/text_file.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>
#include <string_view>
#include <utility>

#include "io/file_handle.hpp"
#include "io/input_error.hpp"
#include "io/system.hpp"

namespace peddpc::tools {
namespace {

/// Without a mark, UTF-16 shows by the zero byte in an ASCII first character.
std::optional<Encoding> wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return Encoding::utf32le;
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return Encoding::utf32be;
  if (bytes.size() < 2) return {};
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return Encoding::utf16le;
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return Encoding::utf16be;
  return {};
}

std::optional<std::string> decode(std::string_view bytes) {
  if (const auto encoding = wide_encoding(bytes)) return to_utf8(bytes, *encoding);
  // Latin-1 takes the five bytes that Windows-1252 leaves undefined.
  for (const Encoding encoding : {Encoding::utf8, Encoding::windows1252, Encoding::latin1}) {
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

std::string read_text_file(const std::string& path, std::size_t max_bytes) {
  return decode_text(read_bytes(path, max_bytes), path);
}

std::string decode_text(std::string bytes, const std::string& path) {
  const auto decoded = decode(std::exchange(bytes, {}));  // Its memory is free after this line.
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
