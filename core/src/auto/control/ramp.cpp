#include "peddpc/detail/auto/control/ramp.hpp"

#include "auto/constants.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Ramp<T>::clear() {
  for (int i = 0; i < sizes_.outputs; ++i) forget(i);
}

template <class T>
void Ramp<T>::forget(int output) {
  set_zero(cost(output), padded(sizes_.states));
  slopes_[output] = trims_[output] = 0;
}

template <class T>
void Ramp<T>::follow(int output, T slope, T error) {
  const T before = slopes_[output];
  if (before != 0 && (slope == 0 || (slope > 0) != (before > 0))) forget(output);
  slopes_[output] = slope;
  if (slope == 0) return;

  const int own = dynamics_.first_error() + output;
  const Symmetric<T>& quadratic = regulator_.cost();
  T* linear = cost(output);
  const T earlier = linear[own];
  for (int tick = 0; tick < kRampOutlook; ++tick) {
    for (int j = 0; j < sizes_.states; ++j) linear[j] -= quadratic.at(own, j);
    regulator_.step_back(linear, pushes_ + output * sizes_.inputs);
    if (sizes_.outputs > sizes_.inputs) scale(linear, sizes_.states, kDiscount<T>);
  }
  if (!each_usable(linear, sizes_.states)) return forget(output);

  // While the term still grows, the error is the corner's. An output with no weight has none.
  if (std::abs(linear[own] - earlier) >= kSlowRate<T> * std::abs(earlier)) return;
  // About the ticks by which the loop would trail.
  const T lag = 1 + std::abs(linear[own]) / std::max(quadratic.at(own, own), kFaded<T>);
  const T most = std::min(kMostTrim<T> * lag, kLargestChange<T>);
  trims_[output] = std::clamp(trims_[output] - error / slope / (kTrimLags<T> * lag), -most, most);
}

template <class T>
bool Ramp<T>::moves() const {
  return first_nonzero(slopes_, sizes_.outputs) < sizes_.outputs;
}

template <class T>
void Ramp<T>::add_to(T* linear, T* pushes, int ticks) const {
  const int m = sizes_.inputs;
  for (int output = 0; output < sizes_.outputs; ++output) {
    const T pace = slope(output);
    if (pace == 0) continue;
    add_rows<T>({cost(output), 0, 1, padded(sizes_.states)}, &pace, linear);
    // The state's errors are from the last column, so the feedback must be told the way since.
    for (int k = 0; k < ticks * m; ++k) {
      const T gain = regulator_.feedback()[k % m][dynamics_.first_error() + output];
      const int tick = k / m;
      pushes[k] += pace * (pushes_[output * m + k % m] + static_cast<T>(tick) * gain);
    }
  }
}

template class Ramp<double>;
template class Ramp<float>;

}  // namespace peddpc::detail
