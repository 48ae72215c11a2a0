// The rules on a user's values that hold for both methods.
#include <array>

#include "api/rules.hpp"

namespace peddpc::detail {
namespace {

template <class T>
bool all_are(Kind kind, Span<const T> values) {
  return how_many(kind, values) == values.size();
}

template <class T>
constexpr std::array<ArrayRule<T>, 17> kSharedRules = {
    PEDDPC_WEIGHT(output_weight, outputs),
    PEDDPC_WEIGHT(move_weight, inputs),
    PEDDPC_RULE(input_polytope, input_faces, inputs, finite,
                "must be finite, input_faces x inputs"),
    PEDDPC_RULE(output_polytope, output_faces, outputs, finite,
                "must be finite, output_faces x outputs"),
    PEDDPC_EACH(input_polytope_max, input_faces, bound, "number for each face"),
    PEDDPC_EACH(output_polytope_max, output_faces, bound, "number for each face"),
    PEDDPC_EACH(input_rate_max, inputs, positive_bound, "positive number for each input"),
    PEDDPC_EACH(output_margin, outputs, not_negative, "number for each output, not negative"),
    PEDDPC_EACH(output_scale, outputs, positive, "positive number for each output"),
    PEDDPC_EACH(disturbance_scale, disturbances, positive, "positive number for each disturbance"),
    PEDDPC_EACH(sensor_min, measured, bound, "number for each measured channel"),
    PEDDPC_EACH(sensor_max, measured, bound, "number for each measured channel"),
    PEDDPC_EACH(trip_min, outputs, bound, "number for each output"),
    PEDDPC_EACH(trip_max, outputs, bound, "number for each output"),
    PEDDPC_EACH(saturation_margin, outputs, not_negative, "number for each output, not negative"),
    PEDDPC_EACH(safe_input, inputs, bound, "number for each input"),
    PEDDPC_EACH(output_period, outputs, not_negative, "number for each output, not negative"),
};

template <class T>
struct CountRule {
  int BasicSettings<T>::*field;
  Error error;
};

#define PEDDPC_COUNT(name)                                                \
  CountRule<T> {                                                          \
    &BasicSettings<T>::name, PEDDPC_REFUSE(#name, "must not be negative") \
  }
template <class T>
constexpr std::array<CountRule<T>, 4> kCounts = {
    PEDDPC_COUNT(iteration_limit), PEDDPC_COUNT(blind_limit), PEDDPC_COUNT(priming_limit),
    PEDDPC_COUNT(saturation_limit)};
#undef PEDDPC_COUNT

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
bool all_within(MatrixSpan<const T> points, const RegionView<T>& region) {
  for (int k = 0; k < points.cols(); ++k) {
    if (!region.contains(points.col(k).data())) return false;
  }
  return true;
}

}  // namespace

template <class T>
T definiteness(Span<const T> weight, int channels) {
  const T rounding = 64 * kEpsilon<T> * largest_magnitude(weight.data(), weight.size());
  std::array<T, packed_size(kMaxChannels)> packed;
  diagonalise_weight<T>(weight, channels, packed.data(), nullptr);
  T least = kInfinity<T>;
  for (int i = 0; i < channels; ++i) {
    if (weight_entry(weight, channels, i, i) < 0) return -kInfinity<T>;
    least = std::min(least, packed[packed_index(i, i)]);
    for (int j = 0; j < i; ++j) {
      const T skew = weight_entry(weight, channels, i, j) - weight_entry(weight, channels, j, i);
      if (std::abs(skew) > rounding) return -kInfinity<T>;
    }
  }
  return rounding > 0 ? least / rounding : 0;
}

template <class T>
bool is_array(Kind kind, Span<const T> values, int count) {
  if (count == 0) return values.size() <= 1;
  const bool weight = kind == Kind::weight;
  const int size = values.size();
  return values.data() != nullptr &&
         (size == 1 || size == count || (weight && size == count * count)) &&
         all_are(kind, values) && (!weight || definiteness(values, count) >= -1);
}

template <class T>
bool all_usable(MatrixSpan<const T> matrix, int first) {
  for (int k = first; k < matrix.cols(); ++k) {
    if (matrix.col(0).data() == nullptr || !all_are(Kind::finite, matrix.col(k))) return false;
  }
  return true;
}

template <class T>
Error Validation<T>::shared_settings(const Sizes& sizes, const BasicSettings<T>& s) {
  if (auto error = check_arrays<T>(kSharedRules<T>, sizes, s)) return error;
  for (const auto& [field, error] : kCounts<T>) {
    if (s.*field < 0) return error;
  }
  if (!sizes.rate_limits && any_finite(s.input_rate_max)) {
    return PEDDPC_REFUSE("input_rate_max", "needs a shape with RateLimits");
  }
  if (auto error = input_bounds(input_region(sizes, s), s.input_scale, s.epsilon)) return error;
  if (auto error = output_bounds(sizes, output_region(sizes, s), s.output_margin)) return error;
  if (!has_room(s.sensor_min, s.sensor_max, sizes.measured)) {
    return PEDDPC_REFUSE("sensor_min", "must be below sensor_max");
  }
  if (!has_room(s.trip_min, s.trip_max, sizes.outputs)) {
    return PEDDPC_REFUSE("trip_min", "must be below trip_max");
  }
  return {};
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
    return PEDDPC_REFUSE("epsilon", "must be at most half of each input's scaled range");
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
Error Validation<T>::reference(const Sizes& sizes, int most_ticks, Matrix inputs, Matrix outputs) {
  if (outputs.cols() < 1 || outputs.cols() > most_ticks || inputs.cols() < 0 ||
      inputs.cols() > most_ticks) {
    return PEDDPC_REFUSE("reference", "must have 1 to horizon * stride columns");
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

// Member by member, since the others are defined beside each method's rules.
#define PEDDPC_INSTANTIATE(T)                                                              \
  template T definiteness(Span<const T>, int);                                             \
  template bool is_array(Kind, Span<const T>, int);                                        \
  template bool all_usable(MatrixSpan<const T>, int);                                      \
  template Error Validation<T>::shared_settings(const Sizes&, const BasicSettings<T>&);    \
  template Error Validation<T>::input_bounds(const RegionView<T>&, Values, T);             \
  template Error Validation<T>::output_bounds(const Sizes&, const RegionView<T>&, Values); \
  template Error Validation<T>::reference(const Sizes&, int, Matrix, Matrix);              \
  template Error Validation<T>::reference_within(const Sizes&, Matrix, Matrix,             \
                                                 const RegionView<T>&, const RegionView<T>&)
PEDDPC_INSTANTIATE(double);
PEDDPC_INSTANTIATE(float);
#undef PEDDPC_INSTANTIATE

}  // namespace peddpc::detail
