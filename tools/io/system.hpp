// What the program needs of the operating system. system_posix.cpp and system_windows.cpp each
// define all of it. Paths and all other texts are UTF-8.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "io/file_handle.hpp"

namespace peddpc::tools {

/// On Windows, the constructor of a path may take a plain string for another encoding.
inline std::filesystem::path to_path(std::string_view text) {
  return std::u8string(text.begin(), text.end());
}

enum class Encoding { utf8, utf16le, utf16be, utf32le, utf32be, windows1252, latin1 };

/// Returns nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, Encoding encoding);

/// Makes the standard streams pass bytes as they are, and a terminal show them as UTF-8.
void prepare_streams();

/// Whether standard error is a terminal that can erase a line.
bool errors_go_to_terminal();

/// The running program's file, or an empty path.
std::filesystem::path program_path();

int process_id();

/// A pipe or a device, which is written to and never replaced.
bool is_device(const std::string& path);

/// If it is false, errno says why.
bool is_writable(const std::filesystem::path& path);

/// A file that goes when it is closed or the program is killed. If it is null, errno says why.
FileHandle nameless_file();

}  // namespace peddpc::tools
