// windows.manifest makes UTF-8 the program's code page, so that its arguments and the C library's
// paths are UTF-8 too.
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>

#include "io/system.hpp"

namespace peddpc::tools {
namespace {

std::optional<std::wstring> from_code_page(std::string_view bytes, UINT page) {
  std::wstring wide(bytes.size(), 0);
  const int size = static_cast<int>(bytes.size());
  wide.resize(
      MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes.data(), size, wide.data(), size));
  if (wide.empty()) return {};
  return wide;
}

/// From units of two or four bytes. Windows converts only its own kind of UTF-16.
std::optional<std::wstring> from_units(std::string_view bytes, std::size_t unit, bool big_endian) {
  if (bytes.size() % unit != 0) return {};
  std::wstring wide;
  for (std::size_t start = 0; start < bytes.size(); start += unit) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < unit; ++i) {
      code = code << 8U | static_cast<std::uint8_t>(bytes[start + (big_endian ? i : unit - 1 - i)]);
    }
    if (code > 0x10FFFF) return {};
    if (code > 0xFFFF) {
      wide += static_cast<wchar_t>(0xD800 + ((code - 0x10000) >> 10U));
      code = 0xDC00 + (code & 0x3FFU);
    }
    wide += static_cast<wchar_t>(code);
  }
  return wide;
}

std::optional<std::wstring> to_wide(std::string_view bytes, Encoding encoding) {
  switch (encoding) {
    case Encoding::utf8: return from_code_page(bytes, CP_UTF8);
    case Encoding::utf16le: return from_units(bytes, 2, false);
    case Encoding::utf16be: return from_units(bytes, 2, true);
    case Encoding::utf32le: return from_units(bytes, 4, false);
    case Encoding::utf32be: return from_units(bytes, 4, true);
    case Encoding::windows1252: return from_code_page(bytes, 1252);
    case Encoding::latin1: return from_units(bytes, 1, false);
  }
  return {};
}

}  // namespace

std::optional<std::string> to_utf8(std::string_view bytes, Encoding encoding) {
  if (bytes.empty()) return "";
  const auto wide = to_wide(bytes, encoding);
  if (!wide) return {};
  const auto convert = [&](char* text, int room) {
    return WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide->data(),
                               static_cast<int>(wide->size()), text, room, nullptr, nullptr);
  };
  const int size = convert(nullptr, 0);
  if (size == 0) return {};
  std::string text(size, '\0');
  convert(text.data(), size);
  return text;
}

void prepare_streams() {
  SetConsoleOutputCP(CP_UTF8);
  if (_isatty(_fileno(stdout)) == 0) _setmode(_fileno(stdout), _O_BINARY);
}

bool errors_go_to_terminal() {
  HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(console, &mode) != 0 &&
         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::filesystem::path program_path() {
  constexpr DWORD kLongestPath = 32768;
  std::wstring path(kLongestPath, 0);
  path.resize(GetModuleFileNameW(nullptr, path.data(), kLongestPath));
  return path;
}

int process_id() {
  return static_cast<int>(GetCurrentProcessId());
}

bool is_device(const std::string& path) {
  // The full name of NUL, CON or a pipe starts with these characters.
  constexpr std::string_view kDevices = R"(\\.\)";
  std::array<char, MAX_PATH> full{};
  GetFullPathNameA(path.c_str(), MAX_PATH, full.data(), nullptr);
  return std::string_view(full.data()).starts_with(kDevices);
}

bool is_writable(const std::filesystem::path& path) {
  constexpr int kWrite = 2;
  return _waccess(path.c_str(), kWrite) == 0;
}

/// Windows' own tmpfile writes to the root of the drive, which few users may do.
FileHandle nameless_file() {
  std::array<wchar_t, MAX_PATH + 1> folder{};
  std::array<wchar_t, MAX_PATH> name{};
  if (GetTempPathW(MAX_PATH + 1, folder.data()) == 0 ||
      GetTempFileNameW(folder.data(), L"pdp", 0, name.data()) == 0) {
    errno = EACCES;
    return {};
  }
  return FileHandle(_wfopen(name.data(), L"w+bTD"));
}

}  // namespace peddpc::tools
