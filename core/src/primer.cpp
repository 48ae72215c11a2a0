#include "peddpc/detail/primer.hpp"

#include "arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Steele, Lea and Flood's SplitMix64. 24 bits are exact in float, so both precisions draw alike.
template <class T>
T uniform(std::uint64_t& state) {
  state += 0x9E3779B97F4A7C15U;
  std::uint64_t bits = state;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return static_cast<T>(static_cast<std::uint32_t>(bits >> 40U)) / static_cast<T>(1U << 24U);
}

}  // namespace

template <class T>
void Primer<T>::set_range(Span<const T> min, Span<const T> max) {
  expand(min, sizes_.inputs, min_);
  expand(max, sizes_.inputs, max_);
  bounds_.clip(min_);
  bounds_.clip(max_);
}

template <class T>
void Primer<T>::draw(T* input) {
  for (int i = 0; i < sizes_.inputs; ++i) {
    const auto [min, max] = interval(i);
    input[i] = min + uniform<T>(state_) * (max - min);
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
