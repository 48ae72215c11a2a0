// What a Cortex-M board supplies, all from one source file: these functions and its memory map.
// docs/porting.md describes how to write that file.
#pragma once

#include <cstdint>

/// Tells the linker where flash and RAM are. Use it once, outside any function. Each argument is a
/// literal number of bytes, or a product of literals.
#define PEDDPC_MEMORY_MAP(flash_start, flash_size, ram_start, ram_size)                  \
  asm(".global peddpc_flash_start, peddpc_flash_size, peddpc_ram_start, peddpc_ram_size" \
      "\npeddpc_flash_start = " #flash_start "\npeddpc_flash_size = " #flash_size        \
      "\npeddpc_ram_start = " #ram_start "\npeddpc_ram_size = " #ram_size)

namespace peddpc::board {

/// Sets up the clock, the cycle counter and the UART. It runs before any constructor.
void init();

/// The processor's clock, which SysTick and `cycles` count.
std::uint32_t clock_hz();

/// Counts up and wraps around.
std::uint32_t cycles();

/// The byte link. Both calls wait; `send` must also work in the fault handler.
void send(std::uint8_t byte);
std::uint8_t receive();

/// Makes the actuators safe and stops, after `main` returned `status` or after a fault.
[[noreturn]] void halt(int status);

// A board may leave out the next three.

/// Makes the actuators safe at once. It is the first thing that a fault does, with interrupts
/// masked and 200 bytes of stack, so it should only write registers. Without it a fault goes
/// straight to `halt`, and prints no report.
void make_safe();

/// Sleeps until an interrupt is pending, with interrupts masked: `wfi`, on a part whose SysTick
/// runs on and wakes it. Without it the ticker polls.
void idle();

/// The ticker calls it each time that the loop comes back to wait, and at least every 2²⁴ cycles
/// while it waits.
void feed_watchdog();

/// The memory-mapped register at an address.
inline volatile std::uint32_t& reg(std::uintptr_t address) {
  return *reinterpret_cast<volatile std::uint32_t*>(address);
}

}  // namespace peddpc::board
