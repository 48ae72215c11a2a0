// A dual active-set method, after Goldfarb and Idnani, for the least-distance problem
//
//   minimise ‖x − centre‖²  subject to  lowerᵢ ≤ nᵢᵀx + offsetᵢ ≤ upperᵢ.
//
// It starts at the centre and takes in the most violated row until none is left, so its cost only
// rises. It asks for a normal only when its row comes in, and most rows never do.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/working_set.hpp"

namespace peddpc::detail {

template <class T>
class LeastDistanceProblem {
 public:
  /// Writes a row's normal, padded, and returns its offset.
  virtual T normal(int row, T* normal) = 0;
  /// Writes every row's value at x. Returns the magnitude to which their rounding is relative.
  virtual T evaluate(const T* x, T* values) = 0;

  int dimension = 0;
  int rows = 0;
  T* centre;
  T* lower;  ///< Never above `upper`.
  T* upper;
  /// Brings a row's value to the units of that magnitude.
  T* scales;
  /// A violation below tolerance × magnitude is none.
  T tolerance = 0;

 protected:
  constexpr LeastDistanceProblem(Arena<T>& arena, int max_dimension, int max_rows)
      : centre(arena.reals(max_dimension)),
        lower(arena.reals(max_rows)),
        upper(arena.reals(max_rows)),
        scales(arena.reals(max_rows)) {}
  ~LeastDistanceProblem() = default;
};

enum class Outcome : std::uint8_t { optimal, infeasible, not_finite, iteration_limit, cut_off };

/// Where a row is held. The first two are also the sign of its multiplier.
inline constexpr int kAtLower = 1;
inline constexpr int kAtUpper = -1;
inline constexpr int kInactive = 0;

template <class T>
class ActiveSetSolver {
 public:
  /// `rank` bounds the number of independent rows.
  constexpr ActiveSetSolver(Arena<T>& arena, int dimension, int rows, int rank)
      : set_(arena, dimension, rank),
        x_(arena.reals(dimension)),
        normal_(arena.reals(dimension)),
        values_(arena.reals(rows)),
        sides_(arena.integers(rows)),
        members_(arena.integers(rank)),
        bounds_(arena.reals(rank)),
        offsets_(arena.reals(rank)),
        inverse_lengths_(arena.reals(rank)),
        multipliers_(arena.reals(rank)),
        work_(arena.reals(rank)) {}

  /// Starts from the equalities and from `guess`, which holds a side for each row or is null. After
  /// `optimal` and `iteration_limit`, the problem's last `evaluate` was at the solution.
  Outcome solve(LeastDistanceProblem<T>& problem, const int* guess, int iteration_limit);
  /// Carries on after the bounds of inequality rows have changed, within the same iteration limit.
  /// Gives up once the cost is known to reach `cutoff`.
  Outcome resume(T cutoff = std::numeric_limits<T>::infinity());

  /// Call this if anything else has used the memory.
  void wipe() { set_.wipe(); }

  [[nodiscard]] const T* x() const { return x_; }
  [[nodiscard]] const T* values() const { return values_; }
  /// ‖x − centre‖².
  [[nodiscard]] T cost() const { return set_.cost(); }
  [[nodiscard]] int iterations() const { return iterations_; }
  /// Writes a side for each row: the next solve's guess.
  void sides(int* sides) const;
  /// Writes one for each row, such that x − centre = Σ multiplierᵢ·nᵢ.
  void multipliers(T* multipliers) const;

 private:
  /// A row on its way into the working set, with its normal scaled to unit length.
  struct Candidate {
    int row;
    int side;
    T offset;
    T inverse_length;
  };
  /// The member whose multiplier reaches zero first along a direction, and the step to there.
  struct Blocking {
    int member;
    T step;
  };

  Outcome iterate(T cutoff);
  bool guess_row(int row, int side);
  std::optional<Outcome> take_in(int row, int side);
  bool drop_wrong_signs();
  bool follow_multipliers();
  bool refine(T threshold);

  Candidate fetch(int row, int side);
  void add(const Candidate& candidate, T gap, T multiplier);
  void drop(int member);
  void find_x();
  [[nodiscard]] int most_violated(T threshold) const;
  [[nodiscard]] bool implied(const Candidate& candidate) const;
  [[nodiscard]] Blocking first_to_vanish(const T* direction, T threshold) const;
  [[nodiscard]] T bound(int row, int side) const;
  [[nodiscard]] T sign(int member) const;
  [[nodiscard]] T multiplier_noise() const;

  LeastDistanceProblem<T>* problem_ = nullptr;
  WorkingSet<T> set_;
  T* x_;
  T* normal_;
  T* values_;
  int* sides_;
  int iterations_ = 0;
  int iteration_limit_ = 0;

  // One for each member of the working set.
  int* members_;  ///< Its row.
  T* bounds_;     ///< The bound at which it is held.
  T* offsets_;
  T* inverse_lengths_;
  T* multipliers_;  ///< Of its unit normal.
  T* work_;
};

}  // namespace peddpc::detail
