// Solves a least-distance problem in rounds. A round iterates on the few rows that are being
// watched, then finds x and checks every row. If others are violated, the next round watches them
// too and at least twice as many as before. So an easy problem costs little, and a hard one little
// more than watching every row from the start.
//
// With the normals' products at hand, a row costs little to watch, and the second round has all.
// With triangular normals, each round has the first rows, twice as far as the last that is
// violated.
#pragma once

#include <limits>
#include <optional>

#include "peddpc/detail/least_distance.hpp"
#include "peddpc/detail/working_set.hpp"

namespace peddpc::detail {

template <class T>
class ActiveSetSolver {
 public:
  /// `free_rows` of the rows are never bounded or watched. Nothing needs the memory between solves.
  constexpr ActiveSetSolver(Arena<T>& arena, int dimension, int rows, int free_rows = 0)
      : x_(arena.scratch.take(dimension)),
        values_(arena.scratch.take(rows)),
        at_centre_(arena.scratch.take(rows)),
        work_(arena.scratch.take(rows)),
        set_(arena, dimension, rows, rows - free_rows) {}

  /// See `Tableau::spare`.
  [[nodiscard]] constexpr int spare() const { return set_.tableau().spare(); }

  /// `guess` holds a state for each row, or is null. `x` and `values` are valid after `optimal` and
  /// `iteration_limit`.
  Outcome solve(const LeastDistanceProblem<T>& problem, const int* guess, int iteration_limit);
  /// Carries on after the bounds of inequality rows have changed, within the same iteration limit.
  /// Gives up once the cost is known to reach `cutoff`.
  Outcome resume(T cutoff = std::numeric_limits<T>::infinity());

  [[nodiscard]] const T* x() const { return x_; }
  [[nodiscard]] const T* values() const { return values_; }
  /// ‖x − centre‖².
  [[nodiscard]] T cost() const { return set_.cost(); }
  /// The largest value that rounding has had to deal with, in the common units.
  [[nodiscard]] T magnitude() const { return set_.magnitude; }
  [[nodiscard]] int iterations() const { return set_.iterations; }
  /// Writes the working set as a guess for the next solve.
  void members(int* guess) const;
  /// Writes one for each row, such that x − centre = Σ multiplierᵢ·nᵢ.
  void multipliers(T* multipliers) const { set_.multipliers(multipliers); }

 private:
  Outcome confirm(Outcome outcome, T cutoff);
  Outcome run(T cutoff);
  std::optional<Outcome> start();
  [[nodiscard]] bool cheap_to_watch() const;
  [[nodiscard]] Outcome near_enough(T violation) const;
  bool find_x();
  bool evaluate(int rows);
  [[nodiscard]] T worst_violation() const;
  bool tighten();
  bool watch_more();
  void watch_first(int rows);

  const LeastDistanceProblem<T>* problem_ = nullptr;
  T* x_;
  T* values_;
  T* at_centre_;
  T* work_;
  int centre_rows_ = 0;  ///< Those of at_centre_ that are known.
  T centre_magnitude_ = 0;
  WorkingSet<T> set_;
};

}  // namespace peddpc::detail
