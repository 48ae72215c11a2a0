// The rules on a user's values that only the window method has.
#include <array>

#include "api/rules.hpp"

namespace peddpc::detail {
namespace {

template <class T>
constexpr std::array<ArrayRule<T>, 8> kWindowRules = {
    PEDDPC_WEIGHT(input_weight, inputs),
    PEDDPC_EACH(priming_min, inputs, bound, "number for each input"),
    PEDDPC_EACH(priming_max, inputs, bound, "number for each input"),
    PEDDPC_EACH(input_scale, inputs, positive, "positive number for each input"),
    PEDDPC_EACH(input_offset, inputs, finite, "finite number for each input"),
    PEDDPC_EACH(output_offset, outputs, finite, "finite number for each output"),
    PEDDPC_EACH(disturbance_offset, disturbances, finite, "finite number for each disturbance"),
    PEDDPC_EACH(spike_limit, outputs, positive_bound, "positive number for each output"),
};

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
  return {};
}

template <class T>
bool is_set(Span<const T> values) {
  return (values.size() > 0 && values.data() == nullptr) || !is_zero(values);
}

/// A setting for which the shape has no rows would be ignored in silence.
template <class T>
Error check_features(const WindowSizes& sizes, const BasicSettings<T>& s) {
  if (sizes.incremental && !is_zero(s.input_weight)) {
    return PEDDPC_REFUSE("input_weight", "must be 0 in the incremental form: use move_weight");
  }
  if (sizes.weighted_move_ticks == 0 && !is_zero(s.move_weight)) {
    return PEDDPC_REFUSE("move_weight", "needs a shape with MoveWeight or Incremental");
  }
  if (s.stride < 0 || s.stride > 1) return PEDDPC_REFUSE("stride", "is for the auto method");
  if (is_set(s.start_input)) return PEDDPC_REFUSE("start_input", "is for the auto method");
  if (is_set(s.input_step)) return PEDDPC_REFUSE("input_step", "is for the auto method");
  if (s.input_hold < 0 || s.input_hold > 1)
    return PEDDPC_REFUSE("input_hold", "is for the auto method");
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
      return PEDDPC_REFUSE("epsilon", "must be at most the scaled input_rate_max");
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
Error Validation<T>::settings(const WindowSizes& sizes, const BasicSettings<T>& s) {
  if (auto error = check_arrays<T>(kWindowRules<T>, sizes, s)) return error;
  if (auto error = check_numbers(s)) return error;
  if (auto error = shared_settings(sizes, s)) return error;
  if (auto error = check_features(sizes, s)) return error;
  return check_priming(sizes, s);
}

template <class T>
Error Validation<T>::recording(const WindowSizes& sizes, Matrix inputs, Matrix measured) {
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

template Error Validation<double>::settings(const WindowSizes&, const BasicSettings<double>&);
template Error Validation<float>::settings(const WindowSizes&, const BasicSettings<float>&);
template Error Validation<double>::recording(const WindowSizes&, Matrix, Matrix);
template Error Validation<float>::recording(const WindowSizes&, Matrix, Matrix);

}  // namespace peddpc::detail
