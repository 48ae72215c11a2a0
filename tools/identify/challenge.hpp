// A general model has little to go on if the inputs make only a handful of steps. Nor is a relay
// that switches regularly much more than a sine, and a whole period may pass for dead time.
#pragma once

#include <optional>

#include "identify/step_test.hpp"

namespace peddpc::tools {

/// For such a log, the lags that fit it, if they differ from the general model and yet simulate the
/// log as well. The recording is of `log`.
std::optional<StepTest> challenge_with_lags(const Log& log, Recording& recording,
                                            const Feedback& feedback, const PlantEstimate& general);

}  // namespace peddpc::tools
