#include "peddpc/detail/auto/estimate/process_fit.hpp"

#include <array>
#include <utility>

#include "auto/start_constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// To within 1 % for 1e±5, and rising everywhere. Square roots are the same on every target.
template <class T>
T logarithm(T x) {
  for (int i = 0; i < 5; ++i) x = std::sqrt(x);
  return 64 * (x - 1) / (x + 1);
}

/// Takes out of each number of a sequence what the one before predicts of it.
template <class T>
struct Whitener {
  T operator()(T value) { return value - colour * std::exchange(before, value); }

  T colour;
  T before = 0;
};

}  // namespace

template <class T>
void ProcessFit<T>::fill(int output, int count, const ProcessModel<T>& model) {
  const T colour = model.colour();
  const int last = kFree + sizes_.drivers;
  if constexpr (kPadding > 1) {
    for (int i = 0; i <= last; ++i)
      std::fill_n(column(i) + padded(count) - kPadding, kPadding, T{0});
  }
  Lag<T> first(model.lag(), record_.span());
  Lag<T> second(model.second_lag(), record_.span());
  Whitener<T> of_first{colour};
  Whitener<T> of_second{colour};
  Whitener<T> of_output{colour};
  const T* outputs = record_.entries(sizes_.inputs + output);
  for (int k = 0; k < count; ++k) {
    column(0)[k] = 1 - colour;
    column(1)[k] = of_first(first.advance(1));
    column(2)[k] = of_second(second.advance(1));
    column(last)[k] = of_output(outputs[k]);
  }
  for (int driver = 0; driver < sizes_.drivers; ++driver) {
    const T* entries = record_.entries(sizes_.channel_of(driver));
    const T delay = model.delay(driver) / static_cast<T>(record_.span());
    const int whole = std::min(static_cast<int>(delay), count);
    const T rest = delay - static_cast<T>(whole);
    Spring<T> spring(model.lag(), model.damping(), record_.span());
    const bool rings = model.damping() > 0;
    T older = first.state = second.state = 0;
    Whitener<T> whiten{colour};
    T* to = column(kFree + driver);
    set_zero(to, whole);
    for (int k = whole; k < count; ++k) {
      const T newer = entries[k - whole];
      const T input = newer + rest * (older - newer);
      older = newer;
      to[k] = whiten(rings ? spring.advance(input) : second.advance(first.advance(input)));
    }
  }
  // Nothing predicts the first entry.
  column(0)[0] = 1;
  const T root = std::sqrt(1 - colour * colour);
  for (int i = 0; i <= last; ++i) column(i)[0] *= root;
}

/// Leaves the whitened residuals in the last column.
template <class T>
void ProcessFit<T>::orthogonalise(int count) {
  const int last = kFree + sizes_.drivers;
  const int length = padded(count);
  for (int i = 0; i < last; ++i) {
    std::array<T, kFree + 2 * kMaxChannels> weights;
    kernels<T>().project_out({column(i), kRecordEntries, last - i + 1, length},
                             i == kFree - 1 ? kModeRidge<T> : kLeastEnergy<T>, weights.data());
    for (int j = i; i >= kFree && j <= last; ++j) part(i - kFree, j - kFree) = weights[j - i];
  }
}

template <class T>
T ProcessFit<T>::fit(int output, int count, const ProcessModel<T>& model) {
  const int drivers = sizes_.drivers;
  fill(output, count, model);
  orthogonalise(count);

  const T range = record_.range(sizes_.inputs + output);
  const T floor = kLeastNoise<T> * std::clamp(range / kMoved<T>, kNegligible<T>, T{1});
  const T freedom = std::max(static_cast<T>(count) - kSpentEntries<T>, T{1});
  const auto variance = [&](T squares) { return squares / freedom + floor * floor; };
  const T of_colour = logarithm(1 - model.colour() * model.colour());
  const auto misfit = [&](T squares) {
    return (freedom * logarithm(variance(squares)) - of_colour) / 2;
  };
  const T* residuals = column(kFree + drivers);
  const T least = dot(residuals, residuals, padded(count));
  T left = least;  // With the gains that are kept,
  T all = least;   // and with none.
  for (int i = drivers - 1; i >= 0; --i) {
    T gain = part(i, drivers);
    for (int j = i + 1; j < drivers; ++j) gain -= part(i, j) * model.gain(j);
    const T explained = gain * gain * part(i, i);
    const bool clear =
        explained > (i < sizes_.inputs ? kClearGain<T> : 2 * kEvidence<T>)*variance(least);
    model.gain(i) = clear ? gain : 0;
    left += clear ? 0 : explained;
    all += part(i, drivers) * part(i, drivers) * part(i, i);
  }
  model.misfit() = misfit(left);
  const T blur = model.second_lag() + static_cast<T>(record_.span());
  for (int i = 0; i < drivers; ++i) {
    if (model.gain(i) != 0) model.misfit() += kDelayPrior<T> * logarithm(1 + model.delay(i) / blur);
  }
  return misfit(all);
}

template <class T>
void ProcessFit<T>::describe(int count, const ProcessModel<T>& model) const {
  const T* whitened = column(kFree + sizes_.drivers);
  T residual = whitened[0] / std::sqrt(1 - model.colour() * model.colour());
  T sum = 0;
  T squares = 0;
  T changes = 0;
  for (int k = 1; k < count; ++k) {
    const T next = whitened[k] + model.colour() * residual;
    changes += (next - residual) * (next - residual);
    residual = next;
    sum += residual;
    squares += residual * residual;
  }
  const auto terms = static_cast<T>(std::max(count - 1, 1));
  const T white = changes / (2 * terms);
  model.noise() = white * static_cast<T>(record_.span());
  model.bias() = std::max((squares - sum * sum / terms) / terms - white, T{0});
}

template class ProcessFit<double>;
template class ProcessFit<float>;

}  // namespace peddpc::detail
