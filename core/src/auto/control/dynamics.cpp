#include "peddpc/detail/auto/control/dynamics.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Dynamics<T>::update(const Predictor<T>& predictor, const T* gains) {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  const int width = padded(sizes_.states);
  for (int i = 0; i < sizes_.channels; ++i) {
    const int channel = channel_of(i);
    const T gain = channel < m ? gains[channel] : 1;
    for (int output = 0; output < p; ++output) {
      const T* coefficients = predictor.coefficients(output) + sizes_.past_of(channel);
      T* to = row(i) + output;
      for (int k = 0; k < sizes_.lags; ++k, to += p) *to = gain * coefficients[k];
      *to = channel == m + output ? 1 : 0;
    }
  }
  // A move may also change the outputs on its own tick, and that change has its own effects.
  for (int i = 0; i < m; ++i) {
    std::array<T, kMaxChannels> direct;
    for (int output = 0; output < p; ++output) {
      direct[output] = gains[i] * predictor.coefficients(output)[sizes_.present_of(i)];
    }
    T* column = row(sizes_.channels + i);
    copy(row(i), width, column);
    add_rows<T>({row(sizes_.drivers), width, p, width}, direct.data(), column);
  }
}

template <class T>
void Dynamics<T>::observe(const T* column, T* state) const {
  const int p = sizes_.outputs;
  set_zero(state, padded(sizes_.states));
  for (int i = 0; i < sizes_.channels; ++i) {
    copy(row(i), first_error(), response_);
    for (T* tail = response_ + first_tail(); tail < response_ + 2 * first_tail(); ++tail)
      tail[p] = kTailDecay<T> * *tail;
    add_rows<T>({response_, p, sizes_.lags, first_error()}, column + sizes_.past_of(channel_of(i)),
                state);
  }
}

template <class T>
void Dynamics<T>::shift(T* state) const {
  copy(state + sizes_.outputs, first_tail(), state);
  scale(state + first_tail(), sizes_.outputs, kTailDecay<T>);
}

template <class T>
void Dynamics<T>::follow(const T* column, T* state) const {
  std::array<T, 2 * kMaxChannels> changes;
  for (int i = 0; i < sizes_.channels; ++i) changes[i] = column[sizes_.past_of(channel_of(i))];
  shift(state);
  add_rows<T>({rows_, padded(sizes_.states), sizes_.channels, first_error()}, changes.data(),
              state);
}

template <class T>
void Dynamics<T>::advance(T* state, T* drive) const {
  copy(state, sizes_.outputs, drive);
  shift(state);
  add_rows<T>(columns(), drive, state);
}

template <class T>
T Dynamics<T>::change(int output, const T* state, const T* moves) const {
  T sum = state[output];
  for (int i = 0; i < sizes_.inputs; ++i) {
    sum += columns()[sizes_.outputs + i][first_error() + output] * moves[i];
  }
  return sum;
}

template <class T>
void Dynamics<T>::shift_back(const T* from, int end, T* to) const {
  const int p = sizes_.outputs;
  for (int k = first_tail(); k < end; ++k) to[k] = from[k - p] + kTailDecay<T> * from[k];
  copy_up(from, std::min(end, first_tail()) - p, to + p);
}

template <class T>
void Dynamics<T>::pull_back(const T* from, const T* products, T* to) const {
  shift_back(from, first_error(), to);
  copy(products, sizes_.outputs, to);
  copy(from + first_error(), sizes_.outputs, to + first_error());
}

template class Dynamics<double>;
template class Dynamics<float>;

}  // namespace peddpc::detail
