// On-off control, as by a thermostat. No linear regression shows it.
#pragma once

#include "identify/recording.hpp"

namespace peddpc::tools {

/// Whether it is mostly at its least or at its greatest.
bool has_two_levels(const Vector& input);

/// Whether an input switches just when an output, `lag` samples before, passes a threshold.
bool has_relay(const Recording& recording, int lag);

}  // namespace peddpc::tools
