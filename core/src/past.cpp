#include "peddpc/detail/past.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Past<T>::push(const T* sample, bool measured) {
  const int kept = (sizes_.past_ticks - 1) * sizes_.channels;
  copy(samples_ + sizes_.channels, kept, samples_);
  copy(sample, sizes_.channels, samples_ + kept);
  known_ = std::min(known_ + 1, sizes_.past_ticks);
  measured_ = measured ? std::min(measured_ + 1, sizes_.past_ticks) : 0;
}

template class Past<double>;
template class Past<float>;

}  // namespace peddpc::detail
