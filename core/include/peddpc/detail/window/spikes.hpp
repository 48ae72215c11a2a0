// The window method's screen for wild readings: what counts as one, and what follows a verdict.
#pragma once

#include "peddpc/detail/supervisor/screen.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

template <class T>
class Spikes {
 public:
  constexpr Spikes(Bank<T>& bank, const Sizes& sizes)
      : screen_(bank, sizes), limits_(bank.take(2 * sizes.outputs)) {}

  void configure(Span<const T> limits);

  /// `expected` is the outputs' prediction, or else their last good reading, `age` ticks ago. It
  /// replaces each reading that is ignored. While `young`, it has yet to learn how far priming
  /// moves the outputs, and believes more.
  Verdict judge(T* outputs, const T* expected, int age, bool young);
  /// What the ignored readings had missed by.
  [[nodiscard]] const T* offsets() const { return screen_.offsets(); }

  void transfer(Archive<T>& archive);

 private:
  /// Of the recent misses that were believed. They keep too low a limit from doing harm.
  [[nodiscard]] T* mean_squares() const { return limits_ + screen_.outputs(); }

  Screen<T> screen_;
  T* limits_;
};

}  // namespace peddpc::detail
