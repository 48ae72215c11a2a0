#include "peddpc/detail/window/primer.hpp"

#include "signals/arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Primer<T>::set_range(Span<const T> min, Span<const T> max) {
  expand(min, sizes_.inputs, min_);
  expand(max, sizes_.inputs, max_);
  bounds_.clip(min_);
  bounds_.clip(max_);
  resume();
}

template <class T>
void Primer<T>::draw(const T* safe_input, T* input) {
  for (int i = 0; i < sizes_.inputs; ++i) {
    const auto [min, max] = interval(i);
    input[i] = min + dice_.uniform<T>() * (max - min);
    const T safest = std::clamp(safe_input[i], min, max);
    for (int k = 0; k < retreats_; ++k) input[i] = (input[i] + safest) / 2;
  }
}

template <class T>
T Primer<T>::magnitude(const Units<T>& units) const {
  T largest = 0;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T origin = units.origin(min_)[i];
    largest = std::max(largest, std::max(origin - min_[i], max_[i] - origin) / units.scales()[i]);
  }
  return largest;
}

/// If the bounds have moved clear of the range, it moves with them and keeps its width.
template <class T>
Interval<T> Primer<T>::interval(int channel) const {
  const T low = bounds_.min()[channel];
  const T high = bounds_.max()[channel];
  const T min = min_[channel];
  const T max = max_[channel];
  if (max <= low) return {low, std::min(low + (max - min), high)};
  if (min >= high) return {std::max(high - (max - min), low), high};
  return {std::max(min, low), std::min(max, high)};
}

template class Primer<double>;
template class Primer<float>;

}  // namespace peddpc::detail
