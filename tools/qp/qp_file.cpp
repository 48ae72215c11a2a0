#include "qp/qp_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <string_view>
#include <utility>

#include "io/input_error.hpp"
#include "io/text_file.hpp"
#include "io/wording.hpp"
#include "peddpc/qp.hpp"

namespace peddpc::tools {
namespace {

constexpr std::size_t kMaxQpFileBytes = 256 * kMegabyte;

/// The numbers of a file, in turn. Blanks separate them, and # starts a comment.
class NumberStream {
 public:
  explicit NumberStream(std::string path)
      : path_(std::move(path)), text_(read_text_file(path_, kMaxQpFileBytes)) {}

  int size(const char* part, int least, int most) {
    const double value = list(part, 1).front();
    if (value != std::floor(value) || value < least || value > most) {
      fail(
          fmt::format("{} must be a whole number from {} to {}, not {}", part, least, most, value));
    }
    return static_cast<int>(value);
  }

  /// Grows with what it reads, so that a false size in a small file costs no memory.
  Vector list(const char* part, int length) {
    Vector values;
    while (count(values) < length) {
      const std::string_view word = next_word();
      if (word.empty()) {
        fail(
            fmt::format("the file ends after {} of the {} in {}; it must hold n, m, P, q, A, "
                        "lower, upper, lb and ub",
                        values.size(), plural(length, "number"), part));
      }
      char* end = nullptr;
      values.push_back(std::strtod(word.data(), &end));
      if (end != word.data() + word.size()) {
        fail(
            fmt::format("\"{}\" in {} is not a number; write numbers such as -1.5e3 or inf, "
                        "with spaces between them",
                        excerpt(word), part));
      }
    }
    return values;
  }

  /// Reads row by row, and returns column by column.
  Vector matrix(const char* part, int rows, int cols) {
    const Vector by_rows = list(part, rows * cols);
    Vector by_cols(by_rows.size());
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < cols; ++j) by_cols[j * rows + i] = by_rows[i * cols + j];
    }
    return by_cols;
  }

  void expect_end() {
    const std::string_view word = next_word();
    if (!word.empty()) {
      fail(fmt::format("\"{}\" comes after the end of ub; check n and m", excerpt(word)));
    }
  }

 private:
  std::string_view next_word() {
    std::size_t start = text_.find_first_not_of(" \t\n", end_);
    while (start != std::string::npos && text_[start] == '#') {
      start = text_.find_first_not_of(" \t\n", text_.find('\n', start));
    }
    if (start == std::string::npos) return {};
    end_ = std::min(text_.find_first_of(" \t\n#", start), text_.size());
    return std::string_view(text_).substr(start, end_ - start);
  }

  [[noreturn]] void fail(const std::string& problem) const {
    const auto line = 1 + std::count(text_.data(), text_.data() + end_, '\n');
    throw InputError(fmt::format("{}:{}", path_, line), problem);
  }

  std::string path_;
  std::string text_;
  std::size_t end_ = 0;  ///< Of the last word read.
};

}  // namespace

QpFile read_qp_file(const std::string& path) {
  NumberStream numbers(path);
  const int n = numbers.size("n (the variables)", 1, DynamicQpSolver<>::kMaxVariables);
  const int m = numbers.size("m (the rows)", 0, DynamicQpSolver<>::kMaxRows);
  QpFile file;
  file.hessian = numbers.matrix("P", n, n);
  file.gradient = numbers.list("q", n);
  file.rows = numbers.matrix("A", m, n);
  file.row_lower = numbers.list("lower", m);
  file.row_upper = numbers.list("upper", m);
  file.lower = numbers.list("lb", n);
  file.upper = numbers.list("ub", n);
  numbers.expect_end();
  return file;
}

QpSolution solve(const QpFile& file) {
  const int n = count(file.gradient);
  const int m = count(file.row_lower);
  std::vector<std::byte> memory(DynamicQpSolver<>::memory_bytes(n, m));
  DynamicQpSolver<> solver;
  if (const Error error = solver.configure(n, m, memory.data(), memory.size())) {
    throw InputError(error.field(), error.message());
  }
  const QpResult<> result = solver.solve({{file.hessian.data(), n, n},
                                          file.gradient,
                                          {file.rows.data(), m, n},
                                          file.row_lower,
                                          file.row_upper,
                                          file.lower,
                                          file.upper});
  const auto own = [](Span<const double> values) { return Vector(values.begin(), values.end()); };
  return {result.status,
          own(result.x),
          own(result.row_multipliers),
          own(result.bound_multipliers),
          result.x.size() > 0 ? result.objective : std::numeric_limits<double>::quiet_NaN(),
          result.iterations};
}

}  // namespace peddpc::tools
