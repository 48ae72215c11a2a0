#include "scenario/toml_document.hpp"

#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <optional>
#include <sstream>
#include <utility>

#include "io/input_error.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

std::optional<double> toml_number(const toml::node& node) {
  if (const auto* integer = node.as_integer()) return static_cast<double>(integer->get());
  return node.value_exact<double>();
}

/// Returns nothing unless the node is an array, not empty, of which `convert` takes every element.
template <class Element>
std::optional<std::vector<Element>> toml_list(
    const toml::node& node, std::optional<Element> (*convert)(const toml::node&)) {
  const toml::array* array = node.as_array();
  if (array == nullptr || array->empty()) return {};
  std::vector<Element> elements;
  for (const toml::node& element : *array) {
    auto converted = convert(element);
    if (!converted) return {};
    elements.push_back(std::move(*converted));
  }
  return elements;
}

std::optional<Vector> toml_vector(const toml::node& node) {
  return toml_list(node, toml_number);
}

Entry::Value toml_value(const toml::node& node) {
  if (const auto number = toml_number(node)) return *number;
  if (const auto flag = node.value_exact<bool>()) return *flag;
  if (auto text = node.value_exact<std::string>()) return std::move(*text);
  if (auto vector = toml_vector(node)) return std::move(*vector);
  if (auto matrix = toml_list(node, toml_vector)) return std::move(*matrix);
  return {};
}

/// For messages. The library would print 0.1 with 17 digits.
std::string toml_text(const toml::node& node) {
  if (const auto number = toml_number(node)) return fmt::format("{}", *number);
  if (const auto vector = toml_vector(node)) return fmt::format("{}", *vector);
  if (const auto matrix = toml_list(node, toml_vector)) {
    return fmt::format("{}", *matrix);
  }
  if (const auto text = node.value_exact<std::string>()) return '"' + *text + '"';
  if (const toml::array* array = node.as_array()) {
    return array->empty() ? "an empty list" : "a list with other things in it";
  }
  if (const auto flag = node.value_exact<bool>()) return fmt::format("{}", *flag);
  return node.is_table() ? "a table" : "a date or a time";
}

Entry plain_entry(const std::string& table, std::string_view key, std::string where,
                  const toml::node& node) {
  return {table, std::string(key), std::move(where), excerpt(toml_text(node)), toml_value(node)};
}

/// The value may also be a table or a list of them, whose own values are plain. `locate` turns a
/// place in the text into one for messages.
template <class Locate>
Entry make_entry(const std::string& table, const toml::key& key, const toml::node& node,
                 const Locate& locate) {
  Entry entry = plain_entry(table, key, locate(key.source()), node);
  const auto inner_table = [&](const toml::node& element) {
    Table inner(table + '.' + excerpt(entry.key), locate(element.source()));
    for (const auto& [name, value] : *element.as_table()) {
      inner.set(plain_entry(inner.name(), name, locate(name.source()), value));
    }
    return inner;
  };
  if (node.is_table()) entry.value = std::make_shared<const Table>(inner_table(node));
  if (!node.is_array_of_tables()) return entry;
  auto tables = std::make_shared<std::vector<Table>>();
  for (const toml::node& element : *node.as_array()) tables->push_back(inner_table(element));
  entry.value = std::move(tables);
  return entry;
}

std::string place(const std::string& path, const toml::source_region& source) {
  return fmt::format("{}:{}", path, source.begin.line);
}

/// The place just past the string that opens at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const char quote = text[start];
  const std::string triple(3, quote);
  const bool multiline = text.substr(start).starts_with(triple);
  const std::string_view mark = text.substr(start, multiline ? 3 : 1);
  std::size_t i = start + mark.size();
  while (i < text.size() && !text.substr(i).starts_with(mark)) {
    i += quote == '"' && text[i] == '\\' ? 2 : 1;
  }
  // A multi-line string may end with quotes of its own.
  return multiline ? text.find_first_not_of(quote, i) : i + 1;
}

/// The line of the first key with too many parts. The library recurses once for each part, and
/// limits only the nesting of values, to 256.
std::optional<int> line_of_deep_key(std::string_view text) {
  constexpr int kMaxDots = 32;
  int dots = 0;
  for (std::size_t i = 0; i < text.size();) {
    switch (text[i]) {
      case '"':
      case '\'': i = end_of_string(text, i); continue;
      case '#': i = text.find('\n', i); continue;
      case '\n':
      case ',': dots = 0; break;
      case '.': ++dots; break;
      default: break;
    }
    if (dots > kMaxDots) return 1 + static_cast<int>(std::ranges::count(text.substr(0, i), '\n'));
    ++i;
  }
  return {};
}

toml::table parse_toml_file(const std::string& path) {
  const std::string text = read_text_file(path, kMaxTomlBytes);
  if (const auto line = line_of_deep_key(text)) {
    throw InputError(fmt::format("{}:{}", path, *line),
                     "too many dots for one key or value; the numbers of a list need commas");
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    std::istringstream lines(text);
    std::string line;
    for (auto i = error.source().begin.line; i > 0; --i) std::getline(lines, line);
    throw InputError(place(path, error.source()), fmt::format("this is not valid TOML. {}\n  {}",
                                                              error.description(), excerpt(line)));
  }
}

toml::table parse_assigned_value(const std::string& text) {
  try {
    toml::table parsed = line_of_deep_key(text) ? toml::table() : toml::parse("value = " + text);
    if (parsed.size() == 1) return parsed;
  } catch (const toml::parse_error&) {
    // A bare word: the shell has taken its quotes, or it never had any.
  }
  return toml::table{{"value", text}};
}

std::string without_blanks(const std::string& text) {
  const std::size_t first = text.find_first_not_of(' ');
  if (first == std::string::npos) return {};
  return text.substr(first, text.find_last_not_of(' ') - first + 1);
}

}  // namespace

TomlDocument::TomlDocument(std::string path) : path_(std::move(path)) {
  const auto locate = [&](const toml::source_region& source) { return place(path_, source); };
  const auto add = [&](std::string_view name, const toml::node& node) {
    const std::string where = locate(node.source());
    if (!node.is_table()) {
      throw InputError(where, fmt::format("\"{}\" is outside any table; put it under a heading "
                                          "such as [controller]",
                                          excerpt(name)));
    }
    Table& table = tables_.emplace_back(std::string(name), where);
    for (const auto& [key, value] : *node.as_table()) {
      table.set(make_entry(table.name(), key, value, locate));
    }
  };
  const toml::table root = parse_toml_file(path_);
  for (const auto& [name, node] : root) {
    if (const toml::array* array = node.as_array()) {
      for (const toml::node& element : *array) add(name, element);
    } else {
      add(name, node);
    }
  }
}

Table& TomlDocument::table(const std::string& name) {
  const auto named = [&](const Table& table) { return table.name() == name; };
  const auto first = std::find_if(tables_.begin(), tables_.end(), named);
  if (first == tables_.end()) return tables_.emplace_back(name, path_);
  if (const auto second = std::find_if(first + 1, tables_.end(), named); second != tables_.end()) {
    throw InputError(second->where(), fmt::format("only one [{}] table is allowed", name));
  }
  return *first;
}

std::vector<Table> TomlDocument::tables(const std::string& name) const {
  std::vector<Table> found;
  std::copy_if(tables_.begin(), tables_.end(), std::back_inserter(found),
               [&](const Table& table) { return table.name() == name; });
  return found;
}

void TomlDocument::refuse_tables_but(const std::vector<std::string>& known) const {
  for (const Table& table : tables_) {
    if (std::find(known.begin(), known.end(), table.name()) == known.end()) {
      throw InputError(table.where(), fmt::format("unknown table [{}]; {}", excerpt(table.name()),
                                                  suggest(table.name(), known)));
    }
  }
}

void TomlDocument::set(const std::string& option, const std::string& assignment) {
  const std::string where = option + ' ' + excerpt(assignment);
  const std::size_t dot = assignment.find('.');
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || dot > equals) {
    throw InputError(where, "write TABLE.KEY=VALUE, such as controller.epsilon=0.1");
  }
  const std::string name = without_blanks(assignment.substr(0, dot));
  const std::size_t present = tables(name).size();
  if (present > 1) {
    throw InputError(where, fmt::format("there are several [[{}]]; edit the file instead", name));
  }
  if (present == 0) tables_.emplace_back(name, where);
  const toml::table parsed = parse_assigned_value(without_blanks(assignment.substr(equals + 1)));
  const toml::key key(without_blanks(assignment.substr(dot + 1, equals - dot - 1)));
  const auto locate = [&](const toml::source_region&) -> const std::string& { return where; };
  table(name).set(make_entry(name, key, *parsed.get("value"), locate));
}

}  // namespace peddpc::tools
