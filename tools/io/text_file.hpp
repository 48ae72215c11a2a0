// The one place that turns a user's file into text.
#pragma once

#include <cstddef>
#include <string>

namespace peddpc::tools {

inline constexpr std::size_t kMegabyte = 1'000'000;

/// Returns the file as UTF-8, with "\n" ending its lines and no byte-order mark. It may be UTF-8,
/// UTF-16 or marked UTF-32; anything else is read as Windows-1252. Throws InputError.
std::string read_text_file(const std::string& path, std::size_t max_bytes);

/// The first half of that. It reads in pieces, so that the limit also holds for a pipe or a device.
std::string read_bytes(const std::string& path, std::size_t max_bytes);

/// The second half. The path is only for a message.
std::string decode_text(std::string bytes, const std::string& path);

}  // namespace peddpc::tools
