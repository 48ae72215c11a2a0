#include "peddpc/detail/auto/estimate/gains.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Gains<T>::clear() {
  std::fill_n(factors_, sizes_.inputs, T{1});
  forget();
}

template <class T>
void Gains<T>::forget() {
  set_zero(sums_, width() * width());
}

template <class T>
void Gains<T>::add(const T* effects_and_residual, T variance) {
  // The sums must stay within what float can hold.
  const T deviation = largest_magnitude(effects_and_residual, width()) / kLargestChange<T>;
  variance = std::max(variance, deviation * deviation);
  for (int i = 0; i < width(); ++i) {
    const T weighted = effects_and_residual[i] / variance;
    for (int j = 0; j < width(); ++j) sums_[i * width() + j] += weighted * effects_and_residual[j];
  }
}

template <class T>
auto Gains<T>::fit(int first, int last) const -> Candidate {
  T with_residual = 0;
  T energy = kNegligible<T>;
  for (int i = first; i < last; ++i) {
    with_residual += sums_[i * width() + sizes_.inputs];
    for (int j = first; j < last; ++j) energy += sums_[i * width() + j];
  }
  // Effects that are lost in the noise explain nothing.
  return {first, last, 1 + with_residual / energy,
          with_residual * with_residual / (energy + kClearSquare<T>)};
}

template <class T>
bool Gains<T>::moving() const {
  T energy = 0;
  for (int i = 0; i < sizes_.inputs; ++i) energy += sums_[i * (width() + 1)];
  return energy > kClearSquare<T>;
}

template <class T>
bool Gains<T>::revise(bool caused) {
  const int m = sizes_.inputs;
  Candidate best = fit(0, m);
  for (int i = 0; m > 1 && i < m; ++i) {
    if (const Candidate own = fit(i, i + 1); own.explained > best.explained) best = own;
  }
  const T squares = sums_[width() * width() - 1];
  const T whole = squares - static_cast<T>(sizes_.outputs) / kSlowRate<T>;  // Less the noise's.
  scale(sums_, width() * width(), squares > kFaded<T> ? 1 - kSlowRate<T> : 0);
  if (!(best.explained > std::max(kClearSquare<T>, kRiseShare<T> * whole))) return false;

  // What was learned of a live actuator will be wanted again when a dead one is mended.
  if (best.ratio < kLostShare<T>) return false;
  if (best.ratio < 1 && !(caused && best.explained > kFallShare<T> * whole)) return false;

  const T step = std::clamp(best.ratio, 1 / kGainStep<T>, kGainStep<T>);
  for (int i = best.first; i < best.last; ++i) {
    // Release 0.2 stored a factor with a sign.
    const T size = std::clamp(std::abs(factors_[i]) * step, 1 / kMostGain<T>, kMostGain<T>);
    factors_[i] = std::copysign(size, factors_[i]);
  }
  // What this leaves unexplained counts against the next change, which any one tick would prove.
  forget();
  sums_[width() * width() - 1] = std::max(squares - best.explained, T{0});
  return true;
}

template class Gains<double>;
template class Gains<float>;

}  // namespace peddpc::detail
