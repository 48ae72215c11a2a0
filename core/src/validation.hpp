// Every rule on what a user may pass to a controller. Each check reads only its arguments.
#pragma once

#include <cmath>

#include "peddpc/detail/region.hpp"
#include "peddpc/detail/sizes.hpp"
#include "peddpc/error.hpp"
#include "peddpc/settings.hpp"
#include "peddpc/span.hpp"

/// An error whose message starts with the field's name.
#define PEDDPC_REFUSE(field, rule) (Error{field, field " " rule})

namespace peddpc::detail {

/// Finite, and small enough for weighted sums of its square to be finite too.
template <class T>
bool usable(T value) {
  return std::abs(value) <= static_cast<T>(sizeof(T) == sizeof(double) ? 1e100 : 1e12);
}

template <class T>
RegionView<T> input_region(const Dimensions& d, const BasicSettings<T>& s) {
  return {d.inputs,    d.input_faces,    s.input_min,
          s.input_max, s.input_polytope, s.input_polytope_max};
}

template <class T>
RegionView<T> output_region(const Dimensions& d, const BasicSettings<T>& s) {
  return {d.outputs,    d.output_faces,    s.output_min,
          s.output_max, s.output_polytope, s.output_polytope_max};
}

template <class T>
struct Validation {
  using Values = Span<const T>;
  using Matrix = MatrixSpan<const T>;

  static Error settings(const Sizes& sizes, const BasicSettings<T>& settings);
  static Error input_bounds(const RegionView<T>& u, Values scales, T epsilon);
  static Error output_bounds(const Sizes& sizes, const RegionView<T>& y, Values margins);

  /// A reference that a user gives, whose `inputs` may have no columns.
  static Error reference(const Sizes& sizes, Matrix inputs, Matrix outputs);
  /// Only a plan that must end at the setpoint needs it within 𝕌 and 𝕐.
  static Error reference_within(const Sizes& sizes, Matrix inputs, Matrix outputs,
                                const RegionView<T>& allowed_inputs,
                                const RegionView<T>& allowed_outputs);
  static Error recording(const Sizes& sizes, Matrix inputs, Matrix measured);
};

}  // namespace peddpc::detail
