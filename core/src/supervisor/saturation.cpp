#include "peddpc/detail/supervisor/saturation.hpp"

#include "signals/arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Of an output's scale.
template <class T>
constexpr T kDefaultMargin = static_cast<T>(0.02);
/// An output has strayed once it has gone back by this many margins. One that was switched off by
/// its setpoint is left to drift with its surroundings, and so may go further.
template <class T>
constexpr T kStrayed = static_cast<T>(5);
template <class T>
constexpr T kDrifted = static_cast<T>(25);

}  // namespace

bool exceeds(int limit, int& count, int ticks) {
  const bool beyond = ticks > limit - count;
  count = beyond ? limit : count + ticks;
  return beyond && limit > 0;
}

template <class T>
void SaturationCheck<T>::configure(const BasicSettings<T>& s) {
  limit_ = s.saturation_limit;
  int controlled = 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T given = channel(s.saturation_margin, i);
    at(i)[margin] = kInfinity<T>;
    if (!(weight_entry(s.output_weight, sizes_.outputs, i, i) > 0)) continue;
    at(i)[margin] = given > 0 ? given : kDefaultMargin<T> * channel(s.output_scale, i);
    ++controlled;
  }
  too_few_inputs_ = controlled > sizes_.inputs;
}

template <class T>
void SaturationCheck<T>::interrupt() {
  for (int i = 0; i < sizes_.outputs; ++i) clocks_[i] = 0;
}

template <class T>
void SaturationCheck<T>::turn(int output, T amount) {
  for (int kind = last; kind <= mark; ++kind) at(output)[kind] += amount;
}

template <class T>
T SaturationCheck<T>::beyond(int output, Kind other) const {
  const T* own = at(output);
  return own[side] * (own[level] - own[other]) / own[margin];
}

template <class T>
T SaturationCheck<T>::distance(int output) const {
  return std::abs(error(output)) / at(output)[margin];
}

template <class T>
bool SaturationCheck<T>::lost(int output) const {
  return 2 * beyond(output, first) > distance(output);
}

template <class T>
bool SaturationCheck<T>::strayed(int output) const {
  return beyond(output, nearest) > (lost(output) ? kStrayed<T> : kDrifted<T>);
}

template <class T>
void SaturationCheck<T>::read(const T* readings, const T* setpoints, Channels believed) {
  Channels gone_off = 0;
  Channels waiting = 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    if ((believed & bit_of(i)) != 0 && follow(i, readings[i], setpoints[i])) gone_off |= bit_of(i);
    if (clocks_[i] > 0) waiting |= bit_of(i);
  }
  if ((gone_off & known_) != 0) newest_ = (gone_off & known_) | (newest_ & waiting);
  known_ |= believed;
}

/// Returns whether the output has just gone off, on either side.
template <class T>
bool SaturationCheck<T>::follow(int output, T reading, T setpoint) {
  T* own = at(output);
  const Channels bit = bit_of(output);
  if ((known_ & bit) == 0) {
    own[last] = own[level] = reading;
    own[side] = 0;
  }
  const T before = own[level];
  own[level] = std::clamp(before, std::min(reading, own[last]), std::max(reading, own[last]));
  own[last] = reading;
  own[deviation] = own[margin] < kInfinity<T> ? own[level] - setpoint : 0;

  const T now = distance(output) > 1 ? std::copysign(T{1}, own[deviation]) : 0;
  const bool changed = now != own[side];
  if (changed) {
    own[side] = now;
    own[first] = own[nearest] = own[mark] = before;
    clocks_[output] = 0;
    turned_ &= ~bit;
  }
  if (beyond(output, nearest) < 0) own[nearest] = own[level];
  return changed && now != 0;
}

/// The first answer counts from the furthest level, since a plant takes time to turn round. Each
/// later one counts from the one before, so that noise or a swing cannot go on answering.
template <class T>
bool SaturationCheck<T>::take_answer(int output) {
  const T gone = beyond(output, mark);
  const bool answers = gone <= -1;
  if (answers) {
    turned_ |= bit_of(output);
    clocks_[output] = 0;
  }
  if (answers || (gone > 0 && (turned_ & bit_of(output)) == 0))
    at(output)[mark] = at(output)[level];
  return answers;
}

/// Which input drives which output is not known. So an output may be waiting: the plan has traded
/// it for another, or a resting input is its own. Its clock is then stopped by less.
template <class T>
bool SaturationCheck<T>::clock_runs(int output, Effort effort, T furthest, bool any_answered) {
  const bool astray = strayed(output);
  const bool traded = too_few_inputs_ || 2 * distance(output) < furthest;
  const bool waiting =
      traded || (sizes_.outputs > 1 && effort.resting > 0 && !(astray && lost(output)));
  const bool saturated =
      effort.pushing > 0 || (astray && effort.resting >= (waiting ? sizes_.inputs : 1));
  // A push is most likely for the output that went off last.
  const bool owed = !traded && (newest_ & bit_of(output)) != 0 && beyond(output, first) > -1;
  if (waiting && ((any_answered && !owed) || !saturated)) clocks_[output] = 0;
  return at(output)[side] != 0 && (clocks_[output] > 0 || saturated);
}

template <class T>
Trip SaturationCheck<T>::count(Effort effort, int ticks) {
  if (limit_ == 0) return Trip::none;
  bool answered = false;
  T furthest = 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    answered = take_answer(i) || answered;
    furthest = std::max(furthest, distance(i));
  }
  int switched_off = 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    if (2 * distance(i) >= furthest && !lost(i)) ++switched_off;
  }
  const bool as_asked = effort.pushing == 0 && effort.resting > 0 && effort.resting <= switched_off;

  for (int i = 0; i < sizes_.outputs; ++i) {
    const bool astray = strayed(i);
    if (astray && as_asked && lost(i)) {  // It is let go, so as not to warm a neighbour.
      clocks_[i] = std::max(clocks_[i] - ticks, 0);
    } else if (!clock_runs(i, effort, furthest, answered)) {
      at(i)[mark] = at(i)[level];
      turned_ &= ~bit_of(i);
    } else if (exceeds(limit_, clocks_[i], ticks)) {
      return astray ? Trip::runaway : Trip::no_answer;
    }
  }
  return Trip::none;
}

template class SaturationCheck<double>;
template class SaturationCheck<float>;

}  // namespace peddpc::detail
