// The space that the search moves in: a unit cube, each point of which is a valid controller.
#pragma once

#include <array>

#include "tune/problem.hpp"

namespace peddpc::tools {

inline constexpr int kMaxTunedOrder = 24;

/// Each from 0 to 1, for a setting's least to its greatest value on a logarithmic scale. One beyond
/// that counts as the nearer end.
using Knobs = std::array<double, 9>;

/// Shrinks the sizes to fit the problem's window and memory, as far as they can shrink.
ControllerConfig config_at(const TuningProblem& problem, const Knobs& knobs);

}  // namespace peddpc::tools
