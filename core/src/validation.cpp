#include "validation.hpp"

#include <array>

#include "arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// What each number of an array must be. A bound may also be infinite.
enum class Kind : std::uint8_t { finite, positive, not_negative, bound, positive_bound, weight };

template <class T>
bool positive(T value) {
  return value > 0 && usable(value) && usable(1 / value);
}

template <class T>
bool is(Kind kind, T value) {
  switch (kind) {
    case Kind::positive: return positive(value);
    case Kind::not_negative: return value >= 0 && usable(value);
    case Kind::bound: return std::isinf(value) || usable(value);
    case Kind::positive_bound: return value == kInfinity<T> || positive(value);
    default: return usable(value);
  }
}

template <class T>
bool all_are(Kind kind, Span<const T> values) {
  return std::none_of(values.begin(), values.end(), [kind](T value) { return !is(kind, value); });
}

template <class T>
bool is_semidefinite(Span<const T> weight, int channels) {
  const T rounding = 64 * kEpsilon<T> * largest_magnitude(weight.data(), weight.size());
  std::array<T, packed_size(kMaxChannels)> packed;
  diagonalise_weight<T>(weight, channels, packed.data(), nullptr);
  for (int i = 0; i < channels; ++i) {
    if (packed[packed_index(i, i)] < -rounding || weight_entry(weight, channels, i, i) < 0) {
      return false;
    }
    for (int j = 0; j < i; ++j) {
      const T skew = weight_entry(weight, channels, i, j) - weight_entry(weight, channels, j, i);
      if (std::abs(skew) > rounding) return false;
    }
  }
  return true;
}

/// One number for all, one for each of `count`, or for a weight also a whole matrix.
template <class T>
bool is_array(Kind kind, Span<const T> values, int count) {
  if (count == 0) return values.size() <= 1;
  const bool weight = kind == Kind::weight;
  const int size = values.size();
  return values.data() != nullptr &&
         (size == 1 || size == count || (weight && size == count * count)) &&
         all_are(kind, values) && (!weight || is_semidefinite(values, count));
}

template <class T>
struct ArrayRule {
  Span<const T> BasicSettings<T>::*field;
  Extent rows;
  Extent cols;
  Kind kind;
  Error error;
};

#define PEDDPC_RULE(name, rows, cols, kind, rule)                                               \
  ArrayRule<T> {                                                                                \
    &BasicSettings<T>::name, Extent::rows, Extent::cols, Kind::kind, PEDDPC_REFUSE(#name, rule) \
  }
#define PEDDPC_WEIGHT(name, rows)      \
  PEDDPC_RULE(name, rows, one, weight, \
              "must be finite, symmetric and positive semidefinite, a row a channel")
#define PEDDPC_EACH(name, rows, kind, what) PEDDPC_RULE(name, rows, one, kind, "needs a " what)

template <class T>
constexpr std::array<ArrayRule<T>, 19> kArrayRules = {
    PEDDPC_WEIGHT(output_weight, outputs),
    PEDDPC_WEIGHT(input_weight, inputs),
    PEDDPC_WEIGHT(move_weight, inputs),
    PEDDPC_RULE(input_polytope, input_faces, inputs, finite,
                "must be finite, input_faces x inputs"),
    PEDDPC_RULE(output_polytope, output_faces, outputs, finite,
                "must be finite, output_faces x outputs"),
    PEDDPC_EACH(input_polytope_max, input_faces, bound, "number for each face"),
    PEDDPC_EACH(output_polytope_max, output_faces, bound, "number for each face"),
    PEDDPC_EACH(input_rate_max, inputs, positive_bound, "positive number for each input"),
    PEDDPC_EACH(output_margin, outputs, not_negative, "number for each output, not negative"),
    PEDDPC_EACH(priming_min, inputs, bound, "number for each input"),
    PEDDPC_EACH(priming_max, inputs, bound, "number for each input"),
    PEDDPC_EACH(input_scale, inputs, positive, "positive number for each input"),
    PEDDPC_EACH(input_offset, inputs, finite, "finite number for each input"),
    PEDDPC_EACH(output_scale, outputs, positive, "positive number for each output"),
    PEDDPC_EACH(output_offset, outputs, finite, "finite number for each output"),
    PEDDPC_EACH(disturbance_scale, disturbances, positive, "positive number for each disturbance"),
    PEDDPC_EACH(disturbance_offset, disturbances, finite, "finite number for each disturbance"),
    PEDDPC_EACH(sensor_min, measured, bound, "number for each measured channel"),
    PEDDPC_EACH(sensor_max, measured, bound, "number for each measured channel"),
};

template <class T>
bool any_finite(Span<const T> values) {
  return std::any_of(values.begin(), values.end(), usable<T>);
}

template <class T>
bool is_zero(Span<const T> values) {
  return first_nonzero(values.data(), values.size()) == values.size();
}

/// Whether each range is wider than nothing, and at least as wide as factor × widths.
template <class T>
bool has_room(Span<const T> min, Span<const T> max, int channels, T factor = 0,
              Span<const T> widths = {}) {
  for (int i = 0; i < channels; ++i) {
    const T room = channel(max, i) - channel(min, i);
    if (!(room > 0) || (factor > 0 && room < factor * channel(widths, i))) return false;
  }
  return true;
}

template <class T>
bool all_usable(MatrixSpan<const T> matrix, int first = 0) {
  for (int k = first; k < matrix.cols(); ++k) {
    if (matrix.col(0).data() == nullptr || !all_are(Kind::finite, matrix.col(k))) return false;
  }
  return true;
}

template <class T>
bool all_within(MatrixSpan<const T> points, const RegionView<T>& region) {
  for (int k = 0; k < points.cols(); ++k) {
    if (!region.contains(points.col(k).data())) return false;
  }
  return true;
}

template <class T>
Error check_numbers(const BasicSettings<T>& s) {
  if (!positive(s.lambda_alpha))
    return PEDDPC_REFUSE("lambda_alpha", "must be positive and finite");
  if (!positive(s.lambda_sigma))
    return PEDDPC_REFUSE("lambda_sigma", "must be positive and finite");
  if (!is(Kind::not_negative, s.terminal_weight)) {
    return PEDDPC_REFUSE("terminal_weight", "must be finite and not negative");
  }
  if (!is(Kind::not_negative, s.epsilon)) {
    return PEDDPC_REFUSE("epsilon", "must be finite and not negative");
  }
  if (!(s.excitation_level > 0)) return PEDDPC_REFUSE("excitation_level", "must be positive");
  if (s.data > Data::fixed) return PEDDPC_REFUSE("data", "must be sliding or fixed");
  if (s.iteration_limit < 0) return PEDDPC_REFUSE("iteration_limit", "must not be negative");
  return {};
}

/// A setting for which the shape has no rows would be ignored in silence.
template <class T>
Error check_features(const Sizes& sizes, const BasicSettings<T>& s) {
  if (sizes.incremental && !is_zero(s.input_weight)) {
    return PEDDPC_REFUSE("input_weight", "must be 0 in the incremental form: use move_weight");
  }
  if (sizes.weighted_move_ticks == 0 && !is_zero(s.move_weight)) {
    return PEDDPC_REFUSE("move_weight", "needs a shape with MoveWeight or Incremental");
  }
  if (!sizes.rate_limits && any_finite(s.input_rate_max)) {
    return PEDDPC_REFUSE("input_rate_max", "needs a shape with RateLimits");
  }
  return {};
}

template <class T>
Error check_priming(const Sizes& sizes, const BasicSettings<T>& s) {
  std::array<T, kMaxChannels> middle;
  for (int i = 0; i < sizes.inputs; ++i) {
    const T min = std::max(channel(s.priming_min, i), channel(s.input_min, i));
    const T max = std::min(channel(s.priming_max, i), channel(s.input_max, i));
    if (!usable(min)) return PEDDPC_REFUSE("priming_min", "must be finite where input_min is not");
    if (!usable(max)) return PEDDPC_REFUSE("priming_max", "must be finite where input_max is not");
    if (!positive(max - min)) {
      return PEDDPC_REFUSE("priming_min", "must be below priming_max, within the input bounds");
    }
    if (s.epsilon * channel(s.input_scale, i) > channel(s.input_rate_max, i)) {
      return PEDDPC_REFUSE("epsilon", "must be at most input_rate_max, after scaling");
    }
    middle[i] = min + (max - min) / 2;
  }
  // This also shows that 𝕌 is not empty.
  if (!input_region(sizes, s).contains(middle.data())) {
    return PEDDPC_REFUSE("input_polytope", "must contain the middle of the priming range");
  }
  return {};
}

}  // namespace

template <class T>
Error Validation<T>::settings(const Sizes& sizes, const BasicSettings<T>& s) {
  for (const ArrayRule<T>& rule : kArrayRules<T>) {
    const int count = size_of(rule.rows, sizes) * size_of(rule.cols, sizes);
    if (!is_array(rule.kind, s.*rule.field, count)) return rule.error;
  }
  if (auto error = check_numbers(s)) return error;
  if (auto error = check_features(sizes, s)) return error;
  if (auto error = input_bounds(input_region(sizes, s), s.input_scale, s.epsilon)) return error;
  if (auto error = output_bounds(sizes, output_region(sizes, s), s.output_margin)) return error;
  if (!has_room(s.sensor_min, s.sensor_max, sizes.measured)) {
    return PEDDPC_REFUSE("sensor_min", "must be below sensor_max");
  }
  return check_priming(sizes, s);
}

template <class T>
Error Validation<T>::input_bounds(const RegionView<T>& u, Values scales, T epsilon) {
  if (!is_array(Kind::bound, u.min, u.channels)) {
    return PEDDPC_REFUSE("input_min", "needs a number for each input");
  }
  if (!is_array(Kind::bound, u.max, u.channels)) {
    return PEDDPC_REFUSE("input_max", "needs a number for each input");
  }
  if (!has_room(u.min, u.max, u.channels)) {
    return PEDDPC_REFUSE("input_min", "must be below input_max");
  }
  // Then whatever the plane, the box has room for the input on one of its sides.
  if (!has_room(u.min, u.max, u.channels, 2 * epsilon, scales)) {
    return PEDDPC_REFUSE("epsilon", "must be at most half of each input's range, after scaling");
  }
  return {};
}

template <class T>
Error Validation<T>::output_bounds(const Sizes& sizes, const RegionView<T>& y, Values margins) {
  if (!is_array(Kind::bound, y.min, y.channels)) {
    return PEDDPC_REFUSE("output_min", "needs a number for each output");
  }
  if (!is_array(Kind::bound, y.max, y.channels)) {
    return PEDDPC_REFUSE("output_max", "needs a number for each output");
  }
  if (!has_room(y.min, y.max, y.channels)) {
    return PEDDPC_REFUSE("output_min", "must be below output_max");
  }
  if (!has_room(y.min, y.max, y.channels, 2 + 8 * kEpsilon<T>, margins)) {
    return PEDDPC_REFUSE("output_margin", "must be below half of each output's range");
  }
  if (!sizes.output_bounds && any_finite(y.min)) {
    return PEDDPC_REFUSE("output_min", "needs a shape with OutputBounds");
  }
  if (!sizes.output_bounds && any_finite(y.max)) {
    return PEDDPC_REFUSE("output_max", "needs a shape with OutputBounds");
  }
  if (y.faces > 0 && std::count(y.polytope_max.begin(), y.polytope_max.end(), -kInfinity<T>) > 0) {
    return PEDDPC_REFUSE("output_polytope_max", "must not be -inf");
  }
  return {};
}

template <class T>
Error Validation<T>::reference(const Sizes& sizes, Matrix inputs, Matrix outputs) {
  if (outputs.cols() < 1 || outputs.cols() > sizes.horizon || inputs.cols() < 0 ||
      inputs.cols() > sizes.horizon) {
    return PEDDPC_REFUSE("reference", "must have 1 to horizon columns");
  }
  if (outputs.rows() != sizes.outputs || !all_usable(outputs)) {
    return PEDDPC_REFUSE("output_setpoint", "needs a finite number for each output");
  }
  if (inputs.cols() == 0 && sizes.pinned) {
    return PEDDPC_REFUSE("input_setpoint",
                         "is needed, except in the incremental form or with another terminal");
  }
  if (inputs.cols() > 0 && (inputs.rows() != sizes.inputs || !all_usable(inputs))) {
    return PEDDPC_REFUSE("input_setpoint", "needs a finite number for each input");
  }
  return {};
}

template <class T>
Error Validation<T>::reference_within(const Sizes& sizes, Matrix inputs, Matrix outputs,
                                      const RegionView<T>& allowed_inputs,
                                      const RegionView<T>& allowed_outputs) {
  if (sizes.pinned && !all_within(inputs, allowed_inputs)) {
    return PEDDPC_REFUSE("input_setpoint", "must lie within the input bounds");
  }
  if (sizes.terminal == Terminal::setpoint && !all_within(outputs, allowed_outputs)) {
    return PEDDPC_REFUSE("output_setpoint", "must lie within the output bounds");
  }
  return {};
}

template <class T>
Error Validation<T>::recording(const Sizes& sizes, Matrix inputs, Matrix measured) {
  const int first = inputs.cols() - sizes.window;
  if (inputs.rows() != sizes.inputs || first < 0 || !all_usable(inputs, first)) {
    return PEDDPC_REFUSE("inputs",
                         "must be finite, with a row an input and at least window columns");
  }
  if (measured.rows() != sizes.measured || measured.cols() != inputs.cols() ||
      !all_usable(measured, first)) {
    return PEDDPC_REFUSE("measured",
                         "must be finite, with a row a channel and a column an input sample");
  }
  return {};
}

template struct Validation<double>;
template struct Validation<float>;

}  // namespace peddpc::detail
