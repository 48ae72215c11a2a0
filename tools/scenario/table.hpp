// A table of a scenario file, and typed reading of its keys. A reader first names every key that it
// knows and calls `refuse_unknown_keys`, so that a misspelt key is reported as that and not as a
// missing one. Every refusal is an InputError that says where the key was written.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// How long a list must be and why, as in {2, "input"}.
struct Extent {
  static constexpr int kAny = -1;

  int size;
  const char* each;
};

class Table;

/// A key, given or not. Reading one that was not given refuses it as missing.
struct Entry {
  using Tables = std::shared_ptr<const std::vector<Table>>;
  using Inner = std::shared_ptr<const Table>;
  /// A value that no key takes, such as a date, is std::monostate.
  using Value =
      std::variant<std::monostate, bool, double, std::string, Vector, Matrix, Tables, Inner>;

  std::string table;
  std::string key;
  std::string where;    ///< "file:line" or the --set option; for a missing key, the table's.
  std::string written;  ///< The value as text, for messages. Empty if the key was not given.
  Value value;

  [[nodiscard]] bool given() const { return !written.empty(); }

  [[nodiscard]] bool flag() const;
  /// May be infinite.
  [[nodiscard]] double number() const;
  [[nodiscard]] std::int64_t whole_number(std::int64_t least, std::int64_t most) const;
  [[nodiscard]] int integer(int least, int most) const;
  /// The index of the value among `names`.
  [[nodiscard]] int choice(const std::vector<std::string>& names) const;
  /// A list, or one number for all. They may be infinite or NaN.
  [[nodiscard]] Vector any_numbers(Extent extent) const;
  /// A list, or one number for all. They may be infinite.
  [[nodiscard]] Vector bounds(Extent extent) const;
  /// A list, or one number for all. They are finite.
  [[nodiscard]] Vector vector(Extent extent) const;
  /// A list of rows of finite numbers.
  [[nodiscard]] Matrix matrix(Extent rows, Extent cols) const;
  /// A list of tables, as from [[table.key]].
  [[nodiscard]] std::vector<Table> tables() const;

  /// Throws "where: table.key problem".
  [[noreturn]] void refuse(const std::string& problem) const;
  /// Throws "where: table.key must be `wanted`, not `written`", or says that the key is missing.
  [[noreturn]] void expected(const std::string& wanted) const;
};

class Table {
 public:
  Table(std::string name, std::string where);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& where() const { return where_; }
  /// The number of entries.
  [[nodiscard]] int size() const { return count(entries_); }

  /// Overrides any earlier entry with its key.
  void set(Entry entry);

  /// Also marks the key as known.
  Entry operator[](const std::string& key);
  void refuse_unknown_keys() const;

 private:
  std::string name_;
  std::string where_;
  std::vector<Entry> entries_;
  std::vector<std::string> known_;
};

}  // namespace peddpc::tools
