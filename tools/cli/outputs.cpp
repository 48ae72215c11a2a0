#include "cli/outputs.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "io/input_error.hpp"
#include "io/system.hpp"

namespace peddpc::tools {
namespace {

/// Also if it does not exist yet. A pipe or a device may be shared.
bool same_file(const std::string& a, const std::string& b) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (is_device(a)) return false;
  const auto whole = [&](const std::string& path) {
    return fs::absolute(to_path(path), ignored).lexically_normal();
  };
  return fs::equivalent(to_path(a), to_path(b), ignored) || whole(a) == whole(b);
}

}  // namespace

std::optional<OutputFile> open_output(const Arguments& arguments, const std::string& option) {
  const auto path = arguments.one(option);
  if (!path) return {};
  for (const char* other :
       {"SCENARIO", "FILE", "LOG", "--log", "--controller", "--image", "--csv", "--report", "-o"}) {
    if (other == option || !arguments.values.contains(other)) continue;
    for (const std::string& used : arguments.all(other)) {
      if (!same_file(*path, used)) continue;
      throw InputError(*path, fmt::format("is given as both {} and {}; choose another path for "
                                          "the output",
                                          other, option));
    }
  }
  return OutputFile(*path);
}

Option report_option() {
  return {"--report", "OUT.html", "Write a page with charts to this file"};
}

void write_report(OutputFile& file, const std::string& title, const Outcome& outcome,
                  const std::vector<Section>& sections) {
  file.write(html_page(title, outcome.text, outcome.warnings, sections));
  file.commit();
}

}  // namespace peddpc::tools
