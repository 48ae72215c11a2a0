// From a log to a controller file, or to the reason why there is none.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "identify/assessment.hpp"
#include "io/json.hpp"
#include "tune/score.hpp"

namespace peddpc::tools {

struct TuningAttempt {
  std::string refusal;  ///< Empty if there is a file.
  std::string file{};
  std::string summary{};
  Json json{};
  std::vector<std::string> warnings{};
  std::optional<Scenario> trial{};  ///< One of the best tuning's, if it got as far as trials.
  PlantModel model{};
};

/// `log` has one sample for `thinning` rows of its file. The assessment is of `log`, and is usable.
TuningAttempt attempt_window(const Log& log, int thinning, const Assessment& assessment,
                             const PlantEstimate& plant, const TuningGoal& goal);

TuningAttempt attempt_auto(const Log& log, const Assessment& assessment, const PlantEstimate& plant,
                           const TuningGoal& goal);

}  // namespace peddpc::tools
