#include "peddpc/detail/window/spikes.hpp"

#include <array>

#include "signals/arrays.hpp"
#include "signals/usable.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// An outlier's residual is also beyond this many times the usual one, which follows by this part a
/// tick.
template <class T>
constexpr T kUnusual = static_cast<T>(6);
template <class T>
constexpr T kRate = T{1} / 16;
/// No plant residuals by this many limits.
template <class T>
constexpr T kGrossLimits = static_cast<T>(8);

}  // namespace

template <class T>
void Spikes<T>::configure(Span<const T> limits) {
  expand(limits, screen_.outputs(), limits_);
}

template <class T>
Verdict Spikes<T>::judge(T* outputs, const T* expected, int age, bool young) {
  const int p = screen_.outputs();
  std::array<T, kMaxChannels> residuals;
  std::array<T, kMaxChannels> limits{};
  Severity severity = Severity::outlier;
  const T slack = static_cast<T>(age) * (young ? kGrossLimits<T> : 1);
  for (int i = 0; i < p; ++i) {
    residuals[i] = outputs[i] - expected[i];
    limits[i] = std::max(limits_[i], kUnusual<T> * std::sqrt(mean_squares()[i])) * slack;
    if (std::abs(residuals[i]) > kGrossLimits<T> * limits[i]) severity = Severity::gross;
  }

  const Verdict verdict = screen_.judge(residuals.data(), limits.data(), severity);
  for (int i = 0; i < p; ++i) {
    if (verdict == Verdict::ignore) {
      if (residuals[i] != 0) outputs[i] = expected[i];
    } else if (limits_[i] < kInfinity<T>) {
      const T size = std::min(std::abs(outputs[i] - expected[i]), limits[i]) / static_cast<T>(age);
      T& mean = mean_squares()[i];
      mean = std::min(mean + kRate<T> * (size * size - mean), kLargest<T>);
    }
  }
  return verdict;
}

template class Spikes<double>;
template class Spikes<float>;

}  // namespace peddpc::detail
