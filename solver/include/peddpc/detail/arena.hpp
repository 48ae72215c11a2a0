// Hands out the arrays of one object from one block of memory. An arena without memory only
// counts, so the constructor that lays an object out also gives its size at compile time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>

namespace peddpc::detail {

/// Arrays are padded with zeros to this many numbers, so that vector loops need no tail. A
/// microcontroller has no vector unit and pays nothing.
#if defined(__x86_64__) || defined(__aarch64__)
inline constexpr int kPadding = 8;
#else
inline constexpr int kPadding = 1;
#endif
inline constexpr std::size_t kAlignment = kPadding * sizeof(double);

template <class Integer>
constexpr Integer padded(Integer count) {
  return (count + kPadding - 1) / kPadding * kPadding;
}

template <class T>
class Arena {
 public:
  constexpr Arena() = default;
  constexpr Arena(T* reals, int* integers) : reals_(reals), integers_(integers) {}

  /// `rows` padded arrays, one after another.
  constexpr T* reals(int count, int rows = 1) {
    const std::uint64_t start = real_count_;
    real_count_ += static_cast<std::uint64_t>(padded(count)) * static_cast<std::uint64_t>(rows);
    return reals_ == nullptr ? nullptr : reals_ + start;
  }

  constexpr int* integers(int count) {
    const std::uint64_t start = integer_count_;
    integer_count_ += static_cast<std::uint64_t>(count);
    return integers_ == nullptr ? nullptr : integers_ + start;
  }

  /// Moves past what a copy of this arena has handed out: arrays never in use together can overlap.
  constexpr Arena& cover(const Arena& copy) {
    real_count_ = std::max(real_count_, copy.real_count_);
    integer_count_ = std::max(integer_count_, copy.integer_count_);
    return *this;
  }

  [[nodiscard]] constexpr std::uint64_t real_count() const { return real_count_; }
  [[nodiscard]] constexpr std::uint64_t integer_count() const { return integer_count_; }

 private:
  T* reals_ = nullptr;
  int* integers_ = nullptr;
  std::uint64_t real_count_ = 0;
  std::uint64_t integer_count_ = 0;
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
  const std::uint64_t bytes = kAlignment + kHeaderBytes<Object> + need.real_count() * sizeof(T) +
                              need.integer_count() * sizeof(int);
  return static_cast<std::size_t>(std::min<std::uint64_t>(bytes, SIZE_MAX));
}

/// Constructs the object and its arrays, all zero, in `footprint` bytes of memory.
template <class Object, class T, class... Sizes>
Object* build(void* memory, const Sizes&... sizes) {
  const Arena<T> need = measure<Object, T>(sizes...);
  std::size_t slack = kAlignment;
  auto* header = static_cast<std::byte*>(std::align(kAlignment, 1, memory, slack));
  auto* reals = reinterpret_cast<T*>(header + kHeaderBytes<Object>);
  auto* integers =
      reinterpret_cast<int*>(std::uninitialized_fill_n(reals, need.real_count(), T{0}));
  std::uninitialized_fill_n(integers, need.integer_count(), 0);
  Arena<T> arena(reals, integers);
  return new (header) Object(arena, sizes...);
}

}  // namespace peddpc::detail
