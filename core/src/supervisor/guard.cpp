#include "peddpc/detail/supervisor/guard.hpp"

#include "signals/arrays.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Of an output's scale.
template <class T>
constexpr T kDefaultMargin = static_cast<T>(0.02);
/// An input this near to a face of its polytope, relative to its size, is on it.
template <class T>
constexpr T kOnFace = static_cast<T>(1e-4);

/// Adds some ticks to a count, and returns whether that is then beyond its limit. 0 is no limit.
bool exceeds(int limit, int& count, int ticks) {
  const bool beyond = ticks > limit - count;
  count = beyond ? limit : count + ticks;
  return beyond && limit > 0;
}

}  // namespace

template <class T>
void Guard<T>::configure(const BasicSettings<T>& s, InputSet<T>& inputs) {
  blind_limit_ = s.blind_limit;
  priming_limit_ = s.priming_limit;
  saturation_limit_ = s.saturation_limit;
  expand(s.trip_min, sizes_.outputs, array(low));
  expand(s.trip_max, sizes_.outputs, array(high));
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T given = channel(s.saturation_margin, i);
    array(margin)[i] = given > 0 ? given : kDefaultMargin<T> * channel(s.output_scale, i);
  }
  set_zero(array(safe), sizes_.inputs);
  inputs.enclose(array(safe));
  for (int i = 0; i < sizes_.inputs; ++i) {
    if (const T given = channel(s.safe_input, i); usable(given)) array(safe)[i] = given;
  }
}

template <class T>
void Guard<T>::reset() {
  trip_ = Trip::none;
  interrupt();
}

template <class T>
void Guard<T>::check(int output, T reading, bool credible) {
  const auto bit = static_cast<std::uint16_t>(1U << output);
  if (credible || (doubted_ & bit) != 0) {
    if (reading < array(low)[output]) raise(Trip::output_low);
    if (reading > array(high)[output]) raise(Trip::output_high);
  }
  doubted_ = static_cast<std::uint16_t>(credible ? doubted_ & ~bit : doubted_ | bit);
}

template <class T>
void Guard<T>::count(const StepReport<T>& report, int ticks) {
  if (!report.sample_rejected && !report.spike_ignored) {
    blind_ticks_ = 0;
  } else if (exceeds(blind_limit_, blind_ticks_, ticks)) {
    raise(Trip::blind);
  }

  const Status status = report.status;
  if (is_planned(status)) {
    priming_ticks_ = 0;
  } else if (!report.ready || status == Status::priming || report.activity == Activity::probing) {
    if (exceeds(priming_limit_, priming_ticks_, ticks)) raise(Trip::priming);
  }
}

/// A method that gets no answer eases off the bound, or leaves it for a while to learn why. So once
/// an input has pushed, ticks near a bound count too, and only progress starts the count again.
template <class T>
void Guard<T>::follow(const T* outputs, const T* setpoint, const T* input, const Region<T>& bounds,
                      int ticks) {
  if (saturation_limit_ == 0) return;
  if (saturated_ticks_ == 0) {
    copy(outputs, sizes_.outputs, array(start));
    pushed_ = false;
  }
  const T error = margins_between(outputs, setpoint);
  const T growth = error - margins_between(array(start), setpoint);
  const Saturation kind = saturation(input, bounds);
  pushed_ = pushed_ || kind == Saturation::elsewhere;
  if (error <= 1 || growth <= -1 || (kind == Saturation::none && !pushed_)) {
    saturated_ticks_ = 0;
    return;
  }
  if (kind == Saturation::none || !exceeds(saturation_limit_, saturated_ticks_, ticks)) return;
  saturated_ticks_ = 0;
  if (growth >= 1) raise(Trip::runaway);
  // A heater that is off, under a setpoint below the room, has nothing to answer.
  if (pushed_) raise(Trip::no_answer);
}

template <class T>
T Guard<T>::margins_between(const T* outputs, const T* setpoint) const {
  T sum = 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T error = (outputs[i] - setpoint[i]) / array(margin)[i];
    sum += error * error;
  }
  return std::sqrt(sum);
}

template <class T>
auto Guard<T>::saturation(const T* input, const Region<T>& bounds) const -> Saturation {
  const bool on_face = bounds.view().passes_a_face(input, -kOnFace<T>);
  Saturation kind = Saturation::none;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T range = bounds.max()[i] - bounds.min()[i];
    const T reach = pushed_ && range < kInfinity<T> ? range / 4 : 0;
    if (!on_face && std::min(input[i] - bounds.min()[i], bounds.max()[i] - input[i]) > reach)
      continue;
    if (input[i] != array(safe)[i]) return Saturation::elsewhere;
    kind = Saturation::at_safe_input;
  }
  return kind;
}

template class Guard<double>;
template class Guard<float>;

}  // namespace peddpc::detail
