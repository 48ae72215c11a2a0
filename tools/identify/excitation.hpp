// How rich the inputs of a recording are.
#pragma once

#include <cstdint>

#include "identify/recording.hpp"

namespace peddpc::tools {

/// Why the inputs are too poor to learn from, whatever their rank says: one step has full rank in a
/// long log, and so has a sine once it is rounded.
enum class InputFlaw : std::uint8_t { none, constant, single_step, one_sine, follows_others };

struct LogExcitation {
  /// The greatest depth at which the inputs' Hankel matrix has full row rank, with each row at
  /// least 1e-5 deviations from the span of those above it. A step counts as 1 and a sine as 2.
  int order = 0;
  bool at_least = false;  ///< Greater depths were not tried.
  InputFlaw flaw = InputFlaw::none;
  int flawed_input = 0;
};

/// Whether the input is one sine in the middle half of the time in which it moves.
bool is_sine_burst(const Vector& input);

/// Only the flaw of the first input that has one, with the order that it allows.
LogExcitation input_flaw(const Recording& recording);

LogExcitation excitation_of(const Recording& recording);

}  // namespace peddpc::tools
