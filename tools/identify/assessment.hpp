// Whether a log is good enough to control from: all that `check` finds, apart from its printing.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "identify/estimate.hpp"
#include "identify/excitation.hpp"
#include "identify/recording.hpp"
#include "log/log.hpp"

namespace peddpc::tools {

struct Assessment {
  Recording recording;
  LogExcitation excitation;
  std::optional<PlantEstimate> plant;  ///< Present if the log is usable, and at times if not.
  int max_horizon = 0;                 ///< The excitation order less twice the plant's, or 0.
  /// Why the log cannot be used and what to record instead. Empty if it can.
  std::string objection;
  std::vector<std::string> warnings;  ///< The log's, then those of the analysis.

  [[nodiscard]] bool usable() const { return objection.empty(); }
};

Assessment assess(const Log& log);

}  // namespace peddpc::tools
