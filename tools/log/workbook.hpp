// The sheets of an .xlsx workbook as text, so that they are read like any other log.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace peddpc::tools {

class Workbook {
 public:
  Workbook() = default;
  Workbook(const Workbook&) = delete;
  Workbook& operator=(const Workbook&) = delete;
  virtual ~Workbook() = default;

  /// Hidden sheets come last.
  [[nodiscard]] virtual std::vector<std::string> sheet_names() const = 0;

  /// Row 1 is line 1, and tabs separate the cells. A number is as stored, whatever format shows
  /// it, but a date or a time becomes a stamp. Throws InputError.
  virtual std::string sheet_text(int sheet) = 0;
};

/// The bytes must outlive the workbook. Throws InputError.
std::unique_ptr<Workbook> open_workbook(std::string_view bytes, const std::string& path);

}  // namespace peddpc::tools
