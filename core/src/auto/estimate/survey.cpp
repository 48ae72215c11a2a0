#include "peddpc/detail/auto/estimate/survey.hpp"

#include "auto/estimate/stride.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Survey<T>::clear() {
  record_.clear();
  forget();
}

template <class T>
void Survey<T>::forget() {
  search_.clear();
  set_zero(noise_, sizes_.outputs);
  finding_ = Finding::none;
  answered_ = taken_ = rang_ = 0;
}

template <class T>
Quality Survey<T>::add(const T* sample, bool good) {
  const int before = record_.length();
  const Quality quality = record_.add(sample, good);
  if (record_.length() < before) forget();
  return quality;
}

template <class T>
void Survey<T>::skip(int samples) {
  record_.skip(samples);
  if (record_.length() == 0) forget();
}

template <class T>
bool Survey<T>::quiet() const {
  for (int i = 0; i < sizes_.inputs + sizes_.outputs; ++i) {
    if (record_.range(i) > kMoved<T> + kClearOfNoise<T> * record_.roughness(i)) return false;
  }
  return true;
}

template <class T>
void Survey<T>::drop_if_quiet() {
  if (record_.length() + 1 == kRecordEntries * record_.span() && quiet()) clear();
}

template <class T>
void Survey<T>::search(int effort) {
  for (int left = search_.trials(effort); left > 0 && !idle() && finding_ == Finding::none;
       --left) {
    if (search_.advance()) finding_ = conclude();
  }
}

template <class T>
T Survey<T>::evidence(int output) const {
  return search_.rival(output).misfit() - model(output).misfit();
}

template <class T>
bool Survey<T>::answers(int output) const {
  const int channel = sizes_.inputs + output;
  const T least =
      kMoved<T> * std::min(kMovedWithin<T> / static_cast<T>(record_.length() + 1), T{1});
  return evidence(output) > kEvidence<T> &&
         largest_magnitude(&model(output).gain(0), sizes_.inputs) > 0 &&
         record_.range(channel) > least + 2 * record_.resolution(channel);
}

template <class T>
T Survey<T>::miss(int output) const {
  return std::sqrt(std::abs(model(output).bias())) / record_.range(sizes_.inputs + output);
}

/// The first that a spring fits far better than lags do, or -1. Before any answer, a spring need
/// only do about as well as lags that fail, unless a sensor that is seldom refreshed is the cause.
template <class T>
int Survey<T>::ringing_output() const {
  for (int i = 0; i < sizes_.outputs; ++i) {
    const T range = record_.range(sizes_.inputs + i);
    if (!counts(i) || !(range > kMoved<T>)) continue;
    const bool failing = answered_ == 0 && record_.refresh() == 1 &&
                         range > kClearOfNoise<T> * kMoved<T> && miss(i) > kMostBias<T>;
    const T lead = model(i).misfit() - search_.spring(i).misfit();
    if (lead > (failing ? kRingTie<T> : kRingEvidence<T>)) return i;
  }
  return -1;
}

template <class T>
int Survey<T>::known_inputs() const {
  int known = 0;
  for (int i = 0; i < sizes_.inputs; ++i) {
    bool moves = false;
    for (int output = 0; output < sizes_.outputs; ++output) {
      moves = moves || (model(output).gain(i) != 0 && answers(output));
    }
    known += moves ? 1 : 0;
  }
  return known;
}

template <class T>
Finding Survey<T>::conclude() {
  const int fitted = search_.fitted();
  int counted = 0;
  int doubted = 0;
  int answering = 0;
  bool missed = false;
  for (int i = 0; i < sizes_.outputs; ++i) {
    noise_[i] = answered_ == 0 ? model(i).noise() : std::min(noise_[i], model(i).noise());
    if (!counts(i)) continue;
    ++counted;
    doubted += evidence(i) < kDoubtful<T> ? 1 : 0;
    if (!answers(i)) continue;
    ++answering;
    missed = missed || miss(i) > kMostBias<T>;
  }

  // A spring fits any one jump well, so it has to keep its lead for a part of its period.
  if (const int output = ringing_output(); output >= 0) {
    if (rang_ == 0) rang_ = fitted;
    const bool lasting =
        static_cast<T>(fitted - rang_) >= kRingAngle<T> * search_.spring(output).lag();
    return lasting ? Finding::ringing : Finding::none;
  }
  rang_ = 0;

  // With more outputs than inputs, as many have to answer as can be steered.
  if (std::min(answering, known_inputs()) < std::min(counted, sizes_.inputs)) {
    return doubted == counted && answered_ > 0 ? Finding::doubt : Finding::none;
  }
  if (search_.steady() < kSteadyRounds || (missed && answered_ > 0)) return Finding::none;
  if (answered_ == 0) answered_ = fitted;
  return fitted > taken_ + taken_ / kRefit ? Finding::model : Finding::none;
}

template <class T>
void Survey<T>::take_finding() {
  finding_ = Finding::none;
  taken_ = search_.fitted();
}

template <class T>
T Survey<T>::dead_time() const {
  T longest = 0;
  for (int output = 0; output < sizes_.outputs; ++output) {
    for (int i = 0; answers(output) && i < sizes_.inputs; ++i) {
      if (model(output).gain(i) != 0) longest = std::max(longest, model(output).delay(i));
    }
  }
  return longest;
}

template <class T>
bool Survey<T>::resolved() const {
  for (int output = 0; output < sizes_.outputs; ++output) {
    const T time = model(output).lag() + model(output).second_lag() + dead_time();
    if (answers(output) && time < kResolved<T> * static_cast<T>(search_.span())) return false;
  }
  return true;
}

template <class T>
int Survey<T>::sure_stride() const {
  if (answered_ == 0 || search_.fitted() < kMature * answered_ || !resolved()) return 0;
  for (int output = 0; output < sizes_.outputs; ++output) {
    if (answers(output) && miss(output) > kSureBias<T>) return 0;
  }
  const int wanted = stride();
  return wanted < kWorthwhile && least_stride() == 1 ? 1 : wanted;
}

template <class T>
int Survey<T>::least_stride() const {
  return least_stride_for(dead_time(), sizes_.order);
}

/// The longest that leaves the quickest output enough ticks, unless the dead time or the sensor
/// needs more.
template <class T>
int Survey<T>::stride(bool for_ramps) const {
  const int refresh = std::clamp(record_.refresh(), 1, kMaxStride);
  if (const int output = ringing_output(); output >= 0) {
    return std::clamp(static_cast<int>(kRingShare<T> * search_.spring(output).lag()), refresh,
                      kMaxStride);
  }
  const T dead = dead_time();
  auto stride = static_cast<T>(kMaxStride);
  for (int output = 0; output < sizes_.outputs; ++output) {
    if (!counts(output) || !answers(output)) continue;
    const ProcessModel<T> best = model(output);
    const T gain = largest_magnitude(&best.gain(0), sizes_.inputs);
    const T quick = best.second_lag() + dead;
    const T change = std::max(for_ramps ? kHarmless<T> : kMostInStride<T>,
                              kClearOfNoise<T> * std::sqrt(std::abs(noise_[output])));
    stride = std::min(stride, longest_stride_for(gain, best.lag(), quick, change));
  }
  return std::max(whole_stride(stride, dead, sizes_.order), refresh);
}

template class Survey<double>;
template class Survey<float>;

}  // namespace peddpc::detail
