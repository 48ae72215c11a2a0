// The factor of diag(ridges) + Σ xxᵀ over a queue of vectors x.
//
// A downdate leaves rounding behind for good. So a second factor is only ever updated, from empty,
// and takes over once it covers the queue: no error outlives two turns, at a level cost per tick.
#pragma once

#include <limits>

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/triangular_factor.hpp"
#include "peddpc/detail/window/sizes.hpp"

namespace peddpc::detail {

/// The ridge that outweighs the rounding in a factor of `count` vectors with entries this large.
template <class T>
T rounding_ridge(int count, T magnitude) {
  return 4 * std::numeric_limits<T>::epsilon() * static_cast<T>(count) * magnitude * magnitude;
}

template <class T>
class RollingFactor {
 public:
  constexpr RollingFactor(Arena<T>& arena, int size)
      : size_(size),
        current_(arena.kept, size),
        next_(arena.kept, size),

        work_(arena.scratch.take(size)) {}

  /// Empties the queue. Returns the factor's inverse pivots, for the caller to set to the inverse
  /// ridges.
  T* clear();
  /// Call it before a vector leaves, or sooner. If a turn is due it starts the second factor and
  /// returns its inverse pivots, likewise, and otherwise null.
  T* begin_turn();
  /// Either vector may be null. Both are destroyed.
  void slide(T* entering, T* leaving);

  [[nodiscard]] const TriangularFactor<T>& factor() const { return current_; }

  /// `count` is the length of the queue.
  void transfer(Archive<T>& archive, int count);

 private:
  int size_;
  TriangularFactor<T> current_;
  TriangularFactor<T> next_;

  T* work_;
  int count_ = 0;
  int behind_ = 0;  ///< The vectors that next_ lacks, or 0 while it rests.
};

}  // namespace peddpc::detail
