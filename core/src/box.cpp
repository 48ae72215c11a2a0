#include "peddpc/detail/box.hpp"

#include "arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Box<T>::set(Span<const T> min, Span<const T> max) {
  expand(min, channels_, bounds_);
  expand(max, channels_, bounds_ + channels_);
}

template <class T>
void Box<T>::clip(T* values) const {
  for (int i = 0; i < channels_; ++i) values[i] = std::clamp(values[i], min()[i], max()[i]);
}

template <class T>
Interval<T> Box<T>::range(const T* normal, T offset) const {
  Interval<T> range{offset, offset};
  for (int i = 0; i < channels_; ++i) {
    if (normal[i] == 0) continue;  // Zero times an infinite bound.
    range.min += normal[i] * (normal[i] > 0 ? min() : max())[i];
    range.max += normal[i] * (normal[i] > 0 ? max() : min())[i];
  }
  return range;
}

template class Box<double>;
template class Box<float>;

}  // namespace peddpc::detail
