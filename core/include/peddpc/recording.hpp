// The choices when a controller takes its knowledge from storage, or puts it there.
#pragma once

#include <cstdint>

namespace peddpc {

/// When a recording or a snapshot was taken.
enum class Recorded : std::uint8_t {
  earlier,   ///< The plant has moved on since, so control starts after `order` new samples.
  just_now,  ///< The next `step` brings the very next sample.
};

enum class Snapshot : std::uint8_t {
  exact,    ///< The window and its factors: a restored run goes on bit for bit.
  compact,  ///< The window alone, at a fraction of the size. Restoring factors it again.
};

}  // namespace peddpc
