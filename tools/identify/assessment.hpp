// Whether a log is good enough to control from: all that `check` finds, apart from its printing.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "identify/estimate.hpp"
#include "identify/excitation.hpp"
#include "identify/feedback.hpp"
#include "identify/recording.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

/// In samples of the log.
struct Timing {
  int dead_time = 0;
  int rise_time = 0;                 ///< See `rise_time`.
  std::optional<int> settling_time;  ///< To within 5 %, if the plant is stable.
  /// One sample in this many is enough. It is 1 unless the log is oversampled.
  int stride = 1;
};

struct Assessment {
  /// The recording has one sample for this many of the log's, and the plant's models tick at that
  /// rate. It is 1 unless the plant is too slow to be seen otherwise.
  int thinning = 1;
  Recording recording;
  LogExcitation excitation;
  Feedback feedback;
  Timing timing;
  std::optional<PlantEstimate> plant;  ///< Present if the log is usable, and at times if not.
  int max_horizon = 0;                 ///< The excitation order less twice the plant's, or 0.
  /// Why the log cannot be used and what to record instead. Empty if it can.
  std::string objection;
  std::vector<std::string> warnings;  ///< The log's, then those of the analysis.

  [[nodiscard]] bool usable() const { return objection.empty(); }
};

Assessment assess(const Log& log);

}  // namespace peddpc::tools
