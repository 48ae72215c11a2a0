// A sparse linear map between trajectories, as a short table. Each term applies one small matrix to
// the channels of each tick in a range.
#pragma once

#include <array>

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

template <class T>
struct Term {
  Track to;
  Track from;
  int ticks = 0;
  T gain = 1;
  const T* matrix = nullptr;  ///< Column-major, to.channels × from.channels. Null is the identity.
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
