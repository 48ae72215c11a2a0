// Hands out the arrays of one object from one block of memory. An arena without memory only
// counts, so the constructor that lays an object out also gives its size at compile time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>

#include "peddpc/detail/compiler.hpp"

namespace peddpc::detail {

/// Arrays are padded with zeros to this many numbers, so that vector loops need no tail. A
/// microcontroller has no vector unit and pays nothing.
#if defined(PEDDPC_VECTORS)
inline constexpr int kPadding = 8;
#else
inline constexpr int kPadding = 1;
#endif
inline constexpr std::size_t kAlignment = kPadding * sizeof(double);

template <class Integer>
constexpr Integer padded(Integer count) {
  return (count + kPadding - 1) / kPadding * kPadding;
}

/// The limits on every size keep the counts within 32 bits.
template <class T>
class Bank {
 public:
  constexpr explicit Bank(T* memory = nullptr) : memory_(memory) {}

  /// `rows` padded arrays, one after another.
  constexpr T* take(int count, int rows = 1) {
    next_ = padded(next_);
    return take_packed(padded(count) * rows);
  }
  /// For a small array that no kernel reads.
  constexpr T* take_packed(int count) {
    const std::uint32_t start = next_;
    next_ += static_cast<std::uint32_t>(count);
    size_ = std::max(size_, padded(next_));
    return memory_ == nullptr ? nullptr : memory_ + start;
  }

  /// Starts again from the beginning. Of what was taken, the last `spare` numbers are seldom used.
  constexpr void rewind(int spare) {
    busy_ = std::max(busy_, next_ - static_cast<std::uint32_t>(spare));
    next_ = 0;
  }
  /// An array that overlaps nothing taken so far, but for spare numbers.
  constexpr T* take_lasting(int count) {
    next_ = std::max(next_, busy_);
    return take(count);
  }

  [[nodiscard]] constexpr std::uint32_t size() const { return size_; }

 private:
  T* memory_;
  std::uint32_t next_ = 0;
  std::uint32_t busy_ = 0;
  std::uint32_t size_ = 0;
};

template <class T>
struct Arena {
  Bank<T> kept;
  /// For arrays that hold nothing from one call to the next, not even zeros in their padding.
  Bank<T> scratch;
  Bank<int> integers;

  /// The next part's scratch arrays overlap the earlier parts'. No two may be at work at once.
  /// See `Bank::rewind` for `spare`.
  constexpr Arena& next_part(int spare = 0) {
    scratch.rewind(spare);
    return *this;
  }
};

template <class Object>
inline constexpr std::size_t kHeaderBytes =
    (sizeof(Object) + kAlignment - 1) / kAlignment* kAlignment;

template <class Object, class T, class... Sizes>
constexpr Arena<T> measure(const Sizes&... sizes) {
  Arena<T> arena;
  [[maybe_unused]] const Object object(arena, sizes...);
  return arena;
}

/// The bytes that `build` needs at any alignment; the largest size_t if they cannot be addressed.
template <class Object, class T, class... Sizes>
constexpr std::size_t footprint(const Sizes&... sizes) {
  const Arena<T> need = measure<Object, T>(sizes...);
  const std::uint64_t bytes = kAlignment + kHeaderBytes<Object> +
                              (std::uint64_t{need.kept.size()} + need.scratch.size()) * sizeof(T) +
                              need.integers.size() * sizeof(int);
  return static_cast<std::size_t>(std::min<std::uint64_t>(bytes, SIZE_MAX));
}

/// Constructs the object and its arrays, all zero, in `footprint` bytes of memory.
template <class Object, class T, class... Sizes>
Object* build(void* memory, const Sizes&... sizes) {
  const Arena<T> need = measure<Object, T>(sizes...);
  std::size_t slack = kAlignment;
  auto* header = static_cast<std::byte*>(std::align(kAlignment, 1, memory, slack));
  auto* kept = reinterpret_cast<T*>(header + kHeaderBytes<Object>);
  T* scratch = std::uninitialized_fill_n(kept, need.kept.size(), T{0});
  auto* integers =
      reinterpret_cast<int*>(std::uninitialized_fill_n(scratch, need.scratch.size(), T{0}));
  std::uninitialized_fill_n(integers, need.integers.size(), 0);
  Arena<T> arena{Bank<T>(kept), Bank<T>(scratch), Bank<int>(integers)};
  return new (header) Object(arena, sizes...);
}

}  // namespace peddpc::detail
