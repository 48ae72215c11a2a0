// Payloads and frames as owned bytes.
#pragma once

#include <cstdint>
#include <vector>

#include "hil/frame.hpp"

namespace peddpc::hil {

using ByteVector = std::vector<std::uint8_t>;

template <class... Values>
ByteVector packed(const Values&... values) {
  ByteVector buffer(kMaxPayload);
  Writer write(buffer);
  write(values...);
  buffer.resize(write.bytes().size());
  return buffer;
}

inline ByteVector encoded(const Frame& frame) {
  ByteVector bytes;
  encode(frame, [&](std::uint8_t byte) { bytes.push_back(byte); });
  return bytes;
}

}  // namespace peddpc::hil
