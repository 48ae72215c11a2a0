#include "peddpc/detail/window/past.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Past<T>::push(const T* sample, bool measured) {
  const int kept = (sizes_.past_ticks - 1) * sizes_.channels;
  copy(samples_ + sizes_.channels, kept, samples_);
  copy(sample, sizes_.channels, samples_ + kept);
  known_ = std::min(known_ + 1, sizes_.past_ticks);
  measured_ = measured ? std::min(measured_ + 1, sizes_.past_ticks) : 0;
  lost_ = 0;
}

template <class T>
void Past<T>::shift(int channel, T amount, int ticks) {
  for (int tick = sizes_.past_ticks - ticks; tick < sizes_.past_ticks; ++tick) {
    samples_[tick * sizes_.channels + channel] += amount;
  }
}

template class Past<double>;
template class Past<float>;

}  // namespace peddpc::detail
