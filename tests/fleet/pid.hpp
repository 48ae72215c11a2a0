// The yardstick: a PID that is tuned with hindsight, on the very day on which it is judged.
#pragma once

#include "day.hpp"
#include "loop.hpp"
#include "score.hpp"

namespace peddpc::fleet {

/// It takes some 400 runs of the day. `trace` may be null.
Score score_tuned_pid(const Loop& loop, const Day& day, Trace* trace);

}  // namespace peddpc::fleet
