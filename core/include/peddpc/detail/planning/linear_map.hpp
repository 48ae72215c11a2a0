// A sparse linear map between trajectories, as a short table. Each term applies one small matrix to
// the channels of each tick in a range.
#pragma once

#include <array>
#include <cstdint>

#include "peddpc/span.hpp"

namespace peddpc::detail {

/// Where a term reads or writes: `channels` numbers at start + tick × stride.
struct Track {
  int start = 0;
  int channels = 0;
  int stride = channels;

  [[nodiscard]] constexpr Track from(int tick) const {
    return {start + tick * stride, channels, stride};
  }
};

/// Kept in 16 bits, which the limits on the sizes allow: a small controller's tables count.
template <class T>
class Term {
 public:
  constexpr Term() = default;
  /// `matrix` is column-major, to.channels × from.channels. Null is the identity.
  Term(Track to, Track from, int ticks, T gain = 1, const T* matrix = nullptr)
      : gain_(gain),
        matrix_(matrix),
        to_(pack(to)),
        from_(pack(from)),
        ticks_(static_cast<std::int16_t>(ticks)) {}

  [[nodiscard]] Track to() const { return {to_.start, to_.channels, to_.stride}; }
  [[nodiscard]] Track from() const { return {from_.start, from_.channels, from_.stride}; }
  [[nodiscard]] int ticks() const { return ticks_; }
  [[nodiscard]] T entry(int row, int column) const {
    if (matrix_ == nullptr) return row == column ? gain_ : 0;
    return gain_ * matrix_[column * to_.channels + row];
  }

 private:
  struct Packed {
    std::int16_t start = 0;
    std::uint8_t channels = 0;
    std::uint8_t stride = 0;
  };
  static Packed pack(Track track) {
    return {static_cast<std::int16_t>(track.start), static_cast<std::uint8_t>(track.channels),
            static_cast<std::uint8_t>(track.stride)};
  }

  T gain_ = 0;
  const T* matrix_ = nullptr;
  Packed to_;
  Packed from_;
  std::int16_t ticks_ = 0;
};

/// out ← out + map·in, or with the map's transpose.
template <class T>
void add_product(Span<const Term<T>> map, const T* in, T* out, bool transposed);

/// out ← out + one row of the map.
template <class T>
void add_row(Span<const Term<T>> map, int row, T* out);

template <class T, int Capacity>
class LinearMap {
 public:
  void clear() { size_ = 0; }
  void add(const Term<T>& term) { terms_[size_++] = term; }

  void add_product(const T* in, T* out) const {
    detail::add_product<T>({terms_.data(), size_}, in, out, false);
  }
  void add_transposed_product(const T* in, T* out) const {
    detail::add_product<T>({terms_.data(), size_}, in, out, true);
  }

  void add_row(int row, T* out) const { detail::add_row<T>({terms_.data(), size_}, row, out); }

 private:
  std::array<Term<T>, Capacity> terms_{};
  int size_ = 0;
};

}  // namespace peddpc::detail
