// An ordinary day for a candidate controller, on a surrogate. It starts, and holds a setpoint until
// it has long seen nothing but its own doing. Then come a step of the setpoint and a step of the
// load, in either order, a wild reading, and a drift of the gains.
#pragma once

#include <cstdint>

#include "scenario/scenario.hpp"
#include "tune/problem.hpp"

namespace peddpc::tools {

/// The gain of each input is off by up to this factor either way, and later drifts by it.
inline constexpr double kGainSpread = 1.25;

/// The times are ticks.
struct Trial {
  Scenario scenario;
  std::shared_ptr<const Plant> calm_plant;  ///< The scenario's, without the log's disturbances.
  int start = 0;                            ///< By when control has started.
  int hold_end = 0;
  int step = 0;
  int load = 0;
  int phase = 0;   ///< How long the step and the load each have to themselves.
  int settle = 0;  ///< How long a step may take.
};

/// The trial of this number, which sets the surrogate, its gains, the setpoints and the noise. The
/// controller starts from `log`, if that is not null.
Trial make_trial(const TuningProblem& problem, const ControllerConfig& config, std::uint32_t number,
                 std::shared_ptr<const RecordedSamples> log = nullptr);

}  // namespace peddpc::tools
