// The normals of some rows as the columns of a matrix, in a basis that turns to keep the first
// columns, the members of the working set, upper triangular: a Householder reflection takes a
// member in, and Givens rotations let one out.
//
// Where the normals' products are kept, only the members' rows exist. Each is then a step of a
// Cholesky factorisation, and they taper, so that the products fit in the rest of the memory.
//
// In that basis the shortest step that holds the members at their bounds has one entry a member,
// and each entry moves the columns' values along one row. So no iteration needs x itself.
#pragma once

#include <algorithm>

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/gram.hpp"
#include "peddpc/detail/least_distance.hpp"

namespace peddpc::detail {

/// Columns that are made triangular together, in one pass over the rest.
inline constexpr int kPanel = 4;

/// Tapered rows leave out what lies before the diagonal, in whole blocks of eight and never the
/// entry next to it. So row i + 1 follows row i after stride − (i & kTapered) numbers.
inline constexpr int kTapered = ~7;
/// The numbers that are left out before row i. `tapering` is kTapered, or 0 for full rows.
constexpr int taper(int i, int tapering) {
  const int start = (i - 1) & tapering;
  return start * (i - 4 - start / 2);
}

/// Vectors with one entry a member are padded, and the methods may write their padding.
template <class T>
class Tableau {
 public:
  constexpr Tableau(Arena<T>& arena, int dimension, int columns)
      : max_height_(std::min(dimension, columns + spare_rows(columns))),
        capacity_(columns),
        rows_(arena.integers.take(columns)),
        step_(arena.scratch.take(std::min(dimension, columns))),
        inverse_diagonal_(arena.scratch.take(std::min(dimension, columns))),
        entries_(arena.scratch.take(padded_size())) {}

  /// How many of the last numbers that it took may be those of a Gram.
  [[nodiscard]] constexpr int spare() const {
    return std::max(
        padded(padded_size()) - tapered_size(padded(capacity_)) - kPanel * (kPadding - 1), 0);
  }

  /// The problem's row in each column. Set the first few, then `load` them.
  [[nodiscard]] int* rows() const { return rows_; }
  /// Starts with no members and no step: from the products if they are whole and `trusted`.
  void load(Constraints<T>& constraints, int dimension, int columns, bool trusted);
  [[nodiscard]] bool from_products() const { return gram_ != nullptr; }

  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int members() const { return members_; }
  /// Each column's value after the step. The caller sets them after `load`.
  [[nodiscard]] T* values() const { return entries_; }

  /// Moves a column to just after the members, and returns its length.
  T select(int column);
  /// Whether more than rounding of the selected column lies outside the members' span.
  [[nodiscard]] bool independent() const;
  /// The weights with which the members' normals make up a dependent selected column.
  void dependence(T* weights) const;
  /// Makes an independent selected column the last member.
  void add();
  /// The member's column moves to just after the others, and its part of the step is undone.
  void remove(int member);
  /// The same for all members from this one on, which costs no rotations.
  void truncate(int member);

  /// Steps so that a member has this value. Later members move too; earlier ones do not. Returns
  /// the change of the member's entry of the step.
  T hold(int member, T value);

  /// The weights with which the members' normals make up the step.
  void multipliers(T* weights) const;
  /// The same, in place, for any step.
  void unmix(T* step) const;
  /// ‖step‖².
  [[nodiscard]] T cost() const;

 private:
  /// Normals longer than the tableau is high are folded in, up to this many entries at a time. A
  /// few at a time cost twice as much, which matters most in float, where no products are kept.
  static constexpr int spare_rows(int columns) {
    constexpr int kMost = 16;
    constexpr int kShare = sizeof(T) == sizeof(double) ? 6 : 2;
    if (columns < kShare) return 1;
    return columns < kShare * kMost ? columns / kShare : kMost;
  }

  [[nodiscard]] constexpr int padded_size() const {
    return max_height_ * (padded(capacity_) + kPanel) + padded(capacity_) + kPanel * (kPadding - 1);
  }
  /// The values, a row for each column, and a copy of one column.
  [[nodiscard]] constexpr int tapered_size(int stride) const {
    return (capacity_ + 2) * stride - taper(capacity_ - 1, kTapered);
  }
  [[nodiscard]] int tapering() const { return from_products() ? kTapered : 0; }
  [[nodiscard]] T* row(int i) const { return entries_ + (i + 1) * stride_ - taper(i, tapering()); }
  void load_normals(Constraints<T>& constraints, int dimension, int room);
  void add_from_products();
  void triangularise(int column, int count, int first, int last);
  void move_along(int i, T distance) const;

  int max_height_;
  int capacity_;
  int height_ = 0;
  int columns_ = 0;
  int stride_ = 0;
  int members_ = 0;
  int* rows_;
  T* step_;
  T* inverse_diagonal_;
  T* entries_;  ///< The values, then the rows.
  const Gram<T>* gram_ = nullptr;
  T* panel_ = nullptr;  ///< Copies of some columns, or of the selected one.
  T length_squared_ = 0;
  T free_length_squared_ = 0;
};

}  // namespace peddpc::detail
