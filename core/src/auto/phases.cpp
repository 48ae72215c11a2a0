// How the auto method goes from one phase to the next, and chooses its stride on the way.
#include "auto/start_constants.hpp"
#include "peddpc/detail/auto/method.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

/// While it watches, the survey serves only to find the stride.
template <class T>
bool AutoMethod<T>::surveying() const {
  return phase_ == Phase::opening || approaching() ||
         (phase_ == Phase::watching && default_stride_);
}

template <class T>
void AutoMethod<T>::start_afresh() {
  phase_ = Phase::opening;
  if (default_stride_) set_stride(1);
  learner_.clear();
  tracker_.clear();
  tracker_.stall().set_guessed(false);
  survey_.clear();
  opening_.restart();
  prober_.restart();
  set_zero(expected_, sizes_.outputs);
  arrived_ = missed_ = 0;
  foresight_ = Foresight::none;
}

template <class T>
void AutoMethod<T>::set_stride(int stride) {
  if (stride != averager_.stride()) supervisor_.reference().respace(averager_.stride(), stride);
  averager_.restart(stride);
  tracker_.set_chosen_stride(default_stride_ ? stride : 0);
}

/// An operator, or a trip, has taken the plant or given it back.
template <class T>
void AutoMethod<T>::follow_mode() {
  if (supervisor_.manual() == (phase_ == Phase::watching) || running()) return;
  if (learner_.ready()) {
    phase_ = Phase::running;
  } else if (supervisor_.manual()) {
    phase_ = Phase::watching;
    if (default_stride_) set_stride(actuator_.fitting(averager_.stride()));
    survey_.clear();
    prober_.restart();
  } else {
    start_afresh();
    homeless_ = true;
  }
}

template <class T>
void AutoMethod<T>::record(StepReport<T>& report) {
  if (phase_ == Phase::watching) survey_.drop_if_quiet();
  const Quality quality =
      survey_.add(supervisor_.sample(), !report.sample_rejected && !supervisor_.paused());
  if (phase_ == Phase::opening) report.spike_ignored = quality == Quality::replaced;
  if (phase_ == Phase::opening && survey_.record().length() == 1) opening_.interrupt();
}

/// A change costs the past that the learner has, so a small one is not made.
template <class T>
int AutoMethod<T>::next_stride(int wanted) const {
  const int own = averager_.stride();
  if (!default_stride_ || wanted == 0) return own;
  if (phase_ == Phase::watching && own == 1 && learner_.ready())
    wanted = std::min(wanted, learner_.predictor().longest_stride());
  wanted = actuator_.fitting(wanted, actuator_.hold() > 1 ? survey_.least_stride() : 1);
  const bool near =
      static_cast<T>(std::max(wanted, own)) < kRestride<T> * static_cast<T>(std::min(wanted, own));
  const bool fits = own >= survey_.least_stride() && own % actuator_.hold() == 0;
  return near && fits ? own : wanted;
}

/// Returns whether the learner has started from the survey's models, and has taken the tick.
template <class T>
bool AutoMethod<T>::take_finding(Tick<T>& tick) {
  const Finding finding = survey_.finding();
  if (finding == Finding::none || survey_.record().gap() > 0) return false;
  survey_.take_finding();

  const int stride = next_stride(phase_ == Phase::watching ? survey_.sure_stride()
                                                           : survey_.stride(opening_.chasing()));
  if (phase_ == Phase::watching) {
    if (finding != Finding::model || stride == averager_.stride()) return false;
  } else if (phase_ == Phase::checking) {
    if (finding != Finding::model || stride < survey_.least_stride() || !replaces_given())
      return false;
  } else if (finding == Finding::doubt) {
    if (phase_ == Phase::approach) take_doubt();
    return false;
  } else if (finding == Finding::ringing) {
    learner_.clear();
    tracker_.clear();
    opening_.embolden();  // Its swings are no reason to open again.
    begin_probing(stride, false);
    return false;
  } else if (stride < survey_.least_stride()) {
    // The stride that was set does not cover the dead time, so more pushes would be in vain. With
    // several inputs, it is more likely a weak path's that has been misjudged.
    if (sizes_.inputs == 1) reopen(patience());
    return false;
  } else if (phase_ == Phase::opening && !end_opening(stride)) {
    return false;
  }
  assume(tick, stride);
  return true;
}

/// Early on, more pulses settle it. A long record has only grown too coarse to tell, so the model
/// stays, and the stall watch is to find it out if it is wrong.
template <class T>
void AutoMethod<T>::take_doubt() {
  const int length = survey_.record().length();
  if (length > kLateDoubt * survey_.answered()) {
    phase_ = Phase::running;
    tracker_.stall().doubt();
    return;
  }
  reopen(length / (default_stride_ ? 1 : averager_.stride()) / kDoubtRest + 1);
}

/// Only a move that the setpoint has caused shows the plant. One that answers a load would show the
/// controller, with the opposite sign. Until then the plant is at rest, and shows the noise.
template <class T>
void AutoMethod<T>::begin_check() {
  if (!learner_.history().complete()) learner_.measure_noise();
  const MatrixSpan<const T> wanted = supervisor_.reference().outputs();
  if (wanted.cols() == 0 || stand_ins_ > 0 ||
      !(cause_.distance(wanted.col(0).data()) > kArrived<T>))
    return;
  phase_ = Phase::checking;
  survey_.add(supervisor_.sample(), true);
}

/// The survey's first answer is rougher than the user's model may be. And once that has brought the
/// loop to its setpoint, an answer of the opposite sign is one of the feedback against a load.
template <class T>
bool AutoMethod<T>::replaces_given() const {
  if (2 * survey_.record().length() < (1 + kMature) * survey_.answered()) return false;
  T agreement = 0;
  for (int i = 0; i < sizes_.outputs; ++i) {
    for (int j = 0; j < sizes_.inputs; ++j)
      agreement += survey_.model(i).gain(j) * learner_.steady_effect(i, j);
  }
  return arrived_ == 0 || agreement > 0;
}

/// The opening goes on with its record, after a rest of some ticks.
template <class T>
void AutoMethod<T>::reopen(int rest) {
  phase_ = Phase::opening;
  if (default_stride_) set_stride(1);
  learner_.clear();
  opening_.rest(rest);
}

/// The outputs have answered. Returns whether the approach begins. If there is time, random pulses
/// tell several inputs apart better.
template <class T>
bool AutoMethod<T>::end_opening(int stride) {
  if (sizes_.inputs > 1) opening_.reconsider(survey_.record(), errors().data());
  const bool urgent = opening_.bold();
  // The first answer does not show how far an output goes on after a push, which a limit cannot
  // risk.
  const bool mature = survey_.record().length() >= kMature * survey_.answered();
  if (!mature && (!urgent || opening_.limited())) return false;
  if (!urgent && sizes_.inputs > 1) {
    // Each input adds to the ticks that this takes, so they are made that much shorter.
    const int shorter = std::max(stride / sizes_.inputs, survey_.least_stride());
    begin_probing(default_stride_ ? shorter : stride, false);
  } else if (tracker_.spare_inputs() > 0) {
    // One that is not known now would be left to rest for good.
    const int rounds = survey_.knows_all_inputs() ? 1 : 2;
    if (opening_.since_answer() >= rounds * sizes_.inputs) phase_ = Phase::approach;
  } else if (opening_.pulses() > 0 || survey_.knows_all_inputs()) {
    phase_ = Phase::approach;
  }
  return phase_ == Phase::approach;
}

template <class T>
void AutoMethod<T>::assume(Tick<T>& tick, int stride) {
  const bool goes_on = learner_.ready() && stride == averager_.stride() && missed_ == 0 &&
                       tick.quality == Quality::measured;
  if (goes_on) learner_.pass_over(tick.means, 0);
  learner_.assume(survey_, stride, goes_on);
  tracker_.remodel();
  if (goes_on) return;
  set_stride(stride);
  const T dead_ticks =
      std::min(survey_.dead_time() / static_cast<T>(stride), static_cast<T>(sizes_.order));
  tracker_.prime(kLookAhead + static_cast<int>(dead_ticks));
  missed_ = 0;
  status_ = Status::priming;
}

/// The record is done with once it holds the arrival at the setpoint, and as long again, or has
/// grown too coarse.
template <class T>
void AutoMethod<T>::end_approach() {
  const int length = survey_.record().length();
  if (arrived_ == 0 && largest_magnitude(errors().data(), sizes_.outputs) < kArrived<T>)
    arrived_ = length;
  const int end = arrived_ > 0 ? std::max(kStay * arrived_, kShortestApproach * survey_.answered())
                               : kLongestApproach * survey_.answered();
  const bool waiting = phase_ == Phase::checking && length / averager_.stride() < kCheckedTicks;
  if (survey_.answered() == 0 ? !waiting : length >= end || !survey_.resolved())
    phase_ = Phase::running;
}

template <class T>
void AutoMethod<T>::begin_probing(int stride, bool unanswered) {
  phase_ = Phase::probing;
  set_stride(default_stride_ ? actuator_.fitting(stride) : stride);
  // With a stride that was set, the opening has used up some of its patience.
  const int waited = default_stride_ ? 0 : opening_.ticks();
  prober_.start(home_, supervisor_.sample() + sizes_.inputs,
                unanswered ? prober_.patience() : waited);
}

/// The ticks that the opening waits for an answer.
template <class T>
int AutoMethod<T>::patience() const {
  return default_stride_ ? kOpeningPatience * opening_.unit() : prober_.patience();
}

/// From each output that has a weight to its setpoint, in scales.
template <class T>
std::array<T, kMaxChannels> AutoMethod<T>::errors() const {
  const Record<T>& record = survey_.record();
  const MatrixSpan<const T> wanted = supervisor_.reference().outputs();
  std::array<T, kMaxChannels> distances{};
  for (int i = 0; wanted.cols() > 0 && i < sizes_.outputs; ++i) {
    const int channel = sizes_.inputs + i;
    if (!(weights()[i * (sizes_.outputs + 1)] > 0)) continue;
    const T level = phase_ == Phase::probing ? prober_.mean(i)
                                             : record.unscaled(channel, record.latest(channel));
    distances[i] = (wanted.col(0)[i] - level) / supervisor_.units().scales()[channel];
  }
  return distances;
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define PEDDPC_AUTO_PHASES(T)                            \
  template bool AutoMethod<T>::surveying() const;        \
  template void AutoMethod<T>::start_afresh();           \
  template void AutoMethod<T>::set_stride(int);          \
  template void AutoMethod<T>::follow_mode();            \
  template void AutoMethod<T>::record(StepReport<T>&);   \
  template bool AutoMethod<T>::take_finding(Tick<T>&);   \
  template void AutoMethod<T>::begin_check();            \
  template void AutoMethod<T>::end_approach();           \
  template void AutoMethod<T>::begin_probing(int, bool); \
  template int AutoMethod<T>::patience() const;          \
  template std::array<T, kMaxChannels> AutoMethod<T>::errors() const
// NOLINTEND(bugprone-macro-parentheses)
PEDDPC_AUTO_PHASES(double);
PEDDPC_AUTO_PHASES(float);
#undef PEDDPC_AUTO_PHASES

}  // namespace peddpc::detail
