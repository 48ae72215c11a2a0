// The triangular factor of a QR decomposition, kept without square roots: A = UᵀDU with U unit
// upper triangular. Every change costs O(size²), by Givens rotations in Gentleman's form.
#pragma once

#include "peddpc/detail/arena.hpp"

namespace peddpc::detail {

/// The storage. With padding, row i starts at the last multiple of kPadding not after i, so that
/// every row is aligned as a plain vector is, and all but the entries i < j < size are zero.
/// Without, only those entries exist.
template <class T>
struct Triangle {
  T* entries = nullptr;
  T* inverse_pivots = nullptr;  ///< D⁻¹, which takes the divisions off the critical path.
  int width = 0;                ///< The padded capacity.
  int size = 0;

  static constexpr int entry_count(int width) {
    return width * (kPadding == 1 ? width - 1 : width + kPadding) / 2 +
           1;  // A sweep reads one past.
  }

  /// Indexed by column.
  [[nodiscard]] T* row(int i) const {
    if constexpr (kPadding == 1) return entries + i * (2 * width - i - 3) / 2;
    const int start = i / kPadding * kPadding;
    return entries + i * (width - start) + start * (start + kPadding) / 2 - start;
  }
};

/// One step of a sweep. It takes a row u and the work vector x to keep·u + take·x and x − pivot·u.
template <class T>
struct Rotation {
  T pivot;
  T keep;
  T take;
};

/// Vector arguments are indexed as the factor's columns are, and padded with zeros.
template <class T>
class TriangularFactor {
 public:
  constexpr TriangularFactor(Bank<T>& bank, int capacity)
      : triangle_{bank.take(Triangle<T>::entry_count(padded(capacity))), bank.take(capacity),
                  padded(capacity)} {}

  [[nodiscard]] int size() const { return triangle_.size; }
  [[nodiscard]] const Triangle<T>& storage() const { return triangle_; }
  /// U's entry for i < j.
  [[nodiscard]] T entry(int i, int j) const { return triangle_.row(i)[j]; }

  [[nodiscard]] const T* inverse_pivots() const { return triangle_.inverse_pivots; }

  /// A ← 0 × 0, at a cost in proportion to what it held.
  void clear();
  /// U ← I, whatever the memory held. Returns D⁻¹ for the caller to fill.
  T* reset(int size);
  /// The same, but it leaves U for `start` to write.
  T* resize(int size) {
    triangle_.size = size;
    return triangle_.inverse_pivots;
  }
  /// `update` of a factor with U = I, whatever the memory holds. It only writes U.
  void start(const T* x);

  /// Gives A a last column, at a cost of O(size). `eliminated` is that column without its diagonal
  /// entry, after `eliminate`, and becomes U's. Returns the new pivot, before it is raised to
  /// `floor`.
  T append_eliminated(T* eliminated, T diagonal, T floor);
  /// Takes the first row and column out of A. `rotations` receives a Rotation's three numbers for
  /// each row, with which `rotate_rows` does the same to columns that ride along. `work` is a
  /// vector.
  void drop_first(T* work, T* rotations);

  /// A ← A + xxᵀ. Destroys x.
  void update(T* x);
  /// `update` with one vector and its opposite with the other, in one pass. Destroys both. Where
  /// rounding would make A indefinite, some of `leaving` stays in it.
  void replace(T* entering, T* leaving);

  /// Forward substitution with rows first to last − 1. Over all rows it is x ← U⁻ᵀx; stopped early,
  /// it leaves in the later entries what the earlier ones do not predict of them.
  void eliminate(T* x, int first, int last) const;
  void eliminate(T* x) const { eliminate(x, 0, size()); }

  /// x ← U⁻¹x.
  void back_substitute(T* x) const;
  /// x ← Ux, from entry `first` on. Its cost is in proportion to the entries of x that are not
  /// zero.
  void multiply(T* x, int first) const;
  /// y ← y + Uᵀx, for an x that is zero before `first`.
  void add_transposed_product(const T* x, int first, T* y) const;

 private:
  Triangle<T> triangle_;
};

}  // namespace peddpc::detail
