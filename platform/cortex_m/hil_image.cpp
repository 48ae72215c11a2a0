// The image that `peddpc hil` talks to. Its controller gets all the RAM that the image leaves.
#include <chrono>
#include <cstdint>

#include "hil/server.hpp"
#include "internal.hpp"
#include "peddpc/board.hpp"
#include "peddpc/cortex_m.hpp"

namespace {

namespace board = peddpc::board;

/// Measures the stack by painting what is free, and then looking for the deepest word that changed.
struct Meter {
  static std::uint32_t clock_hz() { return board::clock_hz(); }

  static std::uint32_t wait(int ticks) {
    constexpr int kTicksPerSecond = 500;
    const peddpc::SysTicker ticker(std::chrono::milliseconds(1000 / kTicksPerSecond));
    ticker.start();
    static_cast<void>(ticker.wait_until(ticks * ticker.period()));
    peddpc_stop_systick();  // Its interrupts would count towards the steps.
    return clock_hz() / kTicksPerSecond * ticks;
  }

  template <class Call>
  [[gnu::noinline]] static peddpc::hil::Cost measure(Call call) {
    constexpr std::uint32_t kPaint = 0xC5A5A55C;
    auto* const bottom = reinterpret_cast<volatile std::uint32_t*>(peddpc_stack_bottom);
    volatile std::uint32_t* top = nullptr;
    asm volatile("mov %0, sp" : "=r"(top));
    for (auto* word = bottom; word < top; ++word) *word = kPaint;

    const std::uint32_t start = board::cycles();
    call();
    const std::uint32_t cycles = board::cycles() - start;

    auto* deepest = bottom;
    while (deepest < top && *deepest == kPaint) ++deepest;
    return {cycles, static_cast<std::uint32_t>((top - deepest) * sizeof kPaint)};
  }
};

}  // namespace

int main() {
  static peddpc::hil::Server<Meter> server(
      {peddpc_spare_start, static_cast<int>(peddpc_spare_end - peddpc_spare_start)});
  for (;;) server.feed(board::receive(), board::send);
}
