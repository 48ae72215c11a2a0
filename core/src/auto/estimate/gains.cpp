#include "peddpc/detail/auto/estimate/gains.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Gains<T>::clear() {
  for (int i = 0; i < sizes_.inputs; ++i) used_[i] = estimates_[i] = trusted_[i] = 1;
  trouble_ = 0;
  given_up_ = false;
  set_zero(covariance_, sizes_.inputs * sizes_.inputs);
}

template <class T>
void Gains<T>::doubt(T surprise) {
  const int m = sizes_.inputs;
  // A gain that has shrunk may come back at once, so its doubt does not shrink with it.
  const T largest = std::max(largest_magnitude(used_, m), T{1});
  const T size = largest * largest;
  const T added = kGainDoubt<T> * surprise * size;
  const T excess = (largest_magnitude(covariance_, m * m) + added) / (kMostGainDoubt<T> * size);
  for (int i = 0; i < m * m; ++i) {
    covariance_[i] += i % (m + 1) == 0 ? added : kSharedChange<T> * added;
    if (excess > 1) covariance_[i] /= excess;
  }
}

template <class T>
void Gains<T>::correct(const T* effects, T residual, T variance) {
  const int m = sizes_.inputs;
  std::array<T, kMaxChannels> spread;
  T explained = 0;
  for (int i = 0; i < m; ++i) {
    spread[i] = 0;
    for (int j = 0; j < m; ++j) spread[i] += covariance_[i * m + j] * effects[j];
    explained += spread[i] * effects[i];
    residual -= effects[i] * estimates_[i];
  }
  if (given_up_ || !(explained > 0)) return;
  // The last term keeps rounding from taking all the variance, or more.
  const T weight = 1 / (variance + explained + explained / 1024);
  for (int i = 0; i < m; ++i) {
    estimates_[i] += spread[i] * weight * residual;
    for (int j = 0; j < m; ++j) covariance_[i * m + j] -= spread[i] * spread[j] * weight;
  }
}

template <class T>
void Gains<T>::commit(bool surprised, bool large) {
  const int m = sizes_.inputs;
  // A dead actuator explains a surprise away. If it stays or comes back, the outputs are moving
  // after all.
  const bool returned = trouble_ < 0 && surprised;
  trouble_ = !lost() ? 0 : (surprised ? std::max(trouble_, 0) + (large ? 1 : 0) : -1);
  if (lost() && (returned || trouble_ > kPatience)) {
    copy(trusted_, m, estimates_);
    given_up_ = !returned;
    trouble_ = 0;
  }
  given_up_ = given_up_ && surprised;

  for (int i = 0; i < m; ++i) {
    const T estimate = estimates_[i] = std::clamp(estimates_[i], -kMostGain<T>, kMostGain<T>);
    // A load step also makes an input look weak for a while, and acting on that would make the loop
    // burst. So a smaller gain or another sign is only used once it has ended the surprise.
    const T ratio = estimate / trusted_[i];
    if (surprised) {
      used_[i] = ratio > 1 ? estimate : trusted_[i];
      continue;
    }
    if (std::abs(estimate) > kLeastGain<T> &&
        (ratio > kLostShare<T> || ratio < -2 * kLostShare<T>)) {
      trusted_[i] = estimate;
    }
    used_[i] = trusted_[i];
  }
}

template <class T>
bool Gains<T>::lost() const {
  for (int i = 0; i < sizes_.inputs; ++i) {
    if (estimates_[i] / trusted_[i] <= kLostShare<T> || std::abs(estimates_[i]) <= kLeastGain<T>)
      return true;
  }
  return false;
}

template class Gains<double>;
template class Gains<float>;

}  // namespace peddpc::detail
