// The host's byte link: a serial device or a socket. No call waits past its deadline.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "hil/descriptor.hpp"

namespace peddpc::tools {

class Port {
 public:
  using Clock = std::chrono::steady_clock;
  static constexpr int kDefaultBaud = 115200;

  /// Raw, with 8 data bits, no parity and no flow control. Throws InputError.
  static Port open_serial(const std::string& device, int baud);
  /// Returns a port, and the socket at its other end.
  static std::pair<Port, Descriptor> open_pair();

  /// The time that so many bytes spend on the wire.
  [[nodiscard]] Clock::duration wire_time(std::size_t bytes) const;

  /// Gives up at the deadline or on a closed link. The `read` that follows will tell which.
  void write(const std::vector<std::uint8_t>& bytes, Clock::time_point deadline);
  /// Returns what has arrived, which at the deadline is no bytes; or nothing if the link is closed.
  std::optional<std::vector<std::uint8_t>> read(Clock::time_point deadline);

 private:
  Port(Descriptor descriptor, int baud) : descriptor_(std::move(descriptor)), baud_(baud) {}

  [[nodiscard]] bool wait_for(short event, Clock::time_point deadline) const;

  Descriptor descriptor_;
  int baud_;
};

}  // namespace peddpc::tools
