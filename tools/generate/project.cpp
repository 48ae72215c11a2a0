#include "generate/project.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <fstream>
#include <string_view>
#include <utility>

#include "control/method.hpp"
#include "io/input_error.hpp"
#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "peddpc/detail/snapshot/crc.hpp"

namespace peddpc::tools {
namespace {

constexpr const char* kHeaderName = "controller_config.hpp";
constexpr std::string_view kMainName = "main.cpp";
constexpr std::string_view kSketchName = "sketch.ino";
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

bool mentions(const std::filesystem::path& path, std::string_view word) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.find(word) != std::string::npos) return true;
  }
  return false;
}

/// Arduino's tools open only a sketch that has the name of its folder.
std::string sketch_name(const std::filesystem::path& folder) {
  constexpr std::size_t kLongest = 63;
  std::error_code ignored;
  const std::string name =
      (absolute(folder, ignored) / "").lexically_normal().parent_path().filename().string();
  const auto is_word = [](unsigned char c) {
    return c < 0x80 && (std::isalnum(c) != 0 || c == '_');
  };
  const auto is_allowed = [&](char c) { return is_word(c) || c == '-' || c == '.'; };
  if (name.empty() || name.size() > kLongest || !is_word(name.front()) || name.back() == '.' ||
      !std::ranges::all_of(name, is_allowed)) {
    throw InputError(folder.string(),
                     "cannot be a sketch's folder; name it with up to 63 ASCII letters, digits, "
                     "underscores and inner dashes or dots");
  }
  return name + ".ino";
}

/// The files that are kept would not build with the other kind of header.
void refuse_other_builder(const std::filesystem::path& header, bool arduino) {
  if (mentions(header, "using Controller = peddpc::ArduinoController<") == arduino) return;
  throw InputError(header.string(),
                   arduino ? "is of a CMake project; leave out --arduino, or choose another folder"
                           : "is of a sketch; pass --arduino, or choose another folder");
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

using Blanks = std::vector<std::pair<std::string_view, std::string>>;

Blanks blanks_of(const ControllerConfig& config) {
  const Dimensions& d = config.dimensions;
  if (!is_auto(d)) {
    return {{"<ticks>", "config::Shape::kDimensions.window + 100"},
            {"<cold start>",
             "Without a recorded window, the controller first moves the inputs at random, between "
             "`priming_min`\nand `priming_max`, until its window is full."}};
  }
  // Priming may take somewhat over two strides for each number of the past that it learns from.
  const int strides = 3 * (d.inputs + d.outputs + d.disturbances) * (d.order + 2) + 100;
  return {{"<ticks>", fmt::to_string(strides * given_stride(config))},
          {"<cold start>",
           "Without a model or a recorded log, the controller first pushes the inputs from "
           "`start_input`, as far as\ntheir bounds or `priming_min` and `priming_max`, until the "
           "outputs have answered.\nIf the status becomes `no_response`, "
           "`peddpc::advice` names the likely causes."}};
}

std::string filled(std::string text, const Blanks& blanks) {
  for (const auto& [blank, filling] : blanks) {
    if (const std::size_t at = text.find(blank); at != std::string::npos) {
      text.replace(at, blank.size(), filling);
    }
  }
  return text;
}

}  // namespace

ProjectFiles write_project(const std::filesystem::path& folder, const HeaderContents& contents,
                           const std::string& checkout) {
  const ControllerConfig& config = contents.config;
  const bool arduino = contents.builder == Builder::arduino;
  const std::string sketch = arduino ? sketch_name(folder) : "";
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw InputError(
        folder.string(),
        fmt::format("cannot be made a folder ({}); choose another path", error.message()));
  }
  const auto present = [&](const std::string& name) { return exists(folder / name, error); };
  if (present(kHeaderName)) {
    refuse_if_edited((folder / kHeaderName).string());
    refuse_other_builder(folder / kHeaderName, arduino);
  }

  ProjectFiles files;
  const auto write = [&](const std::string& name, const std::string& text) {
    OutputFile file((folder / name).string());
    file.write(text);
    file.commit();
    files.written.emplace_back(name);
  };
  const std::string header = header_text(contents);
  write(kHeaderName, header + checksum_line(header));
  Blanks blanks = blanks_of(config);
  blanks.emplace_back("<recording>", recording_name(config.dimensions));
  // The user's text comes last, so that no blank is looked for in it.
  blanks.emplace_back("<checkout>", cmake_escaped(checkout));
  for (const StarterFile& file : kStarterFiles) {
    if ((file.name == kSketchName) != arduino) continue;
    const std::string name = arduino ? sketch : file.name;
    if (present(name)) {
      files.kept.push_back(name);
      if (name == kMainName) files.keeps_own_period = !mentions(folder / name, "kSampleTime");
    } else {
      write(name, filled(std::string(file.text), blanks));
    }
  }
  return files;
}

}  // namespace peddpc::tools
