// The numbers that a controller can work with, and how it refuses what it cannot.
#pragma once

#include <cmath>

#include "peddpc/error.hpp"

/// An error whose message starts with the field's name.
#define PEDDPC_REFUSE(field, rule) (Error{field, field " " rule})

namespace peddpc::detail {

/// Small enough for weighted sums of its square to be finite.
template <class T>
constexpr T kLargest = static_cast<T>(sizeof(T) == sizeof(double) ? 1e100L : 1e12L);

template <class T>
bool usable(T value) {
  return std::abs(value) <= kLargest<T>;
}

/// A plain loop, since that of std::all_of is unrolled.
template <class T>
bool each_usable(const T* values, int count) {
  int i = 0;
  while (i < count && usable(values[i])) ++i;
  return i == count;
}

}  // namespace peddpc::detail
