#include "log/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "io/arrays.hpp"
#include "io/input_error.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

/// The columns of the strictest kind of match that there is.
std::vector<int> matching_columns(const ColumnList& table, std::string_view wanted) {
  int number = 0;
  const char* end = wanted.data() + wanted.size();
  if (std::from_chars(wanted.data(), end, number).ptr == end) {
    if (number < 1 || number > count(table.columns)) return {};
    return {number - 1};
  }
  std::vector<int> exact;
  std::vector<int> loose;
  std::vector<int> in_group;
  std::vector<int> in_part;
  const std::string lower = lower_case(wanted);
  for (int i = 0; i < count(table.columns); ++i) {
    const std::string name = lower_case(table.columns[i].name);
    const std::string bare(trimmed(std::string_view(name).substr(0, name.find_first_of("(["))));
    const std::string alias = lower_case(table.columns[i].alias);
    if (column_name(table, i) == wanted) exact.push_back(i);
    if (name == lower || bare == lower || alias == lower) loose.push_back(i);
    if (('.' + alias + '.').find('.' + lower + '.') != std::string::npos) in_part.push_back(i);
    if (name.ends_with('.' + lower) || (!table.numbered && name.ends_with(' ' + lower))) {
      in_group.push_back(i);
    }
  }
  if (!exact.empty()) return exact;
  if (!loose.empty()) return loose;
  return in_group.empty() ? in_part : in_group;
}

std::string known_columns(const ColumnList& table) {
  constexpr int kMaxListed = 100;
  std::vector<std::string> known;
  for (int i = 0; i < count(table.columns) && count(known) < kMaxListed; ++i) {
    if (table.columns[i].name.empty()) continue;
    known.push_back(fmt::format("{} \"{}\"", i + 1, excerpt(table.columns[i].name)));
  }
  const std::string numbers = fmt::format("a number from 1 to {}", table.columns.size());
  if (known.empty()) return "the log has no header, so use " + numbers;
  return fmt::format("use {} or a name: {}", numbers, fmt::join(known, ", "));
}

}  // namespace

std::vector<int> find_columns(const ColumnList& table, const std::string& list,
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
      found = matching_columns(table, item);
    }
    if (found.empty()) {
      throw InputError(
          where,
          fmt::format("there is no column \"{}\"; {}{}", excerpt(item.substr(0, item.find(','))),
                      known_columns(table), table.remark.empty() ? "" : ". " + table.remark));
    }
    if (found.size() > 1 && table.columns[found[0]].name != table.columns[found[1]].name) {
      throw InputError(where, fmt::format(R"("{}" could be "{}" or "{}"; use the full name)",
                                          excerpt(item), excerpt(table.columns[found[0]].name),
                                          excerpt(table.columns[found[1]].name)));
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

bool chooses_by_number(const std::string& list) {
  return list.find_first_not_of("0123456789, ") == std::string::npos;
}

bool has_columns(const ColumnList& table, const std::string& list) {
  try {
    find_columns(table, list, "");
    return true;
  } catch (const InputError&) {
    return false;
  }
}

bool has_wanted(const ColumnList& table, const LogSource& source) {
  const std::string wanted = source.wanted();
  const auto is_there = [&](std::string_view item) {
    return has_columns(table, std::string(item));
  };
  return has_columns(table, wanted) ||
         (!source.more_paths.empty() && std::ranges::any_of(split_cells(wanted, ','), is_there));
}

std::string column_name(const ColumnList& table, int column) {
  const std::string& name = table.columns[column].name;
  return name.empty() ? fmt::format("column {}", column + 1) : name;
}

}  // namespace peddpc::tools
