#include "peddpc/detail/supervisor/guard.hpp"

#include <array>

#include "signals/arrays.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// An input this near to a face of its polytope, relative to its size, is on it.
template <class T>
constexpr T kOnFace = static_cast<T>(1e-4);

}  // namespace

template <class T>
void Guard<T>::configure(const BasicSettings<T>& s, InputSet<T>& inputs) {
  blind_limit_ = s.blind_limit;
  priming_limit_ = s.priming_limit;
  expand(s.trip_min, sizes_.outputs, array(low));
  expand(s.trip_max, sizes_.outputs, array(high));
  saturation_.configure(s);
  expand(s.safe_input, sizes_.inputs, array(safe));
  given_safe_ = 0;
  for (int i = 0; i < sizes_.inputs; ++i) {
    if (usable(array(safe)[i])) given_safe_ |= bit_of(i);
  }
  follow_bounds(inputs);
}

template <class T>
void Guard<T>::follow_bounds(InputSet<T>& inputs) {
  std::array<T, kMaxChannels> least{};
  inputs.enclose(least.data());
  for (int i = 0; i < sizes_.inputs; ++i) {
    if ((given_safe_ & bit_of(i)) == 0) array(safe)[i] = least[i];
  }
}

template <class T>
void Guard<T>::reset() {
  trip_ = Trip::none;
  interrupt();
}

template <class T>
void Guard<T>::interrupt() {
  blind_ticks_ = priming_ticks_ = 0;
  saturation_.interrupt();
}

template <class T>
void Guard<T>::check(int output, T reading, bool credible) {
  const Channels bit = bit_of(output);
  if (credible || (doubted_ & bit) != 0) {
    if (reading < array(low)[output]) raise(Trip::output_low);
    if (reading > array(high)[output]) raise(Trip::output_high);
  }
  doubted_ = credible ? doubted_ & ~bit : doubted_ | bit;
}

template <class T>
void Guard<T>::count(const StepReport<T>& report, Sight sight, Effort effort, int ticks) {
  if (sight == Sight::clear) blind_ticks_ = 0;
  if (sight == Sight::none && exceeds(blind_limit_, blind_ticks_, ticks)) raise(Trip::blind);

  const Status status = report.status;
  if (is_planned(status)) {
    priming_ticks_ = 0;
  } else if (!report.ready || status == Status::priming || report.activity == Activity::probing) {
    if (exceeds(priming_limit_, priming_ticks_, ticks)) raise(Trip::priming);
  }
  // A start may well push the wrong way, or rest while an output drifts off.
  raise(saturation_.count(report.ready ? effort : Effort{}, ticks));
}

template <class T>
Effort Guard<T>::effort(const T* input, const Region<T>& bounds) const {
  const bool on_face = bounds.view().passes_a_face(input, -kOnFace<T>);
  Effort effort;
  for (int i = 0; i < sizes_.inputs; ++i) {
    if (!on_face && input[i] > bounds.min()[i] && input[i] < bounds.max()[i]) continue;
    ++(rests(i, input[i], bounds) ? effort.resting : effort.pushing);
  }
  return effort;
}

template class Guard<double>;
template class Guard<float>;

}  // namespace peddpc::detail
