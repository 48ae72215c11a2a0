#include "peddpc/detail/supervisor/supervisor.hpp"

#include "signals/arrays.hpp"
#include "signals/period.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// No load moves an output by this many scales from one sample to the next. A reading that does so,
/// and stays that far from its prediction, is the sensor's fault.
template <class T>
constexpr T kAbsurd = static_cast<T>(2);

}  // namespace

template <class T>
void Supervisor<T>::set_limits(const BasicSettings<T>& s) {
  sensors_.set({sizes_.measured, 0, s.sensor_min, s.sensor_max, {}, {}});
  inputs_.configure(input_region(sizes_, s), s.input_rate_max);
  limits_.configure(output_region(sizes_, s), s.output_margin);
  guard_.configure(s, inputs_);
  expand(s.output_period, sizes_.outputs, periods());
}

template <class T>
bool Supervisor<T>::set_input_bounds(Values min, Values max) {
  if (!inputs_.set_box(min, max)) return false;
  guard_.follow_bounds(inputs_);
  admit();
  return true;
}

template <class T>
bool Supervisor<T>::set_manual(bool manual) {
  const Mode before = mode_;
  set_mode(manual, told_to_pause());
  return mode_ != before;
}

template <class T>
bool Supervisor<T>::reset_trip() {
  if (!tripped()) return false;
  guard_.reset();
  admit();
  return true;
}

template <class T>
void Supervisor<T>::skip(const T* applied_input, int ticks) {
  for (int i = 0; i < sizes_.inputs; ++i) {
    missing_sample()[i] = usable(applied_input[i]) ? applied_input[i] : input()[i];
  }
  skipped_ += std::min(ticks, kMostSkipped - skipped_);
}

template <class T>
void Supervisor<T>::break_off() {
  skipped_ = 0;
  guard_.interrupt();
  guard_.saturation().forget();
  monitor_.interrupt();
}

template <class T>
bool Supervisor<T>::credible(int channel, T value) const {
  return usable(value) && value >= sensors_.min()[channel] && value <= sensors_.max()[channel];
}

template <class T>
T Supervisor<T>::unwrap(int channel, T value, T last) const {
  const T turns = channel < sizes_.outputs ? turns_towards(last, value, periods()[channel]) : 0;
  return turns == 0 ? value : value + turns;
}

/// The last request stands in for a bad input, the prediction for a bad output, and its last value
/// for a bad disturbance.
template <class T>
void Supervisor<T>::read(const T* applied_input, const T* measured, const T* expected,
                         StepReport<T>& report) {
  const int m = sizes_.inputs;
  for (int i = 0; i < m; ++i) {
    const bool good = usable(applied_input[i]);
    report.sample_rejected = report.sample_rejected || !good;
    sample_[i] = good ? applied_input[i] : input()[i];
    shortfall()[i] = input()[i] - sample_[i];
    input()[i] = sample_[i];
  }
  inputs_.anchor(sample_);

  out_of_range_ = false;
  credible_ = 0;
  for (int i = 0; i < sizes_.measured; ++i) {
    const bool good = credible(i, measured[i]);
    report.sample_rejected = report.sample_rejected || !good;
    out_of_range_ = out_of_range_ || (!good && usable(measured[i]));
    if (i < sizes_.outputs) {
      read_output(i, measured[i], expected, report);
    } else if (good) {
      sample_[m + i] = measured[i];
    }
  }
}

template <class T>
void Supervisor<T>::read_output(int output, T reading, const T* expected, StepReport<T>& report) {
  const int place = sizes_.inputs + output;
  T& level = sample_[place];
  const T before = level;
  const T scale = units_.scales()[place];
  const bool good = credible(output, reading);
  if (good) level = unwrap(output, reading, level);
  T error = 0;
  if (expected != nullptr) {
    if (!good) level = expected[output];
    error = std::abs(level - expected[output]) / scale;
    report.prediction_error = std::max(report.prediction_error, error);
  }
  if (good) {
    credible_ |= bit_of(output);
    if (std::abs(level - before) > kAbsurd<T> * scale) absurd_ |= bit_of(output);
    if (error <= kAbsurd<T>) absurd_ &= ~bit_of(output);
  }

  const MatrixSpan<const T> wanted = reference_.outputs();
  const T centre = wanted.cols() > 0 ? wanted.col(0)[output] : (good ? reading : level);
  const T turn = turns()[output] = turns_towards(centre, level, periods()[output]);
  if (turn != 0) {
    level += turn;
    guard_.saturation().turn(output, turn);
  }
  guard_.check(output, good ? level : reading, good);
}

template <class T>
const T* Supervisor<T>::between(const T* earlier, const T* later, T part) {
  T* missing = missing_sample();
  if (skipped_ == 0) copy(later, sizes_.inputs, missing);
  for (int i = sizes_.inputs; i < sizes_.channels; ++i) {
    missing[i] = later[i] + part * (earlier[i] - later[i]);
  }
  return missing;
}

/// An input that is planned on a bound belongs exactly there.
template <class T>
void Supervisor<T>::request(int channel, T planned, T shortfall, T most) {
  const Region<T>& bounds = inputs_.region();
  const bool free = planned > bounds.min()[channel] && planned < bounds.max()[channel];
  input()[channel] = free ? planned + std::clamp(shortfall, -most, most) : planned;
}

template <class T>
void Supervisor<T>::conclude(StepReport<T>& report) {
  admit();
  const bool ignoring = report.spike_ignored;
  const MatrixSpan<const T> wanted = reference_.outputs();
  if (!ignoring && wanted.cols() > 0)
    guard_.saturation().read(sample_ + sizes_.inputs, wanted.col(0).data(), credible_);
  const Effort effort = guard_.effort(input(), inputs_.region());
  if (manual()) {
    guard_.interrupt();
  } else {
    Sight sight = ignoring ? Sight::doubted : Sight::clear;
    if (report.sample_rejected || (ignoring && absurd_ != 0)) sight = Sight::none;
    guard_.count(report, sight, effort, 1 + skipped_);
  }
  if (manual() || !report.ready || wanted.cols() == 0) {
    monitor_.interrupt();
  } else {
    report.health =
        monitor_.follow({input(), inputs_.region(), guard_.saturation(), wanted.col(0).data(),
                         units_.scales() + sizes_.inputs, effort.resting > 0},
                        report.stride);
  }
  skipped_ = 0;
  report.trip = guard_.trip();
  if (!tripped()) return;
  admit();
  report.status = Status::tripped;
  report.activity = Activity::resting;
  report.branch = Branch::none;
}

template <class T>
void Supervisor<T>::admit() {
  if (tripped()) {
    copy(safe_input(), sizes_.inputs, input());
  } else {
    inputs_.admit(input());
  }
}

template class Supervisor<double>;
template class Supervisor<float>;

}  // namespace peddpc::detail
