#include "peddpc/detail/auto/excite/opening.hpp"

#include "auto/start_constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Opening<T>::set_hold(int ticks) {
  unit_ = std::min(1 + (2 * ticks - 1) / kFirstLength, Record<T>::kLongest / kOpeningPatience);
}

template <class T>
void Opening<T>::restart() {
  ticks_ = pulses_ = clock_ = answered_ = 0;
  length_ = kFirstLength * unit_;
  bold_ = chasing_ = cut_ = false;
}

template <class T>
void Opening<T>::rest(int ticks) {
  clock_ = length_ = ticks;
  cut_ = true;
}

template <class T>
bool Opening<T>::limited() const {
  for (int i = 0; i < sizes_.outputs; ++i) {
    if (output_bounds_.min()[i] > -kInfinity<T> || output_bounds_.max()[i] < kInfinity<T>)
      return true;
  }
  return false;
}

/// A ramp that accounts for most of the way from the first reading will soon be far off. Otherwise
/// the outputs' mean over the record counts, so that swings of its own making do not.
template <class T>
void Opening<T>::aim(const Record<T>& record, const T* errors, const T* slopes) {
  for (int i = 0; !chasing_ && i < sizes_.outputs; ++i) {
    const int channel = sizes_.inputs + i;
    const T way = errors[i] + record.latest(channel);
    const T ramped = slopes[i] * static_cast<T>(record.length());
    chasing_ = errors[i] != 0 && 2 * ramped * way > way * way &&
               std::abs(way) > kHarmless<T> + kClearOfNoise<T> * record.roughness(channel);
    bold_ = bold_ || chasing_;
    if (bold_) continue;
    const T lasting = errors[i] + record.latest(channel) - record.mean(channel, 0, record.length());
    if (errors[i] == 0 || std::min(std::abs(lasting), std::abs(errors[i])) < kFarOff<T>) continue;
    restart();
    bold_ = true;
  }
}

template <class T>
void Opening<T>::reconsider(const Record<T>& record, const T* errors) {
  if (chasing_) return;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T at_first = errors[i] + record.latest(sizes_.inputs + i);
    if (errors[i] != 0 && std::max(std::abs(errors[i]), std::abs(at_first)) >= kFarOff<T>) return;
  }
  bold_ = false;
}

template <class T>
bool Opening<T>::behind(T error) const {
  return chasing_ && std::abs(error) > kFarOff<T>;
}

/// The error of the output with the same number, if they can be paired so, and else the largest.
template <class T>
T Opening<T>::error_of(int input, const T* errors) const {
  if (sizes_.inputs == sizes_.outputs) return errors[input];
  T largest = 0;
  for (int i = 0; i < sizes_.outputs; ++i)
    largest = std::abs(errors[i]) > std::abs(largest) ? errors[i] : largest;
  return largest;
}

/// The first pulse takes it that more input gives more output. Later ones go on in the same way
/// while that does no harm, and else take turns, which keeps an integrator where it was.
template <class T>
void Opening<T>::begin_pulse(const Record<T>& record, const T* errors, const T* centre) {
  T approach = 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T now = record.latest(sizes_.inputs + i);
    approach += errors[i] * (now - start_[i]);
    start_[i] = now;
  }
  const bool turn = !bold_ || (cut_ && approach < 0);
  for (int i = 0; i < sizes_.inputs; ++i) {
    bool up = pulses_ == 0 ? error_of(i, errors) >= 0 : (pushes_[i] > 0) != turn;
    const auto [min, max] = range_.interval(i);
    const T above = std::min(max - centre[i], scales_[i]);
    const T below = std::min(centre[i] - min, scales_[i]);
    if (std::min(above, below) < kLittleRoom<T> * std::max(above, below)) up = above > below;
    const T size =
        pulses_ == 0 ? kFirstPush<T> / kPushGrowth<T> : std::abs(pushes_[i]) / (cut_ ? 2 : 1);
    pushes_[i] = up ? size : -size;
  }
  cut_ = false;
  gone_ = 0;
}

/// A pulse may take an output only a part of the way to a setpoint or a limit, since it will go on
/// moving afterwards.
template <class T>
auto Opening<T>::progress(const Record<T>& record, const T* errors) const -> Progress {
  Progress all;
  for (int i = 0; i < sizes_.outputs; ++i) {
    const int channel = sizes_.inputs + i;
    const T moved = record.latest(channel) - start_[i];
    const T way = moved > 0 ? 1 : -1;
    const T clear = way * moved - kRough<T> * record.roughness(channel);
    all.moved = all.moved || clear > kSeen<T>;
    all.nearer = all.nearer || (clear > kSeen<T> && way * errors[i] > 0);

    T reach = kInfinity<T>;
    if (weights_[i * (sizes_.outputs + 1)] > 0) {
      reach = std::max(kReach<T>, kPartOfWay<T> * way * (errors[i] + moved));
    }
    const T limit = moved > 0 ? output_bounds_.max()[i] : output_bounds_.min()[i];
    const T room = way * (limit - record.unscaled(channel, start_[i])) / scales_[channel];
    if (room > 0) reach = std::min(reach, kPartOfRoom<T> * room);
    all.gone = std::max(all.gone, std::min(clear / reach, kLargestChange<T>));
  }
  return all;
}

/// Quickly up to a size that follows the error, and then slowly, for a dead zone or a weak plant.
/// `left` is the ticks that the outputs would take to end the pulse, at their present pace.
template <class T>
void Opening<T>::grow(int input, T error, T left, bool slow) {
  T fit = std::clamp(std::abs(error), kSmallPush<T>, kBoldPush<T>);
  T most = kMostPulse<T>;
  if (bold_) most = pulses_ == 0 ? kBoldPush<T> : kMostPush<T>;
  if ((std::abs(error) > kVeryFar<T> && slow) || behind(error)) fit = most = kMostPush<T>;
  const T size = std::abs(pushes_[input]);
  const T quick = size * std::min(kPushGrowth<T>, 1 + kHaste<T> * left);
  const T larger = std::min(quick, std::max(fit, size + (bold_ ? kPushCreep<T> : kSmallCreep<T>)));
  pushes_[input] = std::copysign(std::max(std::min(larger, most), size), pushes_[input]);
}

template <class T>
void Opening<T>::step(const Record<T>& record, const T* errors, const T* centre, int patience,
                      T* input) {
  const int m = sizes_.inputs;
  if (clock_ == 0) {
    begin_pulse(record, errors, centre);
    length_ = std::min(length_, (patience - ticks_) / 2);
  }
  const auto [gone, moved, nearer] = progress(record, errors);
  const T left = (1 - gone) / std::max(gone - gone_, kEpsilon<T>);
  gone_ = gone;
  if (!moved) still_ = clock_;
  const auto clock = static_cast<T>(clock_);
  const bool slow = clock > kWait<T> * static_cast<T>(still_) && left > kSlow<T> * clock;
  if (clock_ < length_ && gone >= 1) rest(clock_);

  for (int i = 0; i < m; ++i) {
    // The inputs join within the first half, and a different one leads each time.
    const int place = (i + m - pulses_ % m) % m;
    const bool on = clock_ < length_ && (alone_ ? place == 0 : clock_ >= place * (length_ / 2) / m);
    if (alone_ ? clock_ < length_ : on) grow(i, error_of(i, errors), left, slow);
    const auto [min, max] = range_.interval(i);
    input[i] = std::clamp(centre[i] + (on ? pushes_[i] * scales_[i] : 0), min, max);
  }

  ++ticks_;
  int pause = length_;
  if (cut_) pause *= std::clamp(pulses_, 1, kLongestRest);
  if ((m > 1 && bold_ && nearer) || (!cut_ && behind(error_of(pulses_ % m, errors))))
    pause /= kShortRest;
  if (++clock_ < length_ + pause) return;
  clock_ = 0;
  ++pulses_;
  length_ = cut_ ? 2 * length_ + 2 : kLengthGrowth * length_;
}

template class Opening<double>;
template class Opening<float>;

}  // namespace peddpc::detail
