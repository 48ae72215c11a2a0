// What the rest of the auto method sees of the plant. A sample is one call of `step`, and a tick is
// one stride of samples.
#pragma once

#include <cstdint>

namespace peddpc::detail {

/// The one verdict on a tick.
enum class Quality : std::uint8_t {
  measured,
  replaced,  ///< It held an outlier, for which the prediction stands in.
  missing,   ///< Most of its samples were bad. The last of them, with its stand-ins, is all there
             ///< is.
};

template <class T>
struct Tick {
  T* means;  ///< Of each channel, in the plant's units.
  Quality quality;
};

}  // namespace peddpc::detail
