#include "peddpc/detail/auto/control/levels.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Levels<T>::clear() {
  set_zero(owed_, sizes_.inputs);
}

/// In steps. Where no level is near enough, resting would only leave an offset, so the error that
/// is let be shrinks again as a step's effect grows. A relay has no level to rest on at all.
template <class T>
T Levels<T>::needless_move(int input) const {
  if (actuator_.steps_in_range(input) < 2) return 0;
  const T step = actuator_.steps()[input] / scales_[input];
  T move = 0;
  for (int output = 0; output < sizes_.outputs; ++output) {
    const T left = kRestingPart<T> * step * std::abs(learner_.steady_effect(output, input)) /
                   std::max(std::abs(learner_.steady_pull(output, output)), kFaded<T>);
    const T part = kMostAtRest<T> / std::max(left, kMostAtRest<T>);
    const T error = std::min(left, kMostAtRest<T> * part * part);
    move += std::abs(regulator_.error_gain(input, output)) *
            (error + std::sqrt(learner_.noise().seen(output)));
  }
  return move / step;
}

template <class T>
T Levels<T>::choose(int input, T planned, T wanted) {
  const T step = actuator_.steps()[input];
  const T level = actuator_.nearest(input, actuator_.last()[input]);
  const T needless = needless_move(input);
  T& owed = owed_[input];
  owed = std::clamp((wanted - level) / step, -kMostSteps<T>, kMostSteps<T>);
  owed -= std::clamp(owed, -needless, needless);

  T next = level;
  if (const T excess = std::abs(owed) - kSwitchAt<T>; excess > 0) {
    const T most = std::abs(planned - level) / step;
    const T steps = whole_steps(std::min(excess, most), T{1}) + 1;
    next = actuator_.nearest(input, level + std::copysign(steps, owed) * step);
  }
  // What a limit has kept back is not owed.
  owed = std::clamp(owed - (next - level) / step, -kSwitchAt<T>, kSwitchAt<T>);
  return next;
}

template class Levels<double>;
template class Levels<float>;

}  // namespace peddpc::detail
