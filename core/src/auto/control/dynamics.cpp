#include "peddpc/detail/auto/control/dynamics.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Dynamics<T>::update(const Predictor<T>& predictor, const T* gains) {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  const int lags = sizes_.lags;
  const int width = padded(sizes_.states);
  for (int channel = 0; channel < sizes_.channels; ++channel) {
    const T gain = channel < m ? gains[channel] : 1;
    for (int output = 0; output < p; ++output) {
      const T* coefficients = predictor.coefficients(output) + sizes_.past_of(channel);
      T* later = response(channel, output);
      for (int k = 0; k < lags; ++k) later[k] = gain * coefficients[k];
      for (int k = lags; k < response_length(); ++k) later[k] = kTailDecay<T> * later[k - 1];
      if (channel >= m + p) continue;
      T* column = columns_ + (channel < m ? p + channel : channel - m) * width;
      copy(later, lags, column + output * lags);
      column[first_error() + output] = channel == m + output ? 1 : 0;
    }
  }
  // A move may also change the outputs on its own tick, and that change has its own effects.
  for (int i = 0; i < m; ++i) {
    std::array<T, kMaxChannels> direct;
    for (int output = 0; output < p; ++output) {
      direct[output] = gains[i] * predictor.coefficients(output)[sizes_.present_of(i)];
    }
    add_rows<T>({columns_, width, p, width}, direct.data(), columns_ + (p + i) * width);
  }
}

template <class T>
void Dynamics<T>::observe(const T* column, T* state) const {
  const int lags = sizes_.lags;
  set_zero(state, padded(sizes_.states));
  for (int output = 0; output < sizes_.outputs; ++output) {
    for (int channel = 0; channel < sizes_.channels; ++channel) {
      add_rows<T>({response(channel, output), 1, lags, lags}, column + sizes_.past_of(channel),
                  state + output * lags);
    }
  }
}

template <class T>
void Dynamics<T>::advance(T* state, T* drive) const {
  for (int output = 0; output < sizes_.outputs; ++output) {
    T* part = state + output * sizes_.lags;
    drive[output] = part[0];
    copy(part + 1, sizes_.order, part);
    part[sizes_.order] *= kTailDecay<T>;
  }
  add_rows<T>(columns(), drive, state);
}

template <class T>
T Dynamics<T>::change(int output, const T* state, const T* moves) const {
  T sum = state[output * sizes_.lags];
  for (int i = 0; i < sizes_.inputs; ++i) {
    sum += columns()[sizes_.outputs + i][first_error() + output] * moves[i];
  }
  return sum;
}

template <class T>
void Dynamics<T>::pull_back(const T* from, const T* products, int product_stride, T* to) const {
  const int last = sizes_.order;
  for (int output = 0; output < sizes_.outputs; ++output, from += last + 1, to += last + 1) {
    to[last] = from[last - 1] + kTailDecay<T> * from[last];
    for (int k = last - 1; k > 0; --k) to[k] = from[k - 1];
    to[0] = products[output * product_stride];
  }
  copy(from, sizes_.outputs, to);
}

template class Dynamics<double>;
template class Dynamics<float>;

}  // namespace peddpc::detail
