// Turns a plan with a column a tick into one with a column a sample, in place. It starts after the
// `taken` samples of the first tick that have gone by.
#pragma once

#include <algorithm>

#include "peddpc/span.hpp"

namespace peddpc::detail {

/// Each input goes from its `last` value to its tick's at no more than its rate, and stays there.
/// That of the first tick is `first`.
template <class T>
void hold_over_samples(MatrixSpan<T> plan, int stride, int taken, const T* last, const T* rates,
                       const T* first) {
  for (int i = 0; i < plan.rows(); ++i) {
    plan.col(0)[i] = first[i];
    for (int k = plan.cols() - 1; k > 0; --k) plan.col(k)[i] = plan.col((taken + k) / stride)[i];
    T before = last[i];
    for (int k = 0; k < plan.cols(); ++k) {
      before = plan.col(k)[i] = std::clamp(plan.col(k)[i], before - rates[i], before + rates[i]);
    }
  }
}

/// Straight lines join the ticks' means, each in the middle of its tick. `last` is the tick before.
template <class T>
void draw_over_samples(MatrixSpan<T> plan, int stride, int taken, const T* last) {
  for (int i = 0; i < plan.rows(); ++i) {
    int later = -1;  // The first tick whose middle is beyond the sample.
    T from = 0;
    T to = 0;
    for (int k = plan.cols() - 1; k >= 0; --k) {
      const int halves = 2 * (taken + k) + 1 + stride;  // Of samples, from the last tick's middle.
      if (const int tick = halves / (2 * stride); tick != later) {
        // A column that is needed again may have been written by then.
        to = later < 0 ? plan.col(std::min(tick, plan.cols() - 1))[i] : from;
        from = tick > 0 ? plan.col(tick - 1)[i] : last[i];
        later = tick;
      }
      const T part = static_cast<T>(halves % (2 * stride)) / static_cast<T>(2 * stride);
      plan.col(k)[i] = from + part * (to - from);
    }
  }
}

}  // namespace peddpc::detail
