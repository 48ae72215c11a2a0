#include "peddpc/detail/signals/region.hpp"

#include "signals/arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
bool RegionView<T>::contains(const T* point) const {
  for (int i = 0; i < channels; ++i) {
    if (!(channel(min, i) <= point[i] && point[i] <= channel(max, i))) return false;
  }
  return !passes_a_face(point, 4 * kEpsilon<T>);
}

template <class T>
bool RegionView<T>::passes_a_face(const T* point, T part) const {
  for (int face = 0; face < faces; ++face) {
    T value = 0;
    T size = 0;
    for (int i = 0; i < channels; ++i) {
      const T term = channel(polytope, i * faces + face) * point[i];
      value += term;
      size += std::abs(term);
    }
    if (value > channel(polytope_max, face) + part * size) return true;
  }
  return false;
}

template <class T>
void Region<T>::set(const RegionView<T>& region) {
  expand(region.min, channels_, values_);
  expand(region.max, channels_, values_ + channels_);
  expand(region.polytope_max, faces_, values_ + 2 * channels_);
  expand(region.polytope, faces_ * channels_, values_ + 2 * channels_ + faces_);
}

template <class T>
RegionView<T> Region<T>::view() const {
  return {channels_,
          faces_,
          {min(), channels_},
          {max(), channels_},
          {polytope(), faces_ * channels_},
          {polytope_max(), faces_}};
}

template <class T>
T Region<T>::face_span(int face, const T* steps) const {
  T span = 0;
  for (int i = 0; i < channels_; ++i) span += std::abs(polytope()[i * faces_ + face]) * steps[i];
  return span;
}

template <class T>
void Region<T>::clip(T* point) const {
  for (int i = 0; i < channels_; ++i) point[i] = std::clamp(point[i], min()[i], max()[i]);
}

template struct RegionView<double>;
template struct RegionView<float>;
template class Region<double>;
template class Region<float>;

}  // namespace peddpc::detail
