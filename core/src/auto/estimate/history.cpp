#include "peddpc/detail/auto/estimate/history.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void push_change(T newest, int order, T* past) {
  const T tail = kTailDecay<T> * past[order] + past[order - 1];
  past[order] = std::abs(tail) < kFaded<T> ? 0 : tail;
  copy_up(past, order - 1, past + 1);
  past[0] = newest;
}

template <class T>
void History<T>::restart() {
  set_zero(column_, padded(sizes_.column));
  age_ = 0;
  wait_ = sizes_.lags;
}

template <class T>
void History<T>::stage(const T* sample) {
  for (int i = 0; started() && i < sizes_.channels; ++i) {
    const T change = (sample[i] - levels_[i]) / scales_[i];
    column_[sizes_.present_of(i)] = std::clamp(change, -kLargestChange<T>, kLargestChange<T>);
  }
}

template <class T>
void History<T>::amend(int channel, T amount) {
  levels_[channel] += amount * scales_[channel];
  column_[sizes_.past_of(channel)] += amount;
}

template <class T>
void History<T>::advance(const T* sample) {
  for (int i = 0; i < sizes_.channels; ++i) {
    push_change(column_[sizes_.present_of(i)], sizes_.order, column_ + sizes_.past_of(i));
    column_[sizes_.present_of(i)] = 0;
    levels_[i] = sample[i];
  }
  age_ = std::min(age_ + 1, sizes_.lags);
  wait_ = std::max(wait_ - 1, 0);
}

template void push_change(double, int, double*);
template void push_change(float, int, float*);
template class History<double>;
template class History<float>;

}  // namespace peddpc::detail
