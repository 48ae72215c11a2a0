// The PI and the PID that the library's rule gives, from the model that a day has left.
#pragma once

#include "controller.hpp"

namespace peddpc::fleet {

/// Whether it follows steps over the loop's range, each with a first swing past the setpoint of at
/// most 35 % of the step, a second of at most 15 %, and in the end an RMS error of at most 10 %.
bool is_well_damped(const Loop& loop, const Usage& usage, bool derivative);

}  // namespace peddpc::fleet
