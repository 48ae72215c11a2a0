// The paper's measure of excitation: the condition number of the inputs' Hankel matrix.
#pragma once

#include <span>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// Of the Hankel matrix of this depth over the `window` samples before `end`. `inputs` has a row
/// for each channel. It is infinite if the matrix loses rank, and beyond 1e16 or so means only
/// that. It is NaN if it would take over a second or so.
double hankel_condition(std::span<const Vector> inputs, int end, int window, int depth);

}  // namespace peddpc::tools
