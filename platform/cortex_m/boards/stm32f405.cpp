// An STM32F405 at 168 MHz from its internal oscillator, with the link on USART1 (PA9 and PA10). It
// is tested on QEMU's netduinoplus2, which models the UART but not the clocks, the pins or the
// watchdog.
#include "peddpc/board.hpp"
#include "peddpc/cortex_m.hpp"

PEDDPC_MEMORY_MAP(0x08000000, 1024 * 1024, 0x20000000, 128 * 1024);

namespace peddpc::board {
namespace {

constexpr std::uint32_t kClockHz = 168'000'000;
constexpr std::uint32_t kUartClockHz = kClockHz / 2;
constexpr std::uint32_t kBaud = 115'200;

constexpr std::uintptr_t kClockControl = 0x40023800;
constexpr std::uint32_t kPllOn = 1U << 24;
constexpr std::uint32_t kPllReady = 1U << 25;
constexpr std::uintptr_t kPllConfiguration = 0x40023804;
/// 16 MHz ÷ 8 × 168 ÷ 2, and ÷ 7 for USB. Bit 29 is reserved, and set after a reset.
constexpr std::uint32_t kPllFactors = 8U | 168U << 6 | 7U << 24 | 1U << 29;
constexpr std::uintptr_t kClockConfiguration = 0x40023808;
constexpr std::uint32_t kBusesAtAQuarterAndAHalf = 0b101U << 10 | 0b100U << 13;
constexpr std::uint32_t kUsePll = 0b10;
constexpr std::uint32_t kPllInUse = 0b10U << 2;
constexpr std::uintptr_t kPortClocks = 0x40023830;
constexpr std::uint32_t kPortA = 1U << 0;
constexpr std::uintptr_t kFastBusClocks = 0x40023844;
constexpr std::uint32_t kUsart1 = 1U << 4;
constexpr std::uintptr_t kFlashAccess = 0x40023C00;
constexpr std::uint32_t kFiveWaitStatesAndCaches = 5U | 0b111U << 8;

constexpr std::uintptr_t kPortAModes = 0x40020000;
constexpr std::uint32_t kPins9And10Alternate = 0b1010U << 18;
constexpr std::uintptr_t kPortAHighFunctions = 0x40020024;
constexpr std::uint32_t kPins9And10Usart1 = 0x77U << 4;

constexpr std::uintptr_t kUartStatus = 0x40011000;
constexpr std::uint32_t kOverrun = 1U << 3;
constexpr std::uint32_t kReceived = 1U << 5;
constexpr std::uint32_t kSendEmpty = 1U << 7;
constexpr std::uintptr_t kUartData = 0x40011004;
constexpr std::uintptr_t kUartDivider = 0x40011008;
constexpr std::uintptr_t kUartControl = 0x4001100C;
constexpr std::uint32_t kEnableSendAndReceive = 1U << 13 | 1U << 3 | 1U << 2;

constexpr std::uintptr_t kWatchdogKey = 0x40003000;
constexpr std::uint32_t kReload = 0xAAAA;

constexpr std::uintptr_t kDebugControl = 0xE000EDFC;
constexpr std::uint32_t kTraceOn = 1U << 24;
constexpr std::uintptr_t kCounterControl = 0xE0001000;
constexpr std::uintptr_t kCycleCounter = 0xE0001004;

void set_bits(std::uintptr_t address, std::uint32_t bits) {
  reg(address) = reg(address) | bits;
  // A peripheral whose clock has just been turned on needs two cycles, which this read gives it.
  [[maybe_unused]] const std::uint32_t settled = reg(address);
}

/// The part needs under a millisecond. QEMU never sets these bits.
void await_bits(std::uintptr_t address, std::uint32_t bits) {
  for (int tries = 0; tries < 20'000 && (reg(address) & bits) != bits; ++tries) {
  }
}

}  // namespace

void init() {
  reg(kFlashAccess) = kFiveWaitStatesAndCaches;
  reg(kPllConfiguration) = kPllFactors;
  set_bits(kClockControl, kPllOn);
  await_bits(kClockControl, kPllReady);
  reg(kClockConfiguration) = kBusesAtAQuarterAndAHalf;
  set_bits(kClockConfiguration, kUsePll);
  await_bits(kClockConfiguration, kPllInUse);

  set_bits(kDebugControl, kTraceOn);
  set_bits(kCounterControl, 1);

  set_bits(kPortClocks, kPortA);
  set_bits(kFastBusClocks, kUsart1);
  set_bits(kPortAHighFunctions, kPins9And10Usart1);
  set_bits(kPortAModes, kPins9And10Alternate);
  reg(kUartDivider) = (kUartClockHz + kBaud / 2) / kBaud;
  reg(kUartControl) = kEnableSendAndReceive;
}

std::uint32_t clock_hz() {
  return kClockHz;
}

std::uint32_t cycles() {
  return reg(kCycleCounter);
}

void send(std::uint8_t byte) {
  while ((reg(kUartStatus) & kSendEmpty) == 0) {
  }
  reg(kUartData) = byte;
}

/// Reading the status and then the data also clears an overrun. The link's CRC catches the loss.
std::uint8_t receive() {
  while ((reg(kUartStatus) & (kReceived | kOverrun)) == 0) {
  }
  return static_cast<std::uint8_t>(reg(kUartData));
}

/// Turn your outputs off here. Weak, so that a program can do it in its own file.
[[gnu::weak]] void make_safe() {}

void idle() {
  asm volatile("dsb\n wfi");
}

/// It does nothing until the program starts the independent watchdog.
void feed_watchdog() {
  reg(kWatchdogKey) = kReload;
}

void halt(int status) {
  asm volatile("cpsid i" : : : "memory");
  make_safe();
  print("halted with status ");
  print(status);
  print("\n");
  for (;;) idle();
}

}  // namespace peddpc::board
