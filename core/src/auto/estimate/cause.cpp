#include "peddpc/detail/auto/estimate/cause.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Cause<T>::restart(const T* measured) {
  copy(measured, sizes_.measured, means_);
}

template <class T>
bool Cause<T>::follow(const T* setpoints, const T* disturbances, T least) {
  const int p = sizes_.outputs;
  bool moved = false;
  for (int i = 0; i < sizes_.measured; ++i) {
    const T distance = (i < p ? setpoints[i] : disturbances[i - p]) - means_[i];
    means_[i] += distance / static_cast<T>(sizes_.lags);
    moved = moved || std::abs(distance) > least * scales_[sizes_.inputs + i];
  }
  return moved;
}

template <class T>
T Cause<T>::distance(const T* setpoints) const {
  T most = 0;
  for (int i = 0; i < sizes_.outputs; ++i)
    most = std::max(most, std::abs(setpoints[i] - means_[i]) / scales_[sizes_.inputs + i]);
  return most;
}

template class Cause<double>;
template class Cause<float>;

}  // namespace peddpc::detail
