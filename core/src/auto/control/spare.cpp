#include "peddpc/detail/auto/control/spare.hpp"

#include "auto/constants.hpp"
#include "signals/arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// In a unit of this many scales, the change of an output that is not needed costs next to nothing.
template <class T>
constexpr T kFreeUnit = 128;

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
    for (int k = 0; (needed & bit_of(j)) == 0 && k < p; ++k)
      row(k)[m + j] = kFreeUnit<T> * learner_.steady_pull(k, j);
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

/// A whole step at least, since less would not show.
template <class T>
T Spare<T>::usual_part(const T* way, const T* steps) const {
  T part = kQuickRate<T>;
  for (int i = 0; i < sizes_.inputs; ++i) {
    if (way[i] != 0) part = std::max(part, steps[i] / scales_[i] / std::abs(way[i]));
  }
  return std::min(part, T{1});
}

template <class T>
void Spare<T>::relieve(T* input, Channels needed, const T* steps) {
  const int m = sizes_.inputs;
  std::array<T, kMaxChannels> from;
  for (int i = 0; i < m; ++i)
    from[i] = std::clamp(input[i], inputs_.interval(i).min, inputs_.interval(i).max);
  Channels blocked = 0;
  // Each round but the last blocks an input that is on a limit and would pass it.
  for (int round = 0; round < m; ++round) {
    const T* way = project(from.data(), needed, blocked);
    std::array<T, kMaxChannels> ends;
    T part = usual_part(way, steps);
    int limiting = -1;
    for (int i = 0; i < m; ++i) {
      ends[i] = way[i] > 0 ? inputs_.interval(i).max : inputs_.interval(i).min;
      const T room = way[i] == 0 ? part : (ends[i] - from[i]) / scales_[i] / way[i];
      if (room < part) limiting = i;
      part = std::min(part, room);
    }
    if (part <= 0) {
      blocked |= bit_of(limiting);
      continue;
    }
    for (int i = 0; i < m; ++i) {
      if (i != limiting) ends[i] = from[i] + part * way[i] * scales_[i];
    }
    if (inputs_.region().view().passes_a_face(ends.data(), 0)) return;
    for (int i = 0; i < m; ++i) input[i] = ends[i] + (input[i] - from[i]);
    return;
  }
}

template class Spare<double>;
template class Spare<float>;

}  // namespace peddpc::detail
