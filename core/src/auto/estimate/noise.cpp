#include "peddpc/detail/auto/estimate/noise.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Noise<T>::clear() {
  set_zero(numbers_, kinds * sizes_.outputs);
}

template <class T>
void Noise<T>::copy_from(const Noise& other) {
  copy(other.numbers_, kinds * sizes_.outputs, numbers_);
}

template <class T>
void Noise<T>::note(int output, T change, bool exact) {
  T& step = at(resolution, output);
  if (exact && change != 0 && (step == 0 || std::abs(change) < step)) step = std::abs(change);
  at(above, output) = std::max(at(above, output) - change, T{0});
  at(below, output) = std::max(at(below, output) + change, T{0});
}

template <class T>
void Noise<T>::follow(int output, T squared_residual) {
  constexpr auto kMedianSquare = static_cast<T>(0.455);  // Of a standard normal variable.
  // Far below the floor it would take too long to come back.
  const T lowest = kNegligible<T> * variance(output);
  const T factor =
      squared_residual > kMedianSquare * seen(output) ? 1 + kSlowRate<T> : 1 - kSlowRate<T>;
  set(output, std::max(seen(output) * factor, lowest));
}

template <class T>
T Noise<T>::largest() const {
  T variance = 0;
  for (int i = 0; i < sizes_.outputs; ++i) variance = std::max(variance, seen(i));
  return std::sqrt(variance);
}

template <class T>
T Noise<T>::notable() const {
  return kLeastChange<T> * reach() + kClearOfNoise<T> * largest();
}

template <class T>
T Noise<T>::least(int output) const {
  return kHarmless<T> * reach(output);
}

template <class T>
T Noise<T>::lack(int output) const {
  const T harmless = least(output);
  return std::sqrt(std::max(harmless * harmless - seen(output) / kQuietShare<T>, T{0}));
}

template <class T>
T Noise<T>::variance(int output) const {
  const T harmless = least(output);
  const T step = at(resolution, output);
  // A change holds two roundings, each with a twelfth of a step's square.
  return std::max({seen(output), harmless * harmless, 2 * step * step / 12});
}

template <class T>
T Noise<T>::reach(int output) const {
  return reach_of(at(above, output) + at(below, output));
}

template <class T>
T Noise<T>::reach() const {
  T most = 0;
  for (int i = 0; i < sizes_.outputs; ++i) most = std::max(most, reach(i));
  return most;
}

template <class T>
T Noise<T>::reach_of(T range) {
  return std::clamp(range / kCredibleRange<T>, kNegligible<T>, T{1});
}

template class Noise<double>;
template class Noise<float>;

}  // namespace peddpc::detail
