#include "hil/frame.hpp"

#include <utility>

#include "peddpc/detail/snapshot/crc.hpp"

namespace peddpc::hil {

std::uint32_t crc32(Bytes bytes, std::uint32_t crc) {
  for (const std::uint8_t byte : bytes) crc = detail::crc32(crc, byte);
  return crc;
}

std::optional<Frame> Decoder::feed(std::uint8_t byte) {
  const bool escaped = std::exchange(escaped_, byte == kEscape);
  if (byte == kEscape) return std::nullopt;
  if (byte != kFlag) {
    if (size_ < kCapacity) buffer_[size_] = escaped ? byte ^ kEscapedBit : byte;
    if (size_ <= kCapacity) ++size_;
    return std::nullopt;
  }

  const int size = std::exchange(size_, 0);
  if (size < kHeaderBytes + kCrcBytes || size > kCapacity) return std::nullopt;
  const Bytes body(buffer_.data(), size - kCrcBytes);
  std::uint32_t crc = 0;
  Reader{Bytes(body.end(), kCrcBytes)}(crc);
  if (crc != crc32(body)) return std::nullopt;

  Frame frame;
  Reader read(body);
  read(frame.version, frame.kind, frame.sequence);
  frame.payload = read.rest();
  return frame;
}

}  // namespace peddpc::hil
