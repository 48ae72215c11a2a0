#include "peddpc/detail/auto/estimate/search.hpp"

#include <array>

#include "auto/start_constants.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Where a trial comes from.
enum Source : std::uint8_t {
  best_again,
  rival_again,
  spring_again,
  any_lags,
  timed_lags,   ///< Any that answer at about the same time as the best.
  prompt_lags,  ///< Any that answer within a few entries, as most plants do.
  onset_lags,   ///< Any that answer when the output first moved.
  any_spring,
  near_best,
  near_rival,
  near_spring,
  best_described,
};

constexpr std::array<Source, Search<float>::kRound> kTurns = {
    best_again,  rival_again, spring_again, near_rival, near_best,   timed_lags,
    any_spring,  prompt_lags, any_lags,     near_best,  any_spring,  near_rival,
    near_best,   near_rival,  near_spring,  near_best,  onset_lags,  near_best,
    near_spring, near_rival,  near_best,    near_best,  near_spring, best_described};

/// A factor between 1 and `most`, about evenly spread in its logarithm as `part` goes from 0 to 1.
template <class T>
T factor_up_to(T most, T part) {
  T factor = 1 + part * (std::sqrt(std::sqrt(std::sqrt(most))) - 1);
  for (int i = 0; i < 3; ++i) factor *= factor;
  return factor;
}

}  // namespace

template <class T>
void Search<T>::clear() {
  set_zero(models_, kSlots * sizes_.outputs * model_size());
  dice_ = Dice();
  fitted_ = span_ = next_ = rounds_ = steady_ = 0;
}

/// Changes nothing that the search itself could have come to.
template <class T>
void Search<T>::sanitise() {
  for (int i = 0; i < kSlots * sizes_.outputs; ++i) {
    if (first_nonzero(models_ + i * model_size(), model_size()) < model_size()) {
      bound(slot(i), static_cast<T>(Record<T>::kLongest));
    }
  }
}

/// The samples in whole entries that will not change any more.
template <class T>
int Search<T>::complete() const {
  return (record_.length() - record_.gap()) / record_.span() * record_.span();
}

template <class T>
bool Search<T>::idle() const {
  return complete() < kFewestEntries * record_.span() ||
         (complete() <= fitted_ && rounds_ >= kRounds);
}

template <class T>
int Search<T>::trials(int effort) const {
  // A fit's work goes with the square of its columns, and so does a tick's with the predictor's.
  const int columns = sizes_.drivers + ProcessFit<T>::kFree;
  const int each =
      kFitWork * (record_.length() / record_.span() + kFitOverhead) * columns * columns;
  return std::max(effort * (sizes_.column * sizes_.column + kTickOverhead) / each, 1);
}

template <class T>
bool Search<T>::advance() {
  if (next_ == 0 || span_ != record_.span() || fitted_ < span_) {
    if (complete() != fitted_) rounds_ = 0;
    span_ = record_.span();
    fitted_ = complete();
    next_ = 0;
  }
  take_turn(next_ / kRound, next_ % kRound);
  if (++next_ < sizes_.outputs * kRound) return false;
  next_ = 0;
  for (int* count : {&rounds_, &steady_}) *count = std::min(*count + 1, kMostRounds);
  return true;
}

/// A misfit from the last round means nothing now, so the rival and the spring are offered anew.
template <class T>
void Search<T>::take_turn(int output, int turn) {
  const ProcessModel<T> tried = trial();
  const ProcessModel<T> incumbent = best(output);
  const auto again = [&](const ProcessModel<T>& model) {
    tried.copy_from(model);
    model.misfit() = kLargest<T>;
  };
  switch (kTurns[static_cast<std::size_t>(turn)]) {
    case best_again: fit(output, incumbent); return;
    case best_described: fit(output, incumbent); return fit_.describe(fitted_ / span_, incumbent);
    case rival_again: again(rival(output)); break;
    case any_lags: draw(nullptr); break;
    case prompt_lags: {
      draw(nullptr);
      const T part = dice_.uniform<T>();
      tried.second_lag() = 4 * part * part * static_cast<T>(span_);
      for (int i = 0; i < sizes_.drivers; ++i)
        tried.delay(i) = dice_.uniform<T>() * static_cast<T>(span_);
      break;
    }
    case onset_lags: {
      const int onset = record_.onset(sizes_.inputs + output);
      tried.second_lag() = 0;
      for (int i = 0; i < sizes_.drivers; ++i) {
        tried.delay(i) = static_cast<T>(std::max(onset - record_.onset(sizes_.channel_of(i)), 0));
      }
      draw(&tried);
      break;
    }
    case timed_lags: draw(&incumbent); break;
    case near_best: vary(incumbent); break;
    case near_rival: vary(rival(output)); break;
    case spring_again: again(spring(output)); return offer_spring(output);
    case any_spring: {
      const int entries = fitted_ / span_;
      draw(nullptr);
      tried.lag() = static_cast<T>(span_) *
                    factor_up_to(static_cast<T>(entries) / kLeastAngle<T>, dice_.uniform<T>());
      tried.damping() = kMostDamping<T> * dice_.uniform<T>();
      scale(&tried.delay(0), sizes_.drivers, T{1} / 4);
      return offer_spring(output);
    }
    case near_spring:
      // A period shows far more sharply than a lag.
      vary(spring(output));
      tried.lag() = spring(output).lag() + (tried.lag() - spring(output).lag()) / 4;
      tried.damping() *= T{1} / 2 + dice_.uniform<T>();
      return offer_spring(output);
  }
  offer(output);
}

/// Any lags that the record could show. With `timed`, the second lag and each dead time add up to
/// about what they do in that model.
template <class T>
void Search<T>::draw(const ProcessModel<T>* timed) {
  const ProcessModel<T> model = trial();
  const auto span = static_cast<T>(span_);
  const auto length = static_cast<T>(fitted_);
  // It may be the trial itself.
  const T second = timed == nullptr ? 0 : timed->second_lag();
  const auto total = [&](int driver) { return timed->delay(driver) + second; };
  model.lag() = span / 4 * factor_up_to(4 * kLongestLag<T> * length / span, dice_.uniform<T>());
  const T share = dice_.uniform<T>();
  model.second_lag() =
      share * share * share * std::min(model.lag(), timed == nullptr ? length : total(0));
  for (int i = 0; i < sizes_.drivers; ++i) {
    const T part = dice_.uniform<T>();
    model.delay(i) = timed == nullptr ? part * part * length
                                      : total(i) * (T{3} / 4 + part / 2) - model.second_lag();
  }
  model.damping() = model.noise() = model.bias() = 0;
  model.colour() = 1 - 1 / factor_up_to(1 / (1 - kMostColour<T>), dice_.uniform<T>());
}

/// One of the changes trades the second lag for dead time, since the record shows their sum best.
template <class T>
void Search<T>::vary(const ProcessModel<T>& parent) {
  const ProcessModel<T> model = trial();
  model.copy_from(parent);
  const T size = 1 / factor_up_to(kFinestChange<T>, dice_.uniform<T>());
  // Half of the changes are left out.
  const auto change = [&] {
    const T part = 4 * dice_.uniform<T>() - 1;
    return part < 1 ? size * part : 0;
  };
  const auto factor = [&] {
    const T part = 3 * change();
    return part > 0 ? 1 + part : 1 / (1 - part);
  };
  model.lag() *= factor();
  model.colour() = 1 - (1 - model.colour()) * factor();
  const auto span = static_cast<T>(span_);
  const T second = model.second_lag();
  const T traded = std::max(change() * (second + model.delay(0) + span), -second);
  model.second_lag() = (second + traded) * factor();
  for (int i = 0; i < sizes_.drivers; ++i) {
    model.delay(i) += change() * (second + model.delay(i) + span) / 2 - traded;
  }
}

/// To what a record of this length can show.
template <class T>
void Search<T>::bound(const ProcessModel<T>& model, T length) const {
  const T longer = std::max(model.lag(), model.second_lag());
  model.second_lag() = std::clamp(std::min(model.lag(), model.second_lag()), T{0}, length);
  model.lag() = std::clamp(longer, kShortestLag<T>, kShortestLag<T> + kLongestLag<T> * length);
  model.damping() = std::clamp(model.damping(), T{0}, kMostDamping<T>);
  model.colour() = std::clamp(model.colour(), T{0}, kMostColour<T>);
  for (int i = 0; i < sizes_.drivers; ++i)
    model.delay(i) = std::clamp(model.delay(i), T{0}, length);
}

template <class T>
T Search<T>::fit(int output, const ProcessModel<T>& model) {
  const auto length = static_cast<T>(fitted_);
  bound(model, length);
  if (model.damping() > 0) {
    // With fewer than about five entries a period, its simulation would not be stable.
    model.lag() =
        std::max(std::min(model.lag(), length / kLeastAngle<T>), static_cast<T>(span_) * 3 / 4);
  }
  return fit_.fit(output, fitted_ / span_, model);
}

/// Whether the inputs' gains of two models point the same way.
template <class T>
bool Search<T>::alike(const ProcessModel<T>& a, const ProcessModel<T>& b) const {
  T both = 0;
  T first = 0;
  T second = 0;
  for (int i = 0; i < sizes_.inputs; ++i) {
    both += a.gain(i) * b.gain(i);
    first += a.gain(i) * a.gain(i);
    second += b.gain(i) * b.gain(i);
  }
  return both > kAlike<T> * std::sqrt(first) * std::sqrt(second);
}

template <class T>
void Search<T>::offer(int output) {
  const ProcessModel<T> incumbent = best(output);
  const ProcessModel<T> other = rival(output);
  const ProcessModel<T> tried = trial();
  const T without_gains = fit(output, tried);
  const bool same_way = alike(tried, incumbent);
  if (tried.misfit() < incumbent.misfit()) {
    if (!same_way) other.copy_from(incumbent);
    if (!same_way && largest_magnitude(&tried.gain(0), sizes_.inputs) > 0) steady_ = 0;
    incumbent.copy_from(tried);
  } else if (!same_way && tried.misfit() < other.misfit()) {
    other.copy_from(tried);
  }
  if (without_gains < other.misfit()) {
    other.copy_from(tried);
    other.misfit() = without_gains;
  }
}

template <class T>
void Search<T>::offer_spring(int output) {
  const ProcessModel<T> tried = trial();
  tried.second_lag() = 0;
  tried.damping() = std::max(tried.damping(), kLeastDamping<T>);
  fit(output, tried);
  if (tried.misfit() < spring(output).misfit()) spring(output).copy_from(tried);
}

template class Search<double>;
template class Search<float>;

}  // namespace peddpc::detail
