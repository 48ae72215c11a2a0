// Every rule on what a user may pass to a controller. Each check reads only its arguments.
#pragma once

#include <cmath>

#include "peddpc/error.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/shape.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

/// Finite, and small enough for weighted sums of its square to be finite too.
template <class T>
bool usable(T value) {
  return std::abs(value) <= static_cast<T>(sizeof(T) == sizeof(double) ? 1e100 : 1e12);
}

template <class T>
struct Bounds {
  Span<const T> min;
  Span<const T> max;
};

template <class T>
struct Validation {
  using Values = Span<const T>;

  static Error settings(const Dimensions& d, const BasicSettings<T>& settings);
  /// The setpoint is empty if there is none yet.
  static Error input_bounds(const Dimensions& d, Bounds<T> bounds, T epsilon, Values setpoint);
  static Error output_bounds(const Dimensions& d, Bounds<T> bounds, Values setpoint);
  static Error setpoint(const Dimensions& d, Values input, Values output, Bounds<T> inputs,
                        Bounds<T> outputs);
  static Error recording(const Dimensions& d, MatrixSpan<const T> inputs,
                         MatrixSpan<const T> outputs);
};

}  // namespace peddpc::detail
