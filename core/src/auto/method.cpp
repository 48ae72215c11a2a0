#include "peddpc/detail/auto/method.hpp"

#include <utility>

#include "auto/start_constants.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void AutoMethod<T>::step(StepReport<T>& report) {
  set_zero(supervisor_.limits().plane_normal(), sizes_.inputs);
  // A prediction is of a whole stride.
  const bool gross = std::exchange(report.prediction_error, 0) > kGross<T>;
  follow_mode();
  tracker_.target().follow(averager_.stride());
  if (surveying()) record(report);
  actuator_.pass(1);
  const bool ticked = averager_.add(supervisor_.sample(), !report.sample_rejected);
  if (ticked) {
    act(averager_.tick(), report);
  } else {
    // The guard counts the samples for which a sensor stays that far off, whatever the stride.
    if (gross && learner_.ignoring()) report.spike_ignored = true;
    hold();
  }
  actuate(ticked);
  report.status = held_back(ticked) ? Status::no_response : status_;
  report.activity = activity_;
  report.ready = learner_.ready();
  report.noise = learner_.noise().largest();
  report.stride = averager_.stride();
}

/// A sample within a stride.
template <class T>
void AutoMethod<T>::hold() {
  if (supervisor_.manual()) {
    status_ = Status::manual;
    copy(supervisor_.input(), sizes_.inputs, request_);
  } else {
    if (status_ == Status::manual) status_ = Status::holding;
    copy(request_, sizes_.inputs, supervisor_.input());
  }
  if (!surveying()) return;
  survey_.search(kIdleEffort);
  if (approaching()) tracker_.improve();
}

/// The work of a whole stride, on its last sample.
template <class T>
void AutoMethod<T>::act(Tick<T> tick, StepReport<T>& report) {
  const int m = sizes_.inputs;
  for (int i = 0; foresight_ != Foresight::none && i < sizes_.outputs; ++i) {
    const T residual = std::abs(tick.means[m + i] - expected_[i]);
    report.prediction_error =
        std::max(report.prediction_error, residual / supervisor_.units().scales()[m + i]);
  }
  stand_ins_ = tick.quality != Quality::missing ? std::max(stand_ins_ - 1, 0) : sizes_.lags;
  learn(tick, report);
  if (tick.quality == Quality::replaced) report.spike_ignored = true;

  const bool knows_state = learner_.ready() && learner_.history().started();
  foresight_ = knows_state ? Foresight::next_output : Foresight::none;
  if (knows_state) tracker_.observe();
  Status status = decide(tick, report);
  limit_request();
  if (knows_state) tracker_.expect(supervisor_.input(), expected_);
  if (status == Status::numerical_failure || !each_usable(expected_, sizes_.outputs)) {
    copy(supervisor_.sample(), m, supervisor_.input());
    start_afresh();
    if (status != Status::manual) status = Status::numerical_failure;
  }

  copy(supervisor_.input(), m, request_);
  status_ = status;
  activity_ = report.activity;
  supervisor_.reference().advance();
}

/// Beside its column and its plan, a tick has time for one slow job: to start from a process model,
/// to search for one, or to bring the feedback up to date.
template <class T>
void AutoMethod<T>::learn(Tick<T>& tick, StepReport<T>& report) {
  if (surveying() && take_finding(tick)) {
    report.activity = Activity::learning;
    tracker_.improve();
    return;
  }
  if (phase_ == Phase::opening) {
    survey_.search(kOpeningEffort);
    return;
  }

  Moves moves = explain_moves(tick);
  // With no samples between the ticks, the search has every other one. In the approach it also has
  // the time that a column would take, since the next model will replace all columns.
  const bool searching = surveying() && !survey_.idle() && averager_.stride() == 1 &&
                         survey_.record().length() % 2 == 0;
  if (supervisor_.paused() || (searching && approaching())) moves = Moves::unheeded;
  if (!bridge(tick)) report.activity = learner_.observe(tick, moves);
  if (learner_.contradicted()) tracker_.stall().doubt();

  if (learner_.regained()) tracker_.remodel();
  if (searching) survey_.search(kBesideEffort);
  if (!searching || !learner_.ready()) follow_learner(searching);

  const T fullness = learner_.predictor().fullness();
  const T enough = prober_.urgent() ? (kRoughModel<T> + kEnoughColumns) / 2 : kEnoughColumns;
  if (learner_.ready() || report.activity == Activity::resting || fullness < enough) return;
  if (learner_.predictor().answer() >= (prober_.growing() ? kGoodAnswer<T> : 1)) {
    learner_.approve();
    copy(supervisor_.sample(), sizes_.inputs, home_);
    prober_.rest(home_);
    if (phase_ == Phase::probing) phase_ = Phase::running;
  }
}

/// New columns reach the feedback by a refit and a step of the regulator, and a tick does both only
/// if they are urgent. With an input on a bound the plan needs that time, so they take turns.
template <class T>
void AutoMethod<T>::follow_learner(bool searching) {
  const bool hurried = learner_.ready() && tracker_.stall().bounded();
  if (hurried && tracker_.regulator().behind()) return tracker_.improve();
  const bool refitted = learner_.refit();
  if (!learner_.ready() && learner_.predictor().fullness() < kRoughModel<T>) return;
  if (refitted) tracker_.remodel();
  const bool changed = refitted || learner_.regained();
  if (!searching && !(changed && (hurried || learner_.settled()))) tracker_.improve();
}

template <class T>
Moves AutoMethod<T>::explain_moves(const Tick<T>& tick) {
  const T* measured = tick.means + sizes_.inputs;
  const MatrixSpan<const T> wanted = supervisor_.reference().outputs();
  const bool tracking =
      running() && !supervisor_.manual() && wanted.cols() > 0 && learner_.history().started();
  if (!tracking) cause_.restart(measured);
  const bool caused = !tracking || cause_.follow(wanted.col(0).data(), measured + sizes_.outputs,
                                                 learner_.noise().notable());
  if (activity_ == Activity::probing && !supervisor_.manual()) return Moves::probes;
  return caused ? Moves::caused : Moves::feedback;
}

/// After skipped strides, a straight line leads the past to this one. Returns whether that has
/// taken its sample. The reading is not screened, since nothing has predicted it.
template <class T>
bool AutoMethod<T>::bridge(const Tick<T>& tick) {
  const int missed = std::exchange(missed_, 0);
  if (missed > sizes_.lags) learner_.break_off();
  if (missed == 0 || !learner_.history().started()) return false;
  // A first model has no columns to spare for a long line.
  const int distrust = learner_.ready() || missed <= kShortGap ? 1 : sizes_.lags + 1;
  for (int left = missed; left > 0; --left) {
    const T part = static_cast<T>(left) / static_cast<T>(left + 1);
    learner_.pass_over(supervisor_.between(learner_.history().levels(), tick.means, part),
                       distrust);
  }
  if (tick.quality == Quality::missing) return false;
  learner_.pass_over(tick.means, distrust);
  return true;
}

/// The supervisor's input is the last applied one, unless this changes it.
template <class T>
Status AutoMethod<T>::decide(const Tick<T>& tick, StepReport<T>& report) {
  if (supervisor_.manual()) return Status::manual;
  switch (phase_) {
    case Phase::opening: return open(tick, report);
    case Phase::probing: return probe(tick, report);
    case Phase::trusting: begin_check(); break;
    case Phase::checking:
    case Phase::approach: end_approach(); break;
    case Phase::running:
    case Phase::watching: break;
  }
  return control(tick, report);
}

template <class T>
Status AutoMethod<T>::open(const Tick<T>& tick, StepReport<T>& report) {
  const Record<T>& record = survey_.record();
  T* input = supervisor_.input();
  if (std::exchange(homeless_, false)) copy(input, sizes_.inputs, home_);
  for (int i = 0; i < sizes_.inputs; ++i) home_[i] = actuator_.nearest(i, home_[i]);
  if (opening_.outpaces(record.span() / averager_.stride())) {
    if (sizes_.inputs > 1) {
      // The search has too many inputs to tell apart in a new record either.
      opening_.embolden();
      begin_probing(default_stride_ ? std::clamp(record.span() / kProbesInSpan, 1, kMaxStride)
                                    : averager_.stride(),
                    false);
      return probe(tick, report);
    }
    // As when a plant is switched on late. The record of its silence would only mislead.
    survey_.clear();
  }
  // A plant that cannot be seen is not pushed, but a lone bad reading must not spoil a pulse.
  if (supervisor_.paused() || tick.quality == Quality::missing || record.length() == 0) {
    const bool brief = !supervisor_.paused() && record.length() > 0 && record.gap() <= kShortGap;
    copy(brief ? request_ : home_, sizes_.inputs, input);
    return Status::holding;
  }
  const auto distances = errors();
  opening_.aim(record, distances.data(), tracker_.target().slopes());
  if (opening_.ticks() + 1 >= patience()) {
    begin_probing(averager_.stride(), true);
    return probe(tick, report);
  }
  opening_.take_turns(tracker_.spare_inputs() > 0);
  opening_.step(record, distances.data(), home_, patience(), input);
  report.activity = Activity::probing;
  return Status::priming;
}

template <class T>
Status AutoMethod<T>::probe(const Tick<T>& tick, StepReport<T>& report) {
  // A plant that cannot be seen is not shaken.
  if (supervisor_.paused() || tick.quality == Quality::missing) {
    prober_.rest(supervisor_.input());
    return Status::holding;
  }
  // A setpoint that has moved far off is not kept waiting.
  if (!opening_.bold() && largest_magnitude(errors().data(), sizes_.outputs) > kFar<T>) {
    start_afresh();
    opening_.embolden();
    copy(home_, sizes_.inputs, supervisor_.input());
    return Status::priming;
  }
  const Predictor<T>& predictor = learner_.predictor();
  const bool overdue = predictor.fullness() >= kEnoughColumns && predictor.answer() < 1;
  prober_.probe(tick.means, overdue, supervisor_.input());
  report.activity = Activity::probing;
  return prober_.unanswered() ? Status::no_response : Status::priming;
}

template <class T>
Status AutoMethod<T>::control(const Tick<T>& tick, StepReport<T>& report) {
  if (!learner_.history().started()) return Status::holding;
  if (supervisor_.reference().outputs().cols() == 0) {
    if (activity_ == Activity::probing) copy(home_, sizes_.inputs, supervisor_.input());
    return Status::no_setpoint;
  }
  // A ramp has no end to overshoot, so a part of the way would only trail it.
  const bool wary = phase_ == Phase::approach && !opening_.chasing();
  if (!tracker_.plan(averager_.stride(), wary ? kAim<T> : 1, report)) {
    // Holding the input is always a plan, so only rounding can have left none. The feedback's own
    // input, once brought within the limits, still pushes the right way.
    copy(tracker_.free_input(), sizes_.inputs, supervisor_.input());
    report.poorly_conditioned = true;
    return report.status;
  }
  foresight_ = Foresight::plan;
  if (report.status == Status::optimal && stand_ins_ > 0) report.status = Status::bad_sample;
  carry_on();
  if (!supervisor_.paused() && tick.quality != Quality::missing) return watch_for_stall(report);
  tracker_.stall().interrupt();
  return report.status;
}

template <class T>
Status AutoMethod<T>::watch_for_stall(StepReport<T>& report) {
  const int m = sizes_.inputs;
  T* input = supervisor_.input();
  const Remedy remedy = tracker_.watch(input);
  for (int i = 0; tracker_.stall().well() && i < m; ++i) {
    home_[i] += kSlowRate<T> * (input[i] - home_[i]);
  }
  if (remedy == Remedy::none) return report.status;

  foresight_ = Foresight::next_output;
  // The record begins with the test's input, so that it holds the way home too.
  if (remedy == Remedy::restart) start_afresh();
  report.activity = Activity::probing;
  return Status::priming;
}

// In a batch of source files, this must come before those that instantiate single members.
template class AutoMethod<double>;
template class AutoMethod<float>;

}  // namespace peddpc::detail
