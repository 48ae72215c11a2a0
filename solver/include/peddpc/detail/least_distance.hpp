// The form to which every QP here is brought:
//
//   minimise ‖x − centre‖²  subject to  lowerᵢ ≤ nᵢᵀx + offsetᵢ ≤ upperᵢ.
//
// The normals nᵢ are behind an interface, because most of them are never needed.
#pragma once

#include <cstddef>

#include "peddpc/detail/arena.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

/// Evenly spaced rows of numbers. They may overlap, which makes a Hankel matrix of a plain signal.
template <class T>
struct Rows {
  T* first = nullptr;
  std::ptrdiff_t stride = 0;
  int count = 0;
  int length = 0;

  [[nodiscard]] T* operator[](int i) const { return first + i * stride; }
};

template <class T>
class Gram;

/// Every vector is padded with zeros.
template <class T>
class Constraints {
 public:
  /// values[i] ← nᵢᵀx + offsetᵢ, for at least the first `rows`.
  virtual void evaluate(const T* x, int rows, T* values) = 0;
  /// x ← x + Σ weights[i]·nᵢ. It may destroy the weights.
  virtual void add_normals(T* weights, T* x) = 0;
  /// Writes the normals of some rows as the columns of `out`, from their entry `first` on. It may
  /// zero what lies between the rows of `out`.
  virtual void normals(Span<const int> rows, int first, const Rows<T>& out) = 0;
  /// The products of all the normals that may be watched, or null if they are not kept.
  virtual Gram<T>* gram() { return nullptr; }
  /// Whether the earlier rows have shorter normals, so that the first few cost least to watch.
  [[nodiscard]] virtual bool triangular() const { return false; }

 protected:
  constexpr Constraints() = default;
  ~Constraints() = default;
};

template <class T>
struct LeastDistanceProblem {
  constexpr LeastDistanceProblem(Arena<T>& arena, Constraints<T>* normals, int max_dimension,
                                 int max_rows)
      : constraints(normals),
        dimension(max_dimension),
        rows(max_rows),
        centre(arena.kept.take(max_dimension)),
        lower(arena.kept.take(max_rows)),
        upper(arena.kept.take(max_rows)),
        scales(arena.kept.take(max_rows)) {}

  Constraints<T>* constraints;
  int dimension;
  int rows;
  T* centre;
  T* lower;  ///< Never above `upper`.
  T* upper;
  /// Bring the rows' values to common units.
  T* scales;
  /// Where the tolerance would let a row pass its bound by a visible part of a unit, each row is
  /// held to its own size instead. The solver then changes the inequalities' scales, so the normals
  /// must not depend on them.
  bool strict = false;
  /// Each row's normal ends one entry after the last one's, or nearly so. Violated rows then come
  /// in by their order and all at once, which is one substitution.
  bool in_order = false;
  /// In the common units, a violation below tolerance × the largest value is none.
  T tolerance = 0;
};

}  // namespace peddpc::detail
