#include "peddpc/detail/auto/estimate/process_fit.hpp"

#include <array>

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

/// Writes a sequence, and takes out of each number what the one before predicts of it.
template <class T, class Next>
void write_whitened(T* to, int count, T colour, const Next& next) {
  T before = 0;
  for (int k = 0; k < count; ++k) {
    const T value = next(k);
    to[k] = value - colour * before;
    before = value;
  }
  to[0] *= std::sqrt(1 - colour * colour);
  set_zero(to + count, padded(count) - count);
}

}  // namespace

template <class T>
void ProcessFit<T>::fill(int output, int count, const ProcessModel<T>& model) {
  const T colour = model.colour();
  Lag<T> first(model.lag(), record_.span());
  Lag<T> second(model.second_lag(), record_.span());
  write_whitened(column(0), count, colour, [](int /*k*/) { return T{1}; });
  write_whitened(column(1), count, colour, [&](int /*k*/) { return first.advance(1); });
  write_whitened(column(2), count, colour, [&](int /*k*/) { return second.advance(1); });
  for (int driver = 0; driver < sizes_.drivers; ++driver) {
    const T* entries = record_.entries(sizes_.channel_of(driver));
    const T delay = model.delay(driver) / static_cast<T>(record_.span());
    const int whole = static_cast<int>(delay);
    const T rest = delay - static_cast<T>(whole);
    Spring<T> spring(model.lag(), model.damping(), record_.span());
    const bool rings = model.damping() > 0;
    T older = first.state = second.state = 0;
    write_whitened(column(kFree + driver), count, colour, [&](int k) {
      if (k < whole) return T{0};
      const T newer = entries[k - whole];
      const T input = newer + rest * (older - newer);
      older = newer;
      return rings ? spring.advance(input) : second.advance(first.advance(input));
    });
  }
  const T* entries = record_.entries(sizes_.inputs + output);
  write_whitened(column(kFree + sizes_.drivers), count, colour, [&](int k) { return entries[k]; });
}

/// Leaves the whitened residuals in the last column.
template <class T>
void ProcessFit<T>::orthogonalise(int count) {
  const int last = kFree + sizes_.drivers;
  const int length = padded(count);
  for (int i = 0; i < last; ++i) {
    std::array<T, kFree + 2 * kMaxChannels> products;  // With itself, and with each later column.
    set_zero(products.data(), last - i + 1);
    kernels<T>().dot_rows({column(i), kRecordEntries, last - i + 1, length}, column(i),
                          products.data());
    const T energy = products[0] + (i == kFree - 1 ? kModeRidge<T> : kLeastEnergy<T>);
    if (i >= kFree) part(i - kFree, i - kFree) = energy;
    for (int j = i + 1; j <= last; ++j) {
      const T weight = -products[j - i] / energy;
      add_rows<T>({column(i), kRecordEntries, 1, length}, &weight, column(j));
      if (i >= kFree) part(i - kFree, j - kFree) = -weight;
    }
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
  const auto misfit = [&](T squares) {
    return (freedom * logarithm(variance(squares)) -
            logarithm(1 - model.colour() * model.colour())) /
           2;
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
