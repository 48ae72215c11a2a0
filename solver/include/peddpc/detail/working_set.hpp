// The shortest step that meets a set of linear equations nᵢᵀstep = gapᵢ, while equations come and
// go. It keeps the QR decomposition of the normals: Gram-Schmidt with reorthogonalisation to add
// one, Givens rotations to remove one. The normals' Gram matrix is never formed.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/triangular_factor.hpp"

namespace peddpc::detail {

/// Vectors with one entry a member are padded, and the methods may write their padding.
template <class T>
class WorkingSet {
 public:
  constexpr WorkingSet(Arena<T>& arena, int dimension, int capacity)
      : capacity_(capacity),
        factor_(arena, capacity),
        basis_(arena.reals(dimension, capacity)),
        step_(arena.reals(capacity)),
        coordinates_(arena.reals(capacity)),
        work_(arena.reals(capacity)),
        rotations_(arena.reals(3 * capacity)) {}

  /// Empties the set, for normals of this dimension.
  void clear(int dimension);
  /// Call this if anything else has used the memory.
  void wipe();

  [[nodiscard]] int size() const { return factor_.size(); }

  /// Takes the members' span out of a unit normal, in place. Returns false if nothing but rounding
  /// is left of it, or there is no room: then `dependence` applies, and otherwise `add`.
  bool orthogonalise(T* normal);
  /// The weights with which the members' normals make up that normal.
  void dependence(T* weights) const;
  /// Adds that normal, whose equation x misses by `gap`, and moves x to meet it.
  void add(const T* orthogonalised, T gap, T* x);
  /// The step changes, so follow with `add_step`.
  void remove(int member);
  /// Adds `changes`, which it destroys, to the members' gaps, and moves x to meet them.
  void change_gaps(T* changes, T* x);

  /// x ← x + step.
  void add_step(T* x);
  /// The weights with which the members' normals make up the step.
  void multipliers(T* weights) const;
  /// ‖step‖².
  [[nodiscard]] T cost() const;

 private:
  void add_basis(const T* weights, T* x) const;
  void unmix(const T* coordinates, T* weights) const;

  int capacity_;
  int dimension_ = 0;
  // Normals = Q·U, where Q's columns are orthogonal and D holds their squared lengths.
  TriangularFactor<T> factor_;
  T* basis_;        ///< The rows of D⁻¹Qᵀ.
  T* step_;         ///< The step is Q·step_.
  T* coordinates_;  ///< Of the last normal, in Q.
  T left_ = 0;      ///< The squared length of the rest of that normal.
  T* work_;
  T* rotations_;
};

}  // namespace peddpc::detail
