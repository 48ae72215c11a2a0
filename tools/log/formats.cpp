#include "log/formats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/input_error.hpp"
#include "io/wording.hpp"
#include "log/columns.hpp"
#include "log/klipper.hpp"
#include "log/labelled_table.hpp"
#include "log/labels.hpp"
#include "log/long_table.hpp"
#include "log/mat_table.hpp"
#include "log/stamps.hpp"
#include "log/text_table.hpp"
#include "log/workbook.hpp"

namespace peddpc::tools {
namespace {

// The build defines each as true or false.
constexpr bool kReadsMat = PEDDPC_READS_MAT;
constexpr bool kReadsXlsx = PEDDPC_READS_XLSX;

[[noreturn]] void refuse_as_not_built(const std::string& path, const char* kind,
                                      const char* packages, const char* option) {
#if defined(_WIN32)
  if (std::string_view(option) == "PEDDPC_MAT")
    throw InputError(path, "is a MATLAB file, which peddpc cannot read on Windows; save it as CSV");
#endif
  throw InputError(path,
                   fmt::format("is {}, which this build of peddpc cannot read; save it as CSV, "
                               "or install {} and configure again with -D{}=ON",
                               kind, packages, option));
}

/// Some of the lines, by what they could be.
struct LineKinds {
  std::size_t stride = 1;
  int labelled = 0;  ///< Lines with labelled values that are not rows of the table.
  int rows = 0;      ///< The other way round.
  int both = 0;
};

LineKinds sample_kinds(const std::vector<Line>& lines, const Layout& layout) {
  LineKinds kinds{(lines.size() / 1000 + 1) | 1U};
  for (std::size_t i = 0; i < lines.size(); i += kinds.stride) {
    Line line = lines[i];
    const bool labelled = !labelled_values(line.text).empty();
    take_monitor_stamp(line.text);
    if (!layout.body.empty() && layout.is_row(layout.cells_of(line))) {
      ++(labelled ? kinds.both : kinds.rows);
    } else if (labelled) {
      ++kinds.labelled;
    }
  }
  return kinds;
}

/// A program's own file may be one long line, whose commas make it look like a row.
void refuse_if_sideways(const std::vector<Line>& lines, const Layout& layout,
                        const std::string& path) {
  constexpr int kMostSignals = 20;
  const int rows = count(layout.body);
  const int columns = count(layout.kinds);
  const std::string_view text = trimmed(lines.front().text);
  if (text.starts_with('{') && text.find("'timex'") != std::string::npos)
    throw InputError(path, "is a roast profile of Artisan; export it from there as CSV");
  if (rows == 0 || rows > kMostSignals || columns <= 100) return;
  const char* cause =
      text.starts_with('{') || text.starts_with('[')
          ? "it looks like JSON, or a program's own format; export the samples as CSV"
          : "each signal may have a row, or the ends of the lines may be lost; save it with a "
            "column "
            "for each signal and a line for each sample";
  throw InputError(
      path, fmt::format("reads as {} of {} columns: {}", plural(rows, "row"), columns, cause));
}

/// By its form, or because it has the chosen names and the plain table does not.
std::unique_ptr<LogTable> long_table_if_meant(const std::vector<Line>& lines,
                                              const TextTable& plain, const LineKinds& kinds,
                                              const LogSource& source) {
  const bool likely = is_long_table(plain.layout()) && kinds.labelled + kinds.both <= kinds.rows;
  if (chooses_by_number(source.wanted()) ? !likely : has_wanted(plain, source)) return {};
  auto table = read_long_table(lines, plain.layout(), source);
  if (table && !likely && !has_wanted(*table, source)) return {};
  return table;
}

/// Null if the text holds no samples.
std::unique_ptr<LogTable> find_table(std::string_view text, const LogSource& source) {
  const std::vector<Line> lines = split_lines(text, kMaxLogLines + 1);
  if (count(lines) > kMaxLogLines) {
    throw InputError(source.path, fmt::format("is over the limit of {} lines; keep the part in "
                                              "which the inputs move",
                                              kMaxLogLines));
  }
  if (auto klipper = klipper_table(lines, source)) return klipper;

  auto plain = std::make_unique<TextTable>(lines, source);
  const Layout& layout = plain->layout();
  if (!lines.empty()) refuse_if_sideways(lines, layout, source.path);
  const LineKinds kinds = sample_kinds(lines, layout);
  const std::string wanted = source.wanted();
  const bool by_name = !chooses_by_number(wanted);
  if (!layout.body.empty()) {
    if (auto by_series = long_table_if_meant(lines, *plain, kinds, source)) return by_series;
    if (by_name ? has_wanted(*plain, source) : kinds.labelled + kinds.both == 0) return plain;
    // "pwm: 217 temp: 19.99" is also a table, and so is one with a column of notes like "gain=3".
    const bool opens_with_values = is_value(layout.kinds[0]) && is_value(layout.kinds[1]);
    if (!by_name && kinds.both > kinds.labelled && (!wanted.empty() || opens_with_values))
      return plain;
  }
  auto labelled = std::make_unique<LabelledTable>(lines, source);
  const auto samples = static_cast<std::size_t>(labelled->longest());
  if (samples > kinds.rows * kinds.stride || (by_name && has_wanted(*labelled, source))) {
    if (samples > 0) return labelled;
  }
  if (layout.body.empty()) return {};
  return plain;
}

/// The sheet that was asked for, else the first with the wanted columns, else the first with any.
[[maybe_unused]] OpenLog open_sheet(Workbook& workbook, const LogSource& source) {
  const std::vector<std::string> names = workbook.sheet_names();
  std::vector<std::string> quoted;
  for (std::size_t i = 0; i < std::min<std::size_t>(names.size(), 30); ++i) {
    quoted.push_back('"' + excerpt(names[i]) + '"');
  }
  const std::string choice = fmt::format("--sheet takes one of {}", fmt::join(quoted, ", "));
  const std::string wanted = source.wanted();
  OpenLog best;
  bool named = false;
  for (int i = 0; i < count(names); ++i) {
    if (source.sheet && lower_case(*source.sheet) != lower_case(names[i])) continue;
    named = true;
    OpenLog sheet{std::make_unique<const std::string>(workbook.sheet_text(i)), {}};
    sheet.table = find_table(*sheet.text, source);
    if (!sheet.table) continue;
    if (names.size() > 1 && !source.sheet) {
      sheet.table->remark = fmt::format("This is the sheet \"{}\"; {}", excerpt(names[i]), choice);
    }
    if (wanted.empty() || has_wanted(*sheet.table, source)) {
      if (!wanted.empty() && !sheet.table->remark.empty()) {
        sheet.table->warnings.push_back(
            fmt::format("{}: read the sheet \"{}\"; {}", source.path, excerpt(names[i]), choice));
      }
      return sheet;
    }
    if (!best.table) best = std::move(sheet);
  }
  if (source.sheet && !named) {
    throw InputError(source.path,
                     fmt::format("has no sheet \"{}\"; {}", excerpt(*source.sheet), choice));
  }
  if (!best.table) refuse_as_no_table(source.path);
  return best;
}

/// Version 4 has no mark but the file's name, and opens with a small binary integer.
bool is_mat_file(std::string_view bytes, const std::string& path) {
  if (bytes.starts_with("MATLAB ") && bytes.substr(0, 20).find("MAT-file") != std::string::npos) {
    return true;
  }
  constexpr std::string_view kTwoZeros("\0\0", 2);
  return lower_case(path).ends_with(".mat") &&
         bytes.substr(0, 4).find(kTwoZeros) != std::string::npos;
}

/// A power cut leaves a run of zero bytes in a log, and a board that resets sends a few. Each run
/// becomes one character, so that only its own line is spoilt. Other files stay as they are.
void mend_zero_bytes(std::string& bytes) {
  if (bytes.find('\0') == std::string::npos) return;
  std::size_t runs = 0;
  std::size_t odd = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    runs += static_cast<std::size_t>(bytes[i] == '\0' && (i == 0 || bytes[i - 1] != '\0'));
    odd += static_cast<std::size_t>(bytes[i] > '\0' && bytes[i] < '\t');
  }
  if (100 * (runs + odd) > bytes.size()) return;
  const auto both_zero = [](char a, char b) { return a == '\0' && b == '\0'; };
  bytes.erase(std::unique(bytes.begin(), bytes.end(), both_zero), bytes.end());
  if (bytes.back() == '\0') bytes.pop_back();
  std::ranges::replace(bytes, '\0', '?');
}

}  // namespace

OpenLog open_log(const LogSource& source) {
  std::string bytes = read_bytes(source.path, kMaxLogBytes);
  if (bytes.starts_with("PK\x03\x04")) {
    if constexpr (kReadsXlsx) return open_sheet(*open_workbook(bytes, source.path), source);
    refuse_as_not_built(source.path, "a workbook", "libzip-dev and libexpat1-dev", "PEDDPC_XLSX");
  }
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(source.path,
                     "is an old .xls workbook, or has a password; save it as .xlsx "
                     "without one, or as CSV");
  }
  if (bytes.starts_with("\x1F\x8B"))
    throw InputError(source.path, "is compressed; unpack it first");
  if (source.sheet) throw InputError("--sheet", "goes only with an .xlsx workbook");
  if (is_mat_file(bytes, source.path)) {
    if constexpr (kReadsMat) {
      return {{}, std::make_unique<MatTable>(read_mat_file(bytes, source.path), source.path)};
    }
    refuse_as_not_built(source.path, "a MATLAB file", "libmatio-dev and zlib1g-dev", "PEDDPC_MAT");
  }
  mend_zero_bytes(bytes);
  OpenLog log{std::make_unique<const std::string>(decode_text(std::move(bytes), source.path)), {}};
  log.table = table_in_text(*log.text, source);
  return log;
}

std::unique_ptr<LogTable> table_in_text(std::string_view text, const LogSource& source) {
  auto table = find_table(text, source);
  if (!table) refuse_as_no_table(source.path);
  return table;
}

void refuse_as_no_table(const std::string& path) {
  throw InputError(
      path,
      "holds no table of numbers; a log has a row for each sample, and a column for "
      "each input and output, separated by commas, semicolons, tabs or spaces, or else "
      "labelled values such as \"pwm:217 temp:19.9\"");
}

}  // namespace peddpc::tools
