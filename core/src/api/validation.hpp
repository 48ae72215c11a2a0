// Every rule on what a user may pass to a controller. Each check reads only its arguments.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"
#include "peddpc/detail/window/sizes.hpp"
#include "signals/arrays.hpp"
#include "signals/usable.hpp"

namespace peddpc::detail {

inline constexpr Error kNotConfigured = PEDDPC_REFUSE("controller", "must be configured first");

template <class T>
struct Validation {
  using Values = Span<const T>;
  using Matrix = MatrixSpan<const T>;

  static Error settings(const WindowSizes& sizes, const BasicSettings<T>& settings);
  static Error settings(const AutoSizes& sizes, const BasicSettings<T>& settings);
  static Error shared_settings(const Sizes& sizes, const BasicSettings<T>& settings);
  static Error input_bounds(const RegionView<T>& u, Values scales, T epsilon);
  static Error output_bounds(const Sizes& sizes, const RegionView<T>& y, Values margins);

  /// A reference that a user gives, whose `inputs` may have no columns.
  static Error reference(const Sizes& sizes, int most_ticks, Matrix inputs, Matrix outputs);
  /// Only a plan that must end at the setpoint needs it within 𝕌 and 𝕐.
  static Error reference_within(const Sizes& sizes, Matrix inputs, Matrix outputs,
                                const RegionView<T>& allowed_inputs,
                                const RegionView<T>& allowed_outputs);
  static Error recording(const WindowSizes& sizes, Matrix inputs, Matrix measured);
  static Error recording(const AutoSizes& sizes, Matrix inputs, Matrix measured);
};

}  // namespace peddpc::detail
