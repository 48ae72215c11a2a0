#include "generate/project.hpp"

#include <fmt/core.h>

#include <array>
#include <string_view>

#include "io/input_error.hpp"
#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "peddpc/detail/crc.hpp"

namespace peddpc::tools {
namespace {

constexpr const char* kHeaderName = "controller_config.hpp";
constexpr std::size_t kMaxHeaderBytes = 200 * kMegabyte;

struct StarterFile {
  const char* name;
  std::string_view text;
};

constexpr std::array kStarterFiles = {
#include "starter_files.inc"
};

/// It counts only ASCII, so that a file name in any encoding reads back to the same sum.
std::string checksum_line(std::string_view text) {
  std::uint32_t crc = 0;
  for (const unsigned char c : text) {
    if (c < 0x80) crc = detail::crc32(crc, c);
  }
  return fmt::format("// peddpc generate replaces this file only while its checksum is {:08x}.\n",
                     crc);
}

void refuse_if_edited(const std::string& path) {
  const std::string text = read_text_file(path, kMaxHeaderBytes);
  const std::size_t body = text.size() - std::min(text.size(), checksum_line("").size());
  if (text.substr(body) == checksum_line(text.substr(0, body))) return;
  throw InputError(path,
                   "was edited, or is not from peddpc generate, so nothing was written; "
                   "move it away or delete it, or choose another folder");
}

/// For the inside of CMake's double quotes.
std::string cmake_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '\\' || c == '"' || c == '$') escaped += '\\';
    escaped += c;
  }
  return escaped;
}

}  // namespace

ProjectFiles write_project(const std::filesystem::path& folder, const std::string& header,
                           const std::string& checkout) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw InputError(
        folder, fmt::format("cannot be made a folder ({}); choose another path", error.message()));
  }
  const auto present = [&](const char* name) { return exists(folder / name, error); };
  if (present(kHeaderName)) refuse_if_edited(folder / kHeaderName);

  ProjectFiles files;
  const auto write = [&](const char* name, const std::string& text) {
    OutputFile file(folder / name);
    file.write(text);
    file.commit();
    files.written.emplace_back(name);
  };
  write(kHeaderName, header + checksum_line(header));
  for (const StarterFile& file : kStarterFiles) {
    constexpr std::string_view kBlank = "<checkout>";
    std::string text(file.text);
    if (const std::size_t blank = text.find(kBlank); blank != std::string::npos) {
      text.replace(blank, kBlank.size(), cmake_escaped(checkout));
    }
    if (present(file.name)) {
      files.kept.emplace_back(file.name);
    } else {
      write(file.name, text);
    }
  }
  return files;
}

}  // namespace peddpc::tools
