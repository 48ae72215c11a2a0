// A symmetric matrix. With vector registers its rows are whole, so that a product is one pass down
// them. Without, they end at the diagonal, which halves the memory. Both give the same bits.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/least_distance.hpp"

namespace peddpc::detail {

/// Vector arguments are padded with zeros.
template <class T>
class Symmetric {
 public:
  constexpr Symmetric(Bank<T>& bank, int size) : size_(size), entries_(bank.take(start(size))) {}

  /// Whoever writes into a row calls `mirror` on it, unless the matrix has stayed symmetric.
  [[nodiscard]] T* row(int i) const { return entries_ + start(i); }
  /// The entries that a row stores, which include those up to its diagonal.
  [[nodiscard]] constexpr int length(int i) const { return kPacked ? i + 1 : padded(size_); }
  /// Makes a column agree with the same row, up to the diagonal.
  void mirror(int i);

  /// From the lower triangle.
  [[nodiscard]] T at(int i, int j) const { return i > j ? row(i)[j] : row(j)[i]; }
  /// For j ≤ i.
  void set(int i, int j, T value) {
    row(i)[j] = value;
    if constexpr (!kPacked) row(j)[i] = value;
  }
  [[nodiscard]] T trace() const;

  void clear();
  void multiply_by(T factor);
  /// Adds factor·Σ aᵢ·bᵢᵀ to the stored entries. That keeps them symmetric if a and b are the same,
  /// and the factor is ±1. There are at most `kMostRows` of each.
  void add_products(T factor, const Rows<const T>& a, const Rows<const T>& b);
  static constexpr int kMostRows = 16;

  /// y ← y + this·x.
  void add_product(const T* x, T* y) const;

  /// The lower triangle, with any archive that has `reals_at` and `reading`.
  template <class Archive>
  constexpr void transfer(Archive& archive) {
    for (int i = 0; i < size_; ++i) {
      archive.reals_at(entries_, start(i), i + 1);
      if (archive.reading()) mirror(i);
    }
  }

 private:
  static constexpr bool kPacked = kPadding == 1;

  [[nodiscard]] constexpr int start(int i) const {
    return kPacked ? i * (i + 1) / 2 : i * padded(size_);
  }

  int size_;
  T* entries_;
};

}  // namespace peddpc::detail
