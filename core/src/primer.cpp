#include "peddpc/detail/primer.hpp"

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
void Primer<T>::configure(const Box<T>& bounds, Span<const T> min, Span<const T> max,
                          std::uint32_t seed) {
  range_.set(min, max);
  range_.shrink_to(bounds);
  state_ = seed;
}

template <class T>
void Primer<T>::draw(const Box<T>& bounds, T* input) {
  for (int i = 0; i < bounds.min().size(); ++i) {
    const auto [min, max] = interval(bounds, i);
    input[i] = min + uniform<T>(state_) * (max - min);
  }
}

template <class T>
T Primer<T>::magnitude() const {
  const int inputs = range_.min().size();
  return std::max(largest_magnitude(range_.min().data(), inputs),
                  largest_magnitude(range_.max().data(), inputs));
}

/// If the bounds have moved clear of the range, it moves with them and keeps its width.
template <class T>
Interval<T> Primer<T>::interval(const Box<T>& bounds, int channel) const {
  const T low = bounds.min()[channel];
  const T high = bounds.max()[channel];
  const T min = range_.min()[channel];
  const T max = range_.max()[channel];
  if (max <= low) return {low, std::min(low + (max - min), high)};
  if (min >= high) return {std::max(high - (max - min), low), high};
  return {std::max(min, low), std::min(max, high)};
}

template class Primer<double>;
template class Primer<float>;

}  // namespace peddpc::detail
