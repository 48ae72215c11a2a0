// Messages over a stream of bytes that may lose, change or repeat some of them:
//
//   0x7E | version | kind | sequence (4) | payload | CRC-32 (4) | 0x7E
//
// Between the flags, 0x7E and 0x7D are sent as 0x7D and the byte XOR 0x20. A flag is therefore
// always a boundary, and damage never costs more than the frames that it touches.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "hil/messages.hpp"
#include "hil/wire.hpp"

namespace peddpc::hil {

inline constexpr std::uint8_t kFlag = 0x7E;
inline constexpr std::uint8_t kEscape = 0x7D;
inline constexpr std::uint8_t kEscapedBit = 0x20;

inline constexpr int kHeaderBytes = 6;
inline constexpr int kCrcBytes = 4;
/// Holds the largest settings: 16 inputs and outputs, full weights, and two polytopes of 64 faces.
inline constexpr int kMaxPayload = 28 * 1024;

struct Frame {
  Kind kind{};
  std::uint32_t sequence = 0;
  Bytes payload;
  std::uint8_t version = kVersion;
};

/// The CRC of Ethernet and zlib. To continue one, pass it as `crc`.
std::uint32_t crc32(Bytes bytes, std::uint32_t crc = 0);

/// Calls `send(byte)` for each byte of the frame.
template <class Send>
void encode(const Frame& frame, Send&& send) {
  std::array<std::uint8_t, kHeaderBytes> header{};
  std::array<std::uint8_t, kCrcBytes> crc{};
  Writer{header}(frame.version, frame.kind, frame.sequence);
  Writer{crc}(crc32(frame.payload, crc32(header)));

  send(kFlag);
  for (const Bytes part : {Bytes(header), frame.payload, Bytes(crc)}) {
    for (const std::uint8_t byte : part) {
      const bool special = byte == kFlag || byte == kEscape;
      if (special) send(kEscape);
      send(static_cast<std::uint8_t>(special ? byte ^ kEscapedBit : byte));
    }
  }
  send(kFlag);
}

/// Finds the intact frames in any bytes, and drops the rest.
class Decoder {
 public:
  /// Returns the frame that this byte completes. Its payload lasts until the next call.
  std::optional<Frame> feed(std::uint8_t byte);

 private:
  static constexpr int kCapacity = kHeaderBytes + kMaxPayload + kCrcBytes;

  std::array<std::uint8_t, kCapacity> buffer_{};
  /// Stops at kCapacity + 1, which marks a frame that is too long.
  int size_ = 0;
  bool escaped_ = false;
};

}  // namespace peddpc::hil
