#include "peddpc/detail/auto/estimate/noise.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Noise<T>::clear() {
  set_zero(numbers_, kinds * sizes_.outputs);
}

template <class T>
void Noise<T>::note(int output, T change) {
  T& step = at(resolution, output);
  if (change != 0 && (step == 0 || std::abs(change) < step)) step = std::abs(change);
  at(above, output) = std::max(at(above, output) - change, T{0});
  at(below, output) = std::max(at(below, output) + change, T{0});
}

template <class T>
void Noise<T>::follow(int output, T squared_residual) {
  // Far below the floor it would take too long to come back.
  const T least = variance(output) / 1024;
  const T factor = squared_residual * variance(output) > kMedianSquare<T> * seen(output)
                       ? 1 + kNoiseStep<T>
                       : 1 - kNoiseStep<T>;
  set(output, std::max(seen(output) * factor, least));
}

template <class T>
T Noise<T>::largest() const {
  T variance = 0;
  for (int i = 0; i < sizes_.outputs; ++i) variance = std::max(variance, seen(i));
  return std::sqrt(variance);
}

template <class T>
T Noise<T>::floor(int output) const {
  const T harmless = kHarmless<T> * reach(output);
  return std::min(harmless * harmless, kHarmlessShare<T> * kHarmlessShare<T> * at(pace, output));
}

template <class T>
T Noise<T>::lack() const {
  T most = 0;
  for (int i = 0; i < sizes_.outputs; ++i) most = std::max(most, floor(i) - kQuiet<T> * seen(i));
  return most;
}

template <class T>
T Noise<T>::variance(int output) const {
  const T step = at(resolution, output);
  return std::max({seen(output), floor(output), step * step / 6});
}

template <class T>
T Noise<T>::reach(int output) const {
  return reach_of(at(above, output) + at(below, output));
}

template <class T>
T Noise<T>::reach_of(T range) {
  return std::clamp(range / kCredibleRange<T>, T{1} / 256, T{1});
}

template class Noise<double>;
template class Noise<float>;

}  // namespace peddpc::detail
