// The rules by which a process model gives a stride. Times are in samples, and gains in scales.
#pragma once

#include <algorithm>

#include "auto/start_constants.hpp"
#include "peddpc/detail/auto/sizes.hpp"

namespace peddpc::detail {

/// The least at which the order covers a dead time.
template <class T>
int least_stride_for(T dead_time, int order) {
  return 1 + static_cast<int>(dead_time / static_cast<T>(order));
}

/// The longest that leaves one output enough ticks. `quick` is its second lag and the dead time,
/// and `change` how far one scale of input may move it in a tick.
template <class T>
T longest_stride_for(T gain, T lag, T quick, T change) {
  return std::max(quick / kQuickTicks<T>, lag * std::min(kLagShare<T>, change / gain));
}

/// The nearest to `wanted`, unless the dead time needs more.
template <class T>
int whole_stride(T wanted, T dead_time, int order) {
  wanted = std::max(wanted, dead_time / (kDelayShare<T> * static_cast<T>(order)));
  const int nearest = (static_cast<int>(2 * wanted) + 1) / 2;
  return std::min(std::max(nearest, least_stride_for(dead_time, order)), kMaxStride);
}

}  // namespace peddpc::detail
