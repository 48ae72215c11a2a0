#include "validation.hpp"

#include <array>

#include "arrays.hpp"
#include "vectors.hpp"

/// The message starts with the field's name, and the two share nothing that could drift apart.
#define PEDDPC_REFUSE(field, rule) (Error{field, field " " rule})

namespace peddpc::detail {
namespace {

template <class Rule>
bool every_channel(int channels, const Rule& rule) {
  for (int i = 0; i < channels; ++i) {
    if (!rule(i)) return false;
  }
  return true;
}

template <class T>
bool fits(Span<const T> values, int channels) {
  return values.data() != nullptr && (values.size() == 1 || values.size() == channels);
}

template <class T>
bool all_usable(Span<const T> values) {
  return std::all_of(values.begin(), values.end(), usable<T>);
}

/// Infinite or usable.
template <class T>
bool is_bound(Span<const T> values, int channels) {
  return fits(values, channels) && std::all_of(values.begin(), values.end(), [](T value) {
           return std::isinf(value) || usable(value);
         });
}

template <class T>
bool ordered(Bounds<T> bounds, int channels) {
  return every_channel(channels,
                       [&](int i) { return channel(bounds.min, i) < channel(bounds.max, i); });
}

/// An empty setpoint is within any bounds.
template <class T>
bool within(Span<const T> setpoint, Bounds<T> bounds, int channels) {
  return setpoint.size() == 0 || every_channel(channels, [&](int i) {
           const T value = channel(setpoint, i);
           return channel(bounds.min, i) <= value && value <= channel(bounds.max, i);
         });
}

template <class T>
bool positive(T value) {
  return value > 0 && usable(value) && usable(1 / value);
}

template <class T>
bool is_weight(Span<const T> weight, int channels) {
  if (!(fits(weight, channels) || fits(weight, channels * channels)) || !all_usable(weight)) {
    return false;
  }
  const T rounding = 64 * kEpsilon<T> * largest_magnitude(weight.data(), weight.size());
  for (int i = 0; i < channels; ++i) {
    for (int j = 0; j < i; ++j) {
      const T skew = weight_entry(weight, channels, i, j) - weight_entry(weight, channels, j, i);
      if (std::abs(skew) > rounding) return false;
    }
  }
  std::array<T, packed_size(kMaxChannels)> packed;
  diagonalise_weight<T>(weight, channels, packed.data(), nullptr);
  return every_channel(channels, [&](int i) {
    return packed[packed_index(i, i)] >= -rounding && weight_entry(weight, channels, i, i) >= 0;
  });
}

template <class T>
Error check_priming(int inputs, const BasicSettings<T>& s) {
  if (!is_bound(s.priming_min, inputs)) {
    return PEDDPC_REFUSE("priming_min", "must be one number, or one for each input");
  }
  if (!is_bound(s.priming_max, inputs)) {
    return PEDDPC_REFUSE("priming_max", "must be one number, or one for each input");
  }
  for (int i = 0; i < inputs; ++i) {
    const T min = std::max(channel(s.priming_min, i), channel(s.input_min, i));
    const T max = std::min(channel(s.priming_max, i), channel(s.input_max, i));
    if (!usable(min)) return PEDDPC_REFUSE("priming_min", "must be finite where input_min is not");
    if (!usable(max)) return PEDDPC_REFUSE("priming_max", "must be finite where input_max is not");
    if (!positive(max - min)) {
      return PEDDPC_REFUSE(
          "priming_min", "must be below priming_max, and the range must overlap the input bounds");
    }
  }
  return {};
}

}  // namespace

template <class T>
Error Validation<T>::settings(const Dimensions& d, const BasicSettings<T>& s) {
  if (!is_weight(s.output_weight, d.outputs)) {
    return PEDDPC_REFUSE("output_weight",
                         "must be outputs x outputs, finite, symmetric and positive semidefinite");
  }
  if (!is_weight(s.input_weight, d.inputs)) {
    return PEDDPC_REFUSE("input_weight",
                         "must be inputs x inputs, finite, symmetric and positive semidefinite");
  }
  if (!positive(s.lambda_alpha))
    return PEDDPC_REFUSE("lambda_alpha", "must be positive and finite");
  if (!positive(s.lambda_sigma))
    return PEDDPC_REFUSE("lambda_sigma", "must be positive and finite");
  if (!(s.epsilon >= 0 && usable(s.epsilon))) {
    return PEDDPC_REFUSE("epsilon", "must be finite and not negative");
  }
  if (!(s.excitation_level > 0)) return PEDDPC_REFUSE("excitation_level", "must be positive");
  if (s.data != Data::sliding && s.data != Data::fixed) {
    return PEDDPC_REFUSE("data", "must be sliding or fixed");
  }
  if (s.iteration_limit < 0) return PEDDPC_REFUSE("iteration_limit", "must not be negative");
  if (auto error = input_bounds(d, {s.input_min, s.input_max}, s.epsilon, {})) return error;
  if (auto error = output_bounds(d, {s.output_min, s.output_max}, {})) return error;
  return check_priming(d.inputs, s);
}

template <class T>
Error Validation<T>::input_bounds(const Dimensions& d, Bounds<T> bounds, T epsilon,
                                  Values setpoint) {
  if (!is_bound(bounds.min, d.inputs)) {
    return PEDDPC_REFUSE("input_min", "must be one number, or one for each input");
  }
  if (!is_bound(bounds.max, d.inputs)) {
    return PEDDPC_REFUSE("input_max", "must be one number, or one for each input");
  }
  if (!ordered(bounds, d.inputs)) return PEDDPC_REFUSE("input_min", "must be below input_max");
  // Then whatever the plane, one of its sides has room for the input.
  if (!every_channel(d.inputs, [&](int i) {
        return 2 * epsilon <= channel(bounds.max, i) - channel(bounds.min, i);
      })) {
    return PEDDPC_REFUSE("epsilon", "must be at most half of the narrowest input range");
  }
  if (!within(setpoint, bounds, d.inputs)) {
    return PEDDPC_REFUSE("input_setpoint", "must lie between input_min and input_max");
  }
  return {};
}

template <class T>
Error Validation<T>::output_bounds(const Dimensions& d, Bounds<T> bounds, Values setpoint) {
  if (!is_bound(bounds.min, d.outputs)) {
    return PEDDPC_REFUSE("output_min", "must be one number, or one for each output");
  }
  if (!is_bound(bounds.max, d.outputs)) {
    return PEDDPC_REFUSE("output_max", "must be one number, or one for each output");
  }
  if (!ordered(bounds, d.outputs)) return PEDDPC_REFUSE("output_min", "must be below output_max");
  if (!d.output_bounds && std::any_of(bounds.min.begin(), bounds.min.end(), usable<T>)) {
    return PEDDPC_REFUSE("output_min", "needs a shape with OutputBounds");
  }
  if (!d.output_bounds && std::any_of(bounds.max.begin(), bounds.max.end(), usable<T>)) {
    return PEDDPC_REFUSE("output_max", "needs a shape with OutputBounds");
  }
  if (!within(setpoint, bounds, d.outputs)) {
    return PEDDPC_REFUSE("output_setpoint", "must lie between output_min and output_max");
  }
  return {};
}

template <class T>
Error Validation<T>::setpoint(const Dimensions& d, Values input, Values output, Bounds<T> inputs,
                              Bounds<T> outputs) {
  if (input.size() != d.inputs || !fits(input, d.inputs) || !all_usable(input)) {
    return PEDDPC_REFUSE("input_setpoint", "must be a finite number for each input");
  }
  if (output.size() != d.outputs || !fits(output, d.outputs) || !all_usable(output)) {
    return PEDDPC_REFUSE("output_setpoint", "must be a finite number for each output");
  }
  if (auto error = input_bounds(d, inputs, 0, input)) return error;
  return output_bounds(d, outputs, output);
}

template <class T>
Error Validation<T>::recording(const Dimensions& d, MatrixSpan<const T> inputs,
                               MatrixSpan<const T> outputs) {
  if (inputs.rows() != d.inputs || inputs.cols() < d.window) {
    return PEDDPC_REFUSE("inputs", "must have a row for each input and at least window columns");
  }
  if (outputs.rows() != d.outputs || outputs.cols() != inputs.cols()) {
    return PEDDPC_REFUSE("outputs",
                         "must have a row for each output and as many columns as inputs");
  }
  for (int k = inputs.cols() - d.window; k < inputs.cols(); ++k) {
    if (!all_usable(inputs.col(k))) return PEDDPC_REFUSE("inputs", "must be finite");
    if (!all_usable(outputs.col(k))) return PEDDPC_REFUSE("outputs", "must be finite");
  }
  return {};
}

template struct Validation<double>;
template struct Validation<float>;

}  // namespace peddpc::detail
