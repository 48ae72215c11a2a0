// Whether a log is good enough to control from: all that `check` finds, apart from its printing.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "identify/estimate.hpp"
#include "identify/excitation.hpp"
#include "identify/feedback.hpp"
#include "identify/recording.hpp"
#include "identify/step_test.hpp"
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
  /// Present if the inputs make only a few moves, and the plant is the lags that fit them.
  std::optional<StepTest> step_test;
  /// The objection that is left for the window method, and for `load`, where a step test lifts it.
  std::string too_plain;
  std::vector<std::string> warnings;  ///< The log's, then those of the analysis.

  [[nodiscard]] bool usable() const { return objection.empty(); }
};

Assessment assess(const Log& log);

/// The same if the log is a step test that gives a model. It is quick to find that it is none.
std::optional<Assessment> assess_step_test(const Log& log);

}  // namespace peddpc::tools
