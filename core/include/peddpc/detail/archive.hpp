// The bytes of a snapshot: a header, a list of 32-bit integers, a list of reals and a CRC, all
// little-endian. docs/api.md describes the format.
//
// One object either writes or reads, so that each part of the controller lists its state once.
#pragma once

#include <cstddef>
#include <cstdint>

#include "peddpc/detail/sizes.hpp"
#include "peddpc/error.hpp"
#include "peddpc/recording.hpp"

namespace peddpc::detail {

/// How many of each a snapshot has room for.
struct ArchiveSize {
  static constexpr int kHeaderWords = 5;
  static constexpr int kStateIntegers = 16;

  constexpr ArchiveSize(const Sizes& s, Snapshot kind)
      : integers(kStateIntegers + s.max_runs),
        reals((s.ring_capacity + s.past_ticks + 3) * s.channels + s.inputs + s.outputs + 1) {
    if (kind == Snapshot::compact) return;
    const auto triangle = [](std::uint32_t n) { return n * (n + 1) / 2; };
    integers += s.qp_rows + 3;
    reals += 2 * triangle(s.inputs * s.excitation_order) + 1 +
             (s.by_rows ? 2 * triangle(s.rows) : triangle(s.columns) + s.columns * s.qp_rows);
  }

  [[nodiscard]] constexpr std::uint64_t bytes(std::size_t real_bytes) const {
    return 4 * (std::uint64_t{kHeaderWords} + integers + 1) + std::uint64_t{reals} * real_bytes;
  }

  std::uint32_t integers;
  std::uint32_t reals;
};

template <class T>
class Archive {
 public:
  /// Starts to write `size.bytes(sizeof(T))` bytes. Without `bytes` it only sums up what it is
  /// given.
  Archive(std::uint8_t* bytes, ArchiveSize size);
  /// Fills what is left with zeros, and adds the CRC.
  void finish();

  /// Checks a snapshot's header, its CRC, that it has at least `least` numbers and that all are
  /// sane.
  static Error check(const std::uint8_t* bytes, std::size_t count, ArchiveSize least);
  /// Starts to read a checked snapshot. Past its end, everything is zero.
  explicit Archive(const std::uint8_t* bytes);

  [[nodiscard]] bool reading() const { return from_ != nullptr; }
  [[nodiscard]] bool holds(ArchiveSize size) const;
  /// The CRC of all the numbers so far, for an archive without bytes.
  [[nodiscard]] std::uint32_t fingerprint() const { return crc_; }

  void word(std::uint32_t& value);
  /// What is read is clamped to the range.
  void integer(int& value, int least, int most);
  void flag(bool& value);
  void reals(T* values, int count);

 private:
  void transfer(std::size_t place, std::uint64_t& bits, int bytes);

  const std::uint8_t* from_ = nullptr;
  std::uint8_t* to_ = nullptr;
  std::uint32_t integers_ = 0;
  std::uint32_t reals_ = 0;
  std::uint32_t next_integer_ = 0;
  std::uint32_t next_real_ = 0;
  std::uint32_t crc_ = 0;
};

}  // namespace peddpc::detail
