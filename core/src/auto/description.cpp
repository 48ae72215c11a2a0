// What the auto method has learned, as a step response and as a user's model.
#include "auto/constants.hpp"
#include "auto/describe/margins.hpp"
#include "peddpc/detail/auto/describe/curve.hpp"
#include "peddpc/detail/auto/method.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

/// In scales, with a number a tick. One that runs away stops where float could still square it.
template <class T>
void AutoMethod<T>::scaled_response(int output, int input, Span<T> values) const {
  constexpr T kFarthest = 1 / kFaded<T>;
  const Dynamics<T>& dynamics = tracker_.dynamics();
  T* state = sketch_;
  set_zero(state, padded(sizes_.states));
  T& level = state[dynamics.first_error() + output];
  for (int k = 0; k < values.size(); ++k) {
    std::array<T, 2 * kMaxChannels> drive{};
    drive[sizes_.outputs + input] = k == 0 ? 1 : 0;
    dynamics.advance(state, drive.data());
    const T largest = largest_magnitude(state, sizes_.states);
    if (largest > kFarthest) scale(state, sizes_.states, kFarthest / largest);
    values[k] = level;
  }
}

template <class T>
bool AutoMethod<T>::step_response(int output, int input, Span<T> values) const {
  if (!learner_.ready()) return false;
  scaled_response(output, input, values);
  scale(values.data(), values.size(), unit(output, input));
  return true;
}

template <class T>
BasicModel<T> AutoMethod<T>::model(int output, int input) const {
  BasicModel<T> model = unknown_model<T>();
  model.stride = averager_.stride();
  if (!learner_.ready()) return model;

  const Span<T> response{sketch_ + padded(sizes_.states), sizes_.response_ticks()};
  T size = 0;
  // The one that is asked for comes last.
  for (int i = 1; i <= sizes_.inputs; ++i) {
    scaled_response(output, (input + i) % sizes_.inputs, response);
    size = std::max(size, size_of_response<T>(response));
  }
  model = model_of_response<T>(response, size, model.stride, sizes_.order, response.end());
  model.gain *= unit(output, input);
  model.slope *= unit(output, input);
  if (sizes_.inputs == 1 && sizes_.outputs == 1) write_margins(model);
  return model;
}

template <class T>
void AutoMethod<T>::write_margins(BasicModel<T>& model) const {
  const Regulator<T>& regulator = tracker_.regulator();
  T* state = sketch_;
  T* column = state + padded(sizes_.states);
  T* weights = column + padded(sizes_.column);
  set_zero(column, padded(sizes_.column));
  // What the feedback makes of each past change alone.
  for (int k = 0; k < sizes_.past; ++k) {
    column[k] = 1;
    tracker_.dynamics().observe(column, state);
    column[k] = 0;
    weights[k] = dot(regulator.feedback()[0], state, sizes_.states);
    regulator.colour(weights + k);
  }
  const int inputs = sizes_.past_of(0);
  const int outputs = sizes_.past_of(1);
  const T* coefficients = learner_.predictor().coefficients(0);
  const auto [gain, delay] = margins_of<T>(
      {sizes_.order, learner_.gains().factors()[0], coefficients[sizes_.present_of(0)],
       coefficients + inputs, coefficients + outputs, weights + inputs, weights + outputs,
       regulator.error_gain(0, 0)});
  model.gain_margin = gain;
  model.delay_margin = delay * static_cast<T>(model.stride);
}

template BasicModel<double> AutoMethod<double>::model(int, int) const;
template BasicModel<float> AutoMethod<float>::model(int, int) const;
template bool AutoMethod<double>::step_response(int, int, Span<double>) const;
template bool AutoMethod<float>::step_response(int, int, Span<float>) const;

}  // namespace peddpc::detail
