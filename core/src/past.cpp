#include "peddpc/detail/past.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Past<T>::push(const T* input, const T* output, bool measured) {
  const auto shift = [this](T* samples, const T* latest, int channels) {
    const int kept = (sizes_.order - 1) * channels;
    copy(samples + channels, kept, samples);
    copy(latest, channels, samples + kept);
  };
  shift(inputs_, input, sizes_.inputs);
  shift(outputs_, output, sizes_.outputs);
  known_ = std::min(known_ + 1, sizes_.order);
  measured_ = measured ? std::min(measured_ + 1, sizes_.order) : 0;
}

template class Past<double>;
template class Past<float>;

}  // namespace peddpc::detail
