// The stability margins of one loop: the predictor as its plant, under the regulator's feedback.
#pragma once

#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

/// Each array has a number for each of a channel's past changes, and one for its tail.
template <class T>
struct LoopSeries {
  int order;
  // The plant: Δy = gain · (direct · Δu + inputs · past Δu) + outputs · past Δy.
  T gain;
  T direct;
  const T* inputs;
  const T* outputs;
  // The feedback: the next Δu = −(on_inputs · past Δu + on_outputs · past Δy + on_error · y).
  const T* on_inputs;
  const T* on_outputs;
  T on_error;
};

/// A factor, and ticks. Each is infinite if nothing limits it.
template <class T>
struct Margins {
  T gain;
  T delay;
};

template <class T>
Margins<T> margins_of(const LoopSeries<T>& loop);

}  // namespace peddpc::detail
