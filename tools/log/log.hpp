// A recording of a plant's inputs and outputs, read from a file as its owner saved it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/arrays.hpp"
#include "io/text_file.hpp"

namespace peddpc::tools {

inline constexpr std::size_t kMaxLogBytes = 400 * kMegabyte;
inline constexpr int kMaxLogLines = 10'000'000;

struct LogChannel {
  std::string name;  ///< The user's text: escape it for wherever it goes.
  Vector values;     ///< Glitches too. NaN where there is no number.
};

struct Log {
  std::string path;  ///< Several are joined by " + ".
  std::vector<LogChannel> inputs;
  std::vector<LogChannel> outputs;
  /// For each sample, the line of the latest reading of an output, or its row in a sheet or a
  /// vector.
  std::vector<int> lines;
  /// How many good samples in a row end with each one: 0 for one with a missing value or a glitch,
  /// or within a gap, and 1 for the first after that or after a seam.
  std::vector<int> streak;
  std::optional<double> sample_time;  ///< In seconds.
  std::string sample_time_source;     ///< Such as `from "Time"`.
  bool resampled = false;             ///< The samples are not simply the rows.
  /// Where the user says the inputs stood before the first sample. It may be empty.
  Vector inputs_before;
  std::vector<std::string> warnings;

  [[nodiscard]] int samples() const { return count(lines); }
  /// Good sample k does not follow the good one before it: the time between them is very long,
  /// or is not known.
  [[nodiscard]] bool follows_gap(int k) const {
    return k > 0 && streak[k] == 1 && streak[k - 1] > 0;
  }
};

struct LogSource {
  std::string path;
  std::string inputs;  ///< Comma-separated names, or numbers counted from 1.
  std::string outputs;
  std::optional<std::string> time{};   ///< By default the time column is looked for.
  char decimal = 0;                    ///< '.' or ',', for a column that does not settle it.
  std::optional<std::string> sheet{};  ///< Of a workbook. By default the first with those columns.
  std::vector<std::string> more_paths{};  ///< Files with other columns, or with more rows of these.
  std::optional<double> grid{};  ///< The seconds between samples, in place of the log's own.

  /// The inputs and the outputs as one list, which is empty if they are.
  [[nodiscard]] std::string wanted() const { return inputs.empty() ? "" : inputs + ',' + outputs; }
};

/// Takes time and memory in proportion to the file. Throws InputError.
Log read_log(const LogSource& source);

/// As `read_log`, from the file's decoded text.
Log parse_log(std::string_view text, const LogSource& source);

/// One sample of the channels.
Vector sample_of(const std::vector<LogChannel>& channels, int k);

}  // namespace peddpc::tools
