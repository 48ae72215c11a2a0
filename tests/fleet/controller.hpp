// The auto method on a loop, with only what a user can tell it.
#pragma once

#include <functional>
#include <optional>

#include "day.hpp"
#include "loop.hpp"
#include "peddpc/model.hpp"

namespace peddpc::fleet {

using Model = BasicModel<double>;

/// The user reads a state of 0 as `kZero`, and one of 1 as `kSpan` away from that.
inline constexpr double kZero = 20;
inline constexpr double kSpan = 100;

/// How the user runs the controller.
struct Usage {
  bool in_float = false;
  /// It is called this many times as often on the same plant, which should not matter.
  int faster = 1;
  /// It gets `Loop::advised_stride` in place of the default.
  bool advised_stride = false;
  /// It gets a `blind_limit` of 5 ticks and a `saturation_limit` of one period.
  bool guarded = false;
  /// It starts from this, unless it refuses to.
  std::optional<Model> model;
};

/// What the controller has said of the loop, at any time so far.
struct Alarms {
  bool flagged = false;  ///< Its health was not ok.
  bool tripped = false;
};

/// Takes the input that was applied, the reading and the setpoint, and returns the next input.
using Control = std::function<double(double, double, double)>;

/// A new controller, which `alarms` must outlive. It throws if it refuses a call.
Control make_control(const Loop& loop, const Usage& usage, Alarms& alarms);

/// What a controller has learned by the end of a day.
Model model_after(const Loop& loop, const Day& day, const Usage& usage);

}  // namespace peddpc::fleet
