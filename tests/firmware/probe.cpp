// An image that exercises the Cortex-M platform. The first byte on the UART chooses how.
#undef NDEBUG
#include <cassert>
#include <chrono>
#include <cstdint>

#include "peddpc/board.hpp"
#include "peddpc/cortex_m.hpp"

namespace {

namespace board = peddpc::board;
using peddpc::print;
using namespace std::chrono_literals;

volatile int in_data = 40;
const std::uint32_t constructed = board::clock_hz();

/// Prints the cycles that three periods take, by the board's own counter.
int time_three_periods(std::chrono::nanoseconds period) {
  const peddpc::SysTicker ticker(period);
  const std::uint32_t start = board::cycles();
  ticker.start();
  for (auto last = 0ns; last < 3 * ticker.period();) {
    const auto now = ticker.now();
    assert(now >= last);
    last = now;
  }
  print(board::cycles() - start);
  return 0;
}

}  // namespace

int main() {
  const std::uint8_t request = board::receive();
  switch (request) {
    case 's': print(-std::int64_t{constructed}); return in_data + 2;
    case 't': return time_three_periods(1ms);
    case 'T': return time_three_periods(700ms);  // More than 24 bits of cycles.
    case 'u': __builtin_trap();
    case 'o': asm volatile("1: push {r0}\n b 1b"); break;
    default: assert(request == 0);
  }
  return 1;
}
