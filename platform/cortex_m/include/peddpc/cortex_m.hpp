// The clock and tick of `run_loop` on a Cortex-M, and text output over the board's UART.
#pragma once

#include <chrono>
#include <cstdint>

#include "peddpc/loop.hpp"

namespace peddpc {

/// Ticks from SysTick and sleeps in between. There is one SysTick, so start only one of these.
class SysTicker {
 public:
  /// The period is rounded to the processor's clock, and to at least 1,000 cycles. One too long
  /// for SysTick's 24 bits is split into equal parts.
  explicit SysTicker(std::chrono::nanoseconds period);

  void start() const;
  [[nodiscard]] std::chrono::nanoseconds now() const;
  [[nodiscard]] std::chrono::nanoseconds period() const { return parts_ * part_; }
  [[nodiscard]] bool wait_until(std::chrono::nanoseconds tick) const;

 private:
  std::int64_t parts_;
  std::uint32_t part_cycles_;
  std::chrono::nanoseconds part_;
};

/// These stand in for printf, which links the heap.
void print(const char* text);
void print(std::int64_t number);

}  // namespace peddpc
