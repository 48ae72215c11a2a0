// The tables of a TOML file, with no meaning yet. This keeps the TOML library in one source file.
#pragma once

#include <string>
#include <vector>

#include "io/text_file.hpp"
#include "scenario/table.hpp"

namespace peddpc::tools {

inline constexpr std::size_t kMaxTomlBytes = 4 * kMegabyte;

/// Every call throws InputError on failure.
class TomlDocument {
 public:
  explicit TomlDocument(std::string path);

  /// The one table of this name. It is added, empty, if the file has none.
  Table& table(const std::string& name);
  /// Every [[name]], in the file's order.
  [[nodiscard]] std::vector<Table> tables(const std::string& name) const;
  void refuse_tables_but(const std::vector<std::string>& known) const;

  /// Applies "table.key=value". A value that is not TOML is taken as text. Messages name
  /// the option.
  void set(const std::string& option, const std::string& assignment);

 private:
  std::string path_;
  std::vector<Table> tables_;
};

}  // namespace peddpc::tools
