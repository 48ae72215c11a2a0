#include "log/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "io/arrays.hpp"
#include "io/input_error.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

/// The columns of the strictest kind of match that there is.
std::vector<int> matching_columns(const Layout& layout, std::string_view wanted) {
  int number = 0;
  const char* end = wanted.data() + wanted.size();
  if (std::from_chars(wanted.data(), end, number).ptr == end) {
    if (number < 1 || number > count(layout.names)) return {};
    return {number - 1};
  }
  std::vector<int> exact;
  std::vector<int> loose;
  const std::string lower = lower_case(wanted);
  for (int i = 0; i < count(layout.names); ++i) {
    const std::string name = lower_case(layout.names[i]);
    const std::string bare(trimmed(std::string_view(name).substr(0, name.find_first_of("(["))));
    if (layout.names[i] == wanted) exact.push_back(i);
    if (name == lower || bare == lower) loose.push_back(i);
  }
  return exact.empty() ? loose : exact;
}

std::string known_columns(const Layout& layout) {
  constexpr int kMaxListed = 100;
  std::vector<std::string> known;
  for (int i = 0; i < count(layout.names) && count(known) < kMaxListed; ++i) {
    if (layout.names[i].empty()) continue;
    known.push_back(fmt::format("{} \"{}\"", i + 1, excerpt(layout.names[i])));
  }
  const std::string numbers = fmt::format("a number from 1 to {}", layout.names.size());
  if (known.empty()) return "the log has no header, so use " + numbers;
  return fmt::format("use {} or a name: {}", numbers, fmt::join(known, ", "));
}

}  // namespace

std::vector<int> find_columns(const Layout& layout, const std::string& list,
                              const std::string& where) {
  std::vector<int> columns;
  for (std::size_t start = 0; start <= list.size();) {
    // The shortest run of items that names a column.
    std::vector<int> found;
    std::string_view item;
    std::size_t end = start;
    for (; found.empty() && end <= list.size(); ++end) {
      end = std::min(list.find(',', end), list.size());
      item = trimmed(std::string_view(list).substr(start, end - start));
      found = matching_columns(layout, item);
    }
    if (found.empty()) {
      throw InputError(where,
                       fmt::format("there is no column \"{}\"; {}",
                                   excerpt(item.substr(0, item.find(','))), known_columns(layout)));
    }
    if (found.size() > 1) {
      throw InputError(where, fmt::format("\"{}\" names both columns {} and {}; use the number",
                                          excerpt(item), found[0] + 1, found[1] + 1));
    }
    columns.push_back(found.front());
    start = end;
  }
  return columns;
}

std::string column_name(const Layout& layout, int column) {
  const std::string& name = layout.names[column];
  return name.empty() ? fmt::format("column {}", column + 1) : name;
}

}  // namespace peddpc::tools
