// A reading that wraps around, such as an angle.
#pragma once

#include <limits>

namespace peddpc::detail {

/// The whole number of periods that brings a value nearest to another. 0 if the period is 0.
template <class T>
T turns_towards(T target, T value, T period) {
  if (period == 0) return 0;
  // Adding this leaves no bits for a fraction, which rounds without the C library.
  constexpr T kWhole = T{3} / 2 / std::numeric_limits<T>::epsilon();
  return period * (((target - value) / period + kWhole) - kWhole);
}

}  // namespace peddpc::detail
