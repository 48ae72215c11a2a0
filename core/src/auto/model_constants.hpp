// Every constant by which the auto method describes its plant, and starts from a description.
//
// A misfit is the weighted RMS of what a path misses of a step response, over that of the response.
#pragma once

#include "auto/start_constants.hpp"

namespace peddpc::detail {

// ---- From a step response to a path

/// The square of a response's k-th tick has the weight 1 / (k + this). Each factor in time then
/// counts alike, so a short dead time shows beside a long lag.
template <class T>
constexpr T kEarlyTicks = static_cast<T>(4);
/// A lag of this many ticks stands for an integrator, and float still holds its rate. One of more
/// than the second number cannot be told from that in a closed loop's data.
template <class T>
constexpr T kEndlessLag = static_cast<T>(1e4);
template <class T>
constexpr T kIntegratingLag = static_cast<T>(1000);
/// A second lag must make the squared misfit this many times smaller. Noise alone gives up to 1.3,
/// and would pass a part of the dead time off as one.
template <class T>
constexpr T kWorthSecondLag = static_cast<T>(2);
/// Beyond this misfit the form does not describe the plant.
template <class T>
constexpr T kPoorFit = static_cast<T>(0.05);
/// A response is unstable if its last third is this many times steeper than any before, and goes
/// this part of its peak. A poorly fitted one is resonant if it falls back by that much, and then
/// rises by this part of the fall.
template <class T>
constexpr T kSteepening = static_cast<T>(1.2);
template <class T>
constexpr T kSwing = static_cast<T>(0.25);

// ---- Several inputs

/// A path with less than this part of the effect of its output's strongest sets no time scale, and
/// is too uncertain to be called unstable or resonant.
template <class T>
constexpr T kWeakPath = static_cast<T>(0.125);

}  // namespace peddpc::detail
