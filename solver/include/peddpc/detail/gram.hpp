// The products of some rows' normals with each other, kept from one solve to the next. With them
// the tableau needs no loading, and a member costs a quarter as much to take in.
//
// They square the condition number, so the solver trusts them only as far as x bears them out, and
// otherwise goes back to the normals. The tableau then grows over their memory, and they are formed
// again, a few rows on each tick.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/least_distance.hpp"

namespace peddpc::detail {

template <class T>
class Gram {
 public:
  /// Takes what every part of the arena leaves alone, so no part may follow.
  constexpr Gram(Arena<T>& arena, int size)
      : entries_(arena.scratch.take_lasting(row_start(size))), size_(size) {}

  [[nodiscard]] int size() const { return size_; }
  /// Whether all the rows that are kept up to date are known.
  [[nodiscard]] bool whole() const { return whole_; }
  /// Entries 0 to i.
  [[nodiscard]] T* row(int i) const { return entries_ + row_start(i); }
  [[nodiscard]] T at(int i, int j) const { return i > j ? row(i)[j] : row(j)[i]; }
  /// out[k] ← gain·at(i, others[k]).
  void products(int i, Span<const int> others, T gain, T* out) const;

  /// For normals without entries.
  void clear();
  /// Something else has used the memory.
  void lose();

  // These two keep all rows but the last up to date. The last is for a normal that is new on each
  // tick; see `combine`.

  /// Every normal gains an entry and loses one. `change` has those of all the normals as its two
  /// rows, and the products of the second count `weight` times.
  void exchange(const Rows<const T>& change, T weight);
  /// Call it on each tick. It forms the rows afresh one by one, so that no rounding outlives a
  /// turn. The normals are columns.
  void renew(const Rows<const T>& normals);
  /// The last normal is Σ weights[i]·(normal first + i).
  void combine(int first, Span<const T> weights);

  /// With any archive that has `flag`, `integer` and `reals`.
  template <class Archive>
  void transfer(Archive& archive) {
    archive.flag(whole_);
    archive.integer(next_, 0, std::max(kPace * (size_ - 1) - 1, 0));
    for (int i = 0; i < known(); ++i) archive.reals(row(i), i + 1);
  }

 private:
  static constexpr int kPace = 4;     ///< Ticks from one renewed row to the next.
  static constexpr int kCatchUp = 4;  ///< Rows a tick instead, while some are not known.

  static constexpr int row_start(int i) {
    const int block = i & -kPadding;
    return (block + kPadding) * (2 * i - block) >> 1;
  }
  [[nodiscard]] int known() const { return whole_ ? size_ - 1 : next_ / kPace; }

  T* entries_;
  int size_;
  int next_ = 0;  ///< The row to renew, times kPace, and the ticks since the one before.
  bool whole_ = false;
};

}  // namespace peddpc::detail
