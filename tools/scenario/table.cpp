#include "scenario/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/input_error.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

void require_extent(const Entry& entry, int size, Extent extent, const char* part) {
  if (extent.size == Extent::kAny || size == extent.size) return;
  entry.refuse(fmt::format("has {} but needs {}, one for each {}", plural(size, part), extent.size,
                           extent.each));
}

}  // namespace

bool Entry::flag() const {
  const auto* found = std::get_if<bool>(&value);
  if (found == nullptr) expected("true or false");
  return *found;
}

double Entry::number() const {
  const auto* found = std::get_if<double>(&value);
  if (found == nullptr || std::isnan(*found)) expected("a number");
  return *found;
}

std::int64_t Entry::whole_number(std::int64_t least, std::int64_t most) const {
  const auto* found = std::get_if<double>(&value);
  if (found == nullptr || *found != std::floor(*found) || *found < static_cast<double>(least) ||
      *found > static_cast<double>(most)) {
    expected(fmt::format("a whole number from {} to {}", least, most));
  }
  return static_cast<std::int64_t>(*found);
}

int Entry::integer(int least, int most) const {
  return static_cast<int>(whole_number(least, most));
}

int Entry::choice(const std::vector<std::string>& names) const {
  if (const auto* text = std::get_if<std::string>(&value)) {
    const auto found = std::find(names.begin(), names.end(), *text);
    if (found != names.end()) return static_cast<int>(found - names.begin());
  }
  expected(fmt::format("\"{}\"", fmt::join(names, "\" or \"")));
}

Vector Entry::any_numbers(Extent extent) const {
  const auto* list = std::get_if<Vector>(&value);
  if (list == nullptr && !std::holds_alternative<double>(value)) {
    expected(fmt::format("a list with a number for each {}, or one number for all", extent.each));
  }
  Vector values = list != nullptr ? *list : Vector(extent.size, std::get<double>(value));
  require_extent(*this, count(values), extent, "number");
  return values;
}

Vector Entry::bounds(Extent extent) const {
  Vector values = any_numbers(extent);
  if (std::any_of(values.begin(), values.end(), [](double x) { return std::isnan(x); })) {
    expected("a number or a list of numbers");
  }
  return values;
}

Vector Entry::vector(Extent extent) const {
  Vector values = bounds(extent);
  if (!all_finite(values)) expected("finite");
  return values;
}

Matrix Entry::matrix(Extent rows, Extent cols) const {
  const auto* found = std::get_if<Matrix>(&value);
  if (found == nullptr) expected("a list of rows of numbers, such as [[1, 0], [0, 1]]");
  require_extent(*this, count(*found), rows, "row");
  for (int i = 0; i < count(*found); ++i) {
    const Vector& row = (*found)[i];
    if (row.size() != found->front().size()) {
      refuse(fmt::format("has {} in row {} but {} in row 1; make the rows equally long",
                         plural(count(row), "number"), i + 1, found->front().size()));
    }
    if (!all_finite(row)) expected("finite");
  }
  require_extent(*this, count(found->front()), cols, "column");
  return *found;
}

std::vector<Table> Entry::tables() const {
  const auto* found = std::get_if<Tables>(&value);
  if (found == nullptr) expected(fmt::format("tables, each under a heading [[{}.{}]]", table, key));
  return **found;
}

void Entry::refuse(const std::string& problem) const {
  throw InputError(where, fmt::format("{}.{} {}", table, key, problem));
}

void Entry::expected(const std::string& wanted) const {
  refuse(given() ? fmt::format("must be {}, not {}", wanted, written)
                 : fmt::format("is missing; add it as {}", wanted));
}

Table::Table(std::string name, std::string where)
    : name_(std::move(name)), where_(std::move(where)) {}

void Table::set(Entry entry) {
  entries_.push_back(std::move(entry));
}

Entry Table::operator[](const std::string& key) {
  if (std::find(known_.begin(), known_.end(), key) == known_.end()) known_.push_back(key);
  const auto found = std::find_if(entries_.rbegin(), entries_.rend(),
                                  [&](const Entry& entry) { return entry.key == key; });
  return found != entries_.rend() ? *found : Entry{name_, key, where_, {}, {}};
}

void Table::refuse_unknown_keys() const {
  for (const Entry& entry : entries_) {
    if (std::find(known_.begin(), known_.end(), entry.key) == known_.end()) {
      throw InputError(entry.where,
                       fmt::format("unknown key \"{}\" in [{}]; {}", excerpt(entry.key), name_,
                                   suggest(entry.key, known_)));
    }
  }
}

}  // namespace peddpc::tools
