// The auto method on a loop, with only what a user can tell it.
#pragma once

#include "day.hpp"
#include "loop.hpp"
#include "score.hpp"

namespace peddpc::fleet {

/// How the user runs the controller.
struct Usage {
  bool in_float = false;
  /// It is called this many times as often on the same plant, which should not matter.
  int faster = 1;
  /// It gets `Loop::advised_stride` in place of the default.
  bool advised_stride = false;
};

/// `trace` may be null. Throws if the controller refuses a call.
Score score_controller(const Loop& loop, const Day& day, const Usage& usage, Trace* trace);

}  // namespace peddpc::fleet
