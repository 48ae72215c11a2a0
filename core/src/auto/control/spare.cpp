#include "peddpc/detail/auto/control/spare.hpp"

#include "auto/constants.hpp"
#include "signals/arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

template <class T>
T product(const T* a, const T* b, int count) {
  T sum = 0;
  for (int i = 0; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace

template <class T>
void Spare<T>::configure(const BasicSettings<T>& settings) {
  expand(settings.start_input, sizes_.inputs, preferred_);
}

template <class T>
void Spare<T>::prefer(const T* inputs) {
  given_ = inputs != nullptr;
  if (given_) copy(inputs, sizes_.inputs, preferred_ + sizes_.inputs);
}

/// The scaled way to the preferred inputs, less all of it that the predictor's steady state
/// forbids.
template <class T>
const T* Spare<T>::project(const T* input, Channels needed, Channels blocked) {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  set_zero(rows_, (p + 1) * width());
  for (int i = 0; i < m; ++i) {
    if ((blocked & bit_of(i)) != 0) continue;
    for (int k = 0; k < p; ++k) row(k)[i] = learner_.steady_effect(k, i);
    row(p)[i] = (preferred(i) - input[i]) / scales_[i];
  }
  for (int j = 0; j < p; ++j) {
    // In so large a unit, the change of an output that is not needed costs next to nothing.
    for (int k = 0; (needed & bit_of(j)) == 0 && k < p; ++k)
      row(k)[m + j] = learner_.steady_pull(k, j) / kNegligible<T> / 8;
  }

  // Gram and Schmidt's method. A row that the earlier ones make up is only rounding by then.
  T largest = 0;
  for (int k = 0; k < p; ++k) {
    const T size = product(row(k), row(k), width());
    largest = std::max(largest, size);
    if (!(size > kEpsilon<T> * kEpsilon<T> / kNegligible<T> * largest + kFaded<T> * kFaded<T>))
      continue;
    for (int later = k + 1; later <= p; ++later) {
      const T part = product(row(k), row(later), width()) / size;
      for (int i = 0; i < width(); ++i) row(later)[i] -= part * row(k)[i];
    }
  }
  return row(p);
}

template <class T>
void Spare<T>::relieve(T* input, Channels needed, const T* steps) {
  const int m = sizes_.inputs;
  std::array<T, kMaxChannels> from;
  std::array<T, kMaxChannels> moved;
  copy(input, m, from.data());
  bounds_.clip(from.data());
  Channels blocked = 0;
  // Each round but the last blocks an input that is on a bound and would pass it.
  for (int round = 0; round < m; ++round) {
    const T* way = project(from.data(), needed, blocked);
    T part = kQuickRate<T>;
    for (int i = 0; i < m; ++i) {
      if (way[i] != 0)
        part = std::max(part, std::min(steps[i] / scales_[i] / std::abs(way[i]), T{1}));
    }
    int limiting = -1;
    for (int i = 0; i < m; ++i) {
      const T room = ((way[i] > 0 ? bounds_.max() : bounds_.min())[i] - from[i]) / scales_[i];
      if (way[i] == 0 || room / way[i] >= part) continue;
      part = room / way[i];
      limiting = i;
    }
    if (limiting >= 0 && part <= 0) {
      blocked |= bit_of(limiting);
      continue;
    }
    for (int i = 0; i < m; ++i) moved[i] = from[i] + part * way[i] * scales_[i];
    if (limiting >= 0)
      moved[limiting] = (way[limiting] > 0 ? bounds_.max() : bounds_.min())[limiting];
    bounds_.clip(moved.data());
    if (!bounds_.view().contains(moved.data())) return;
    for (int i = 0; i < m; ++i) input[i] = moved[i] + (input[i] - from[i]);
    return;
  }
}

template class Spare<double>;
template class Spare<float>;

}  // namespace peddpc::detail
