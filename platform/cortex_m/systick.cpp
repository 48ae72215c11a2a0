#include <algorithm>

#include "internal.hpp"
#include "peddpc/board.hpp"
#include "peddpc/cortex_m.hpp"

namespace peddpc {
namespace {

using board::reg;
using namespace std::chrono_literals;
using std::chrono::nanoseconds;

constexpr std::uintptr_t kControl = 0xE000E010;
constexpr std::uintptr_t kReload = 0xE000E014;
constexpr std::uintptr_t kCurrent = 0xE000E018;
constexpr std::uint32_t kInterruptOnProcessorClock = 0b111;
constexpr std::uintptr_t kInterruptState = 0xE000ED04;
constexpr std::uint32_t kSysTickPending = 1U << 26;
constexpr std::uint32_t kClearSysTick = 1U << 25;

constexpr std::int64_t kFewestCycles = 1000;
constexpr std::int64_t kMostCycles = 1 << 24;

/// The parts that have ended since `start`. An interrupt handler can reach nothing but a global.
volatile std::int64_t parts_ended = 0;

class InterruptsMasked {
 public:
  InterruptsMasked() { asm volatile("mrs %0, primask\n cpsid i" : "=r"(before_) : : "memory"); }
  ~InterruptsMasked() { asm volatile("msr primask, %0\n isb" : : "r"(before_) : "memory"); }

 private:
  std::uint32_t before_ = 0;
};

nanoseconds time_of(std::uint32_t cycles) {
  return cycles * nanoseconds(1s) / board::clock_hz();
}

/// Whole seconds are taken apart, so that the product cannot overflow.
std::int64_t cycles_in(nanoseconds time) {
  return time / 1s * board::clock_hz() + (time % 1s * board::clock_hz() + 500ms) / 1s;
}

}  // namespace

extern "C" void peddpc_systick() {
  parts_ended = parts_ended + 1;
}

extern "C" void peddpc_stop_systick() {
  reg(kControl) = 0;
  reg(kInterruptState) = kClearSysTick;
}

SysTicker::SysTicker(nanoseconds period) {
  const std::int64_t cycles = std::max(cycles_in(period), kFewestCycles);
  parts_ = (cycles + kMostCycles - 1) / kMostCycles;
  part_cycles_ = static_cast<std::uint32_t>(cycles / parts_);
  part_ = time_of(part_cycles_);
}

void SysTicker::start() const {
  peddpc_stop_systick();
  parts_ended = 0;
  reg(kReload) = part_cycles_ - 1;
  reg(kCurrent) = 0;
  reg(kControl) = kInterruptOnProcessorClock;
}

nanoseconds SysTicker::now() const {
  const InterruptsMasked masked;
  std::int64_t parts = parts_ended;
  std::uint32_t left = reg(kCurrent);
  if ((reg(kInterruptState) & kSysTickPending) != 0) {
    // A part has ended uncounted, before or after the first reading.
    ++parts;
    left = reg(kCurrent);
  }
  // The interrupt comes as the counter reaches 0, so 0 is the first cycle of a part.
  return parts * part_ + time_of(left == 0 ? 0 : part_cycles_ - left);
}

bool SysTicker::wait_until(nanoseconds tick) const {
  for (std::int64_t fed = -1;;) {
    // Masked, so that the interrupt cannot slip in between the test and the sleep. It still wakes.
    const InterruptsMasked masked;
    const std::int64_t parts = parts_ended;
    // Once a part, so that the watchdog also bites if SysTick has stopped.
    if (parts != fed && board::feed_watchdog != nullptr) board::feed_watchdog();
    fed = parts;
    if (parts * part_.count() >= tick.count()) return true;
    if (board::idle != nullptr) board::idle();
  }
}

}  // namespace peddpc
