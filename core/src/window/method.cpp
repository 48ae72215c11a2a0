#include "peddpc/detail/window/method.hpp"

#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Of an input's range.
template <class T>
constexpr T kMostCarried = T{1} / 8;

}  // namespace

template <class T>
void WindowMethod<T>::step(StepReport<T>& report) {
  const bool after_plan = foresight_ != Foresight::none;
  observe(report);
  foresight_ = Foresight::none;
  set_zero(supervisor_.limits().plane_normal(), sizes_.inputs);

  Reference<T>& reference = supervisor_.reference();
  controlling_ = (controlling_ || learner_.ready()) && reference.outputs().cols() > 0;
  if (controlling_ && !supervisor_.manual() && past_.whole()) {
    control(report, after_plan);
  } else {
    report.status = reason_to_wait();
    if (report.status != Status::manual && report.status != Status::holding) prime(report);
  }
  report.ready = controlling_ || learner_.ready();
  if (report.branch != Branch::none) report.activity = Activity::probing;
  reference.advance();
}

/// Algorithm 1, step 3.
template <class T>
void WindowMethod<T>::observe(StepReport<T>& report) {
  const T* sample = supervisor_.sample();
  const bool consecutive = past_.lost() + supervisor_.skipped() == 0;
  for (int i = 0; consecutive && past_.known() > 0 && !supervisor_.manual() && i < sizes_.inputs;
       ++i) {
    actuators_.note(i, sample[i] != past_.latest()[i], supervisor_.shortfall()[i] == 0);
  }
  if (!report.sample_rejected && past_.known() > 0) screen(report);
  if (supervisor_.manual()) watch_operator();

  const bool good = !report.sample_rejected && !report.spike_ignored;
  if (!good && foresight_ == Foresight::none) return past_.lose(1 + supervisor_.skipped());
  const bool follows = consecutive || bridge();
  if (good && learning()) {
    take(sample, follows);
    report.activity = Activity::learning;
  } else {
    learner_.gap();
    past_.push(sample, good);
  }
}

template <class T>
void WindowMethod<T>::screen(StepReport<T>& report) {
  const int m = sizes_.inputs;
  const bool predicted = foresight_ != Foresight::none;
  const Verdict verdict =
      spikes_.judge(supervisor_.sample() + m, predicted ? expected() : past_.latest() + m,
                    1 + past_.lost() + supervisor_.skipped(), learner_.window().data().count == 0);
  report.spike_ignored = verdict == Verdict::ignore;
  if (verdict == Verdict::relevel) {
    learner_.gap();
    past_.clear();
  }
  // The stand-in gives way to the reading, which was right after all.
  for (int i = 0; verdict == Verdict::believe_both && past_.measured() == 0 && i < sizes_.outputs;
       ++i) {
    past_.shift(m + i, spikes_.offsets()[i], 1);
  }
}

/// Fills the ticks since the past's latest sample with a straight line, or else gives up the past.
/// Returns whether the window has learned the line too. It does so only while it primes, once its
/// room for seams is used up: further ones could keep it from ever filling.
template <class T>
bool WindowMethod<T>::bridge() {
  const int missing = past_.lost() + supervisor_.skipped();
  const bool priming = !controlling_ && learning() && past_.measured() > 0;
  const bool learned = priming && seams_ == WindowSizes::kSeams && missing <= kShortGap;
  if (!learned) {
    learner_.gap();
    if (priming && seams_ < WindowSizes::kSeams) ++seams_;
    if (past_.lost() > 0 || past_.known() == 0) {
      past_.clear();
      return false;
    }
  }
  int span = missing + 1;
  for (int left = std::min(missing, std::max(sizes_.past_ticks, kShortGap)); left > 0;
       span = left--) {
    const T part = static_cast<T>(left) / static_cast<T>(span);
    const T* sample = supervisor_.between(past_.latest(), supervisor_.sample(), part);
    if (learned) {
      take(sample, true);
    } else {
      past_.push(sample, true);
    }
  }
  return learned;
}

/// Learns from a good sample, which `follows` the past's latest in the window or starts a new run.
template <class T>
void WindowMethod<T>::take(const T* sample, bool follows) {
  learner_.learn(sample, follows && past_.measured() > 0 ? past_.latest() : nullptr, !controlling_);
  past_.push(sample, true);
}

/// A plant that cannot be seen is not shaken. Nor is it left for long under the last draw, which
/// may be what drove it out of sight.
template <class T>
void WindowMethod<T>::prime(StepReport<T>& report) {
  const bool blind = report.sample_rejected || report.spike_ignored;
  if (past_.lost() == kShortGap + 1 && past_.known() > 0 && supervisor_.out_of_range()) {
    primer_.back_off();
  }
  if (primer_.stopped() || past_.lost() > kShortGap) {
    report.status = Status::priming_stopped;
    copy(supervisor_.safe_input(), sizes_.inputs, supervisor_.input());
  } else if (blind) {
    report.status = Status::holding;
  } else {
    primer_.draw(supervisor_.safe_input(), supervisor_.input());
    report.activity = Activity::probing;
  }
}

/// Algorithm 1, steps 4 to 11.
template <class T>
void WindowMethod<T>::control(StepReport<T>& report, bool after_plan) {
  // The nonexciting inputs. They matter if the window is short of excitation.
  const Plane<T> plane =
      learning() ? learner_.excitation().plane(supervisor_.sample()) : Plane<T>{};
  planner_.consider(plane, plane.innovation < trigger_, report);

  const Reference<T>& reference = supervisor_.reference();
  const MatrixSpan<const T> wanted = reference.inputs();
  T* terminal = sizes_.pinned ? terminal_input_ : nullptr;
  if (terminal != nullptr) {
    const int last = std::min(wanted.cols(), sizes_.input_ticks + 1) - 1;
    supervisor_.inputs().approach(wanted.col(last).data(), sizes_.input_ticks, terminal);
  }
  formulation_.aim(past_, wanted, reference.outputs(), terminal);

  SlidingFactor<T>& factor = learner_.factor();
  LeastDistanceProblem<T>& problem = planner_.problem();
  const T least_cost = factor.prepare(problem.centre, report.constrained);
  copy(formulation_.targets(), sizes_.qp_equalities, problem.lower);
  copy(formulation_.targets(), sizes_.qp_equalities, problem.upper);
  const bool planned = planner_.solve(factor, least_cost, terminal, plane, report);

  // Exciting data admits a plan on either side of the plane, where 𝕌 has room. So in doubt the next
  // tick assesses the window, and primes if need be.
  controlling_ = planned && report.status != Status::unexcited;
  if (!planned) return fall_back(report.status);
  foresight_ = Foresight::plan;
  request_plan(after_plan);
  if (report.status == Status::optimal && past_.measured() < sizes_.past_ticks) {
    report.status = Status::bad_sample;
  }
  report.condition = factor.condition();
  report.poorly_conditioned = report.condition > kMaxCondition<T>;
}

/// With `carry`, an actuator that moves in steps is also asked for what it left out of the last
/// plan.
template <class T>
void WindowMethod<T>::request_plan(bool carry) {
  const Region<T>& bounds = supervisor_.inputs().region();
  copy(planner_.first_input(), sizes_.inputs, supervisor_.input());
  for (int i = 0; carry && i < sizes_.inputs; ++i) {
    if (!actuators_.moves_in_steps(i)) continue;
    supervisor_.request(i, planner_.first_input()[i], supervisor_.shortfall()[i],
                        kMostCarried<T> * (bounds.max()[i] - bounds.min()[i]));
  }
}

template <class T>
void WindowMethod<T>::fall_back(Status status) {
  const MatrixSpan<const T> wanted = supervisor_.reference().inputs();
  if (status == Status::infeasible && wanted.cols() > 0) {
    copy(wanted.col(0).data(), sizes_.inputs, supervisor_.input());
  }
  if (status == Status::numerical_failure && learning()) {
    forget(primer_.magnitude(supervisor_.units()));
  }
}

/// An input left alone would drain the window, and the return to automatic would begin with
/// priming. So once whole columns are still and the excitation is low, learning waits for `order`
/// moves.
template <class T>
void WindowMethod<T>::watch_operator() {
  const T* sample = supervisor_.sample();
  const T* scales = supervisor_.units().scales();
  bool moved = past_.known() == 0 || past_.lost() > 0;
  for (int i = 0; i < sizes_.inputs; ++i) {
    moved = moved || std::abs(sample[i] - past_.latest()[i]) >= epsilon_ * scales[i];
  }
  auto& [still_ticks, awaited_moves] = operator_;
  if (still_ticks < sizes_.excitation_order) ++still_ticks;
  if (moved) still_ticks = 0;
  if (moved && awaited_moves > 0) --awaited_moves;
  if (controlling_ && learning() && still_ticks == sizes_.excitation_order &&
      learner_.excitation().plane(sample).innovation < trigger_) {
    awaited_moves = static_cast<std::int16_t>(sizes_.order);
  }
}

template <class T>
bool WindowMethod<T>::learning() const {
  return !supervisor_.paused() && operator_.awaited_moves == 0 &&
         (data_ == Data::sliding || !learner_.ready());
}

template <class T>
Status WindowMethod<T>::reason_to_wait() const {
  if (supervisor_.manual()) return Status::manual;
  if (controlling_ || supervisor_.paused()) return Status::holding;
  if (!learner_.full()) return Status::priming;
  return learner_.ready() ? Status::no_setpoint : Status::not_exciting;
}

template <class T>
void WindowMethod<T>::forget(T magnitude) {
  learner_.forget(magnitude);
  planner_.forget();
  controlling_ = false;
  seams_ = 0;
  foresight_ = Foresight::none;
}

template <class T>
void WindowMethod<T>::configure(const BasicSettings<T>& settings) {
  apply(settings);
  forget(primer_.magnitude(supervisor_.units()));
  primer_.seed(settings.seed);
  primer_.draw(supervisor_.safe_input(), supervisor_.input());
  start_turns();
}

/// The next reading of a periodic output is taken in the turn that is nearest to its offset.
template <class T>
void WindowMethod<T>::start_turns() {
  const int m = sizes_.inputs;
  supervisor_.units().unturn();
  copy(supervisor_.units().offsets() + m, sizes_.outputs, supervisor_.sample() + m);
}

/// Where the window holds levels, their origin moves too, so that it sees no jump.
template <class T>
void WindowMethod<T>::turn(int output, T amount) {
  const int channel = sizes_.inputs + output;
  past_.shift(channel, amount, sizes_.past_ticks);
  planner_.first_output()[output] += amount;
  if (!sizes_.incremental) supervisor_.units().turned_offsets()[channel] += amount;
}

template <class T>
Error WindowMethod<T>::keeps_data(const BasicSettings<T>& settings) const {
  if (supervisor_.units().matches(settings)) return {};
  return PEDDPC_REFUSE("settings", "must keep their scales and offsets: the window is in them");
}

template <class T>
void WindowMethod<T>::retune(const BasicSettings<T>& settings) {
  apply(settings);
  learner_.refactor();
  foresight_ = std::min(foresight_, Foresight::next_output);
}

template <class T>
void WindowMethod<T>::apply(const BasicSettings<T>& s) {
  data_ = s.data;
  epsilon_ = s.epsilon;
  trigger_ = epsilon_ > 0 ? s.excitation_level * epsilon_ : 0;
  primer_.set_range(s.priming_min, s.priming_max);
  spikes_.configure(s.spike_limit);
  formulation_.configure(s);
  learner_.excitation().configure(epsilon_);
  planner_.configure(s.iteration_limit);
}

template <class T>
void WindowMethod<T>::manual_changed() {
  operator_ = {};
  planner_.forget();
}

template <class T>
Error WindowMethod<T>::load(MatrixSpan<const T> inputs, MatrixSpan<const T> measured,
                            Recorded when) {
  const T magnitude = learner_.appraise(inputs);
  if (magnitude == 0) {
    return PEDDPC_REFUSE("inputs",
                         "must be persistently exciting of order horizon + 2 * order: "
                         "record a random signal on every input");
  }

  clear_for_recording(magnitude);
  start_turns();
  const int m = sizes_.inputs;
  T* sample = supervisor_.sample();
  for (int k = inputs.cols() - sizes_.window; k < inputs.cols(); ++k) {
    copy(inputs.col(k).data(), m, sample);
    for (int i = 0; i < sizes_.measured; ++i) {
      sample[m + i] = supervisor_.unwrap(i, measured.col(k)[i], sample[m + i]);
    }
    take(sample, true);
  }
  if (when == Recorded::earlier) {
    break_off();
  } else {
    copy(sample, m, supervisor_.input());
  }
  return {};
}

/// The input stays the controller's own. Before any step that is a draw of the priming signal,
/// which is nothing to hold.
template <class T>
void WindowMethod<T>::clear_for_recording(T magnitude) {
  if (past_.known() + past_.lost() == 0)
    copy(supervisor_.safe_input(), sizes_.inputs, supervisor_.input());
  forget(magnitude);
  past_.clear();
  supervisor_.break_off();
}

/// The next sample will not follow the last.
template <class T>
void WindowMethod<T>::break_off() {
  learner_.gap();
  past_.clear();
  supervisor_.break_off();
  primer_.resume();
  foresight_ = Foresight::none;
}

template <class T>
bool WindowMethod<T>::predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  if (foresight_ == Foresight::plan) learner_.trajectory(planner_.x(), inputs, outputs);
  return foresight_ == Foresight::plan;
}

template class WindowMethod<double>;
template class WindowMethod<float>;

}  // namespace peddpc::detail
