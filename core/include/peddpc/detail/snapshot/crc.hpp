// CRC-32 as in Ethernet and zlib, a bit at a time: it needs no table.
#pragma once

#include <cstdint>

namespace peddpc::detail {

/// The CRC after one more byte. That of no bytes is 0.
constexpr std::uint32_t crc32(std::uint32_t crc, std::uint8_t byte) {
  crc = ~crc ^ byte;
  for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? 0xEDB88320U : 0U);
  return ~crc;
}

}  // namespace peddpc::detail
