// Goldfarb and Idnani's dual active-set iterations, on the rows of a least-distance problem that
// are being watched. It takes in the most violated row until none is left, so its cost only rises.
#pragma once

#include <cstdint>
#include <optional>

#include "peddpc/detail/least_distance.hpp"
#include "peddpc/detail/tableau.hpp"

namespace peddpc::detail {

enum class Outcome : std::uint8_t { optimal, infeasible, not_finite, iteration_limit, cut_off };

// The state of a row. For a member of the working set it is also the sign of the multiplier.
inline constexpr int kAtLower = 1;
inline constexpr int kAtUpper = -1;
inline constexpr int kIgnored = 0;
inline constexpr int kWatched = 2;
inline constexpr int kImplied = 3;  ///< Watched, and held in place by the members.

constexpr bool is_member(int state) {
  return state == kAtLower || state == kAtUpper;
}

template <class T>
class WorkingSet {
 public:
  constexpr WorkingSet(Arena<T>& arena, int dimension, int rows, int columns)
      : states(arena.integers.take(rows)),
        lengths_(arena.scratch.take(std::min(dimension, columns))),
        multipliers_(arena.scratch.take(std::min(dimension, columns))),
        work_(arena.scratch.take(std::min(dimension, columns))),
        tableau_(arena, dimension, columns) {}

  [[nodiscard]] constexpr const Tableau<T>& tableau() const { return tableau_; }

  /// Watches the rows whose state says so, and starts from the equalities and the members among
  /// them. `values` holds every row's value at the centre. Returns false if the equalities
  /// conflict.
  bool start(const LeastDistanceProblem<T>& problem, const T* values);
  /// Follows a change of the members' bounds.
  void rebind();
  /// Gives up once the cost is known to reach `cutoff`.
  Outcome iterate(T cutoff);

  /// Replaces the values that the iterations have summed up with ones computed afresh.
  void take_values(const T* values);
  /// Whether the members are on their bounds, to within the tolerance.
  [[nodiscard]] bool settled() const;
  /// Puts the members back on their bounds, and writes the weights of the normals that do the same
  /// to x.
  void refine(T* weights);
  /// Writes one for each row, such that x − centre = Σ multiplierᵢ·nᵢ.
  void multipliers(T* multipliers) const;

  /// By how much a value breaks a row's bounds, in the common units. Negative if it does not.
  [[nodiscard]] T violation(int row, T value) const;
  [[nodiscard]] T threshold() const { return tolerance * size(); }
  [[nodiscard]] T size() const { return strict ? 1 : magnitude; }
  /// Widens the tolerance, for rows that chase rounding and would cycle.
  void relax();

  /// ‖x − centre‖².
  [[nodiscard]] T cost() const { return tableau_.cost(); }

  int* states;
  int iterations = 0;
  int iteration_limit = 0;
  T tolerance = 0;
  T magnitude = 0;       ///< The largest value that rounding has had to deal with.
  bool strict = false;   ///< Each row is scaled to its own size, so the magnitude does not count.
  bool trusting = true;  ///< It may work from the normals' products, if there are any.
  bool moved = false;    ///< Set whenever x has to change.

 private:
  bool guess(int column);
  [[nodiscard]] int first_violated() const;
  int most_violated();
  std::optional<Outcome> take_in(int column);
  bool take_in_more();
  [[nodiscard]] int violated_side(int column) const;
  bool drop_wrong_signs();
  bool follow_multipliers();
  void add(int side, T length, T multiplier);
  void drop(int member);
  void release_implied();
  bool spend_iteration();
  [[nodiscard]] bool implied(int side) const;
  [[nodiscard]] int row(int column) const { return tableau_.rows()[column]; }
  [[nodiscard]] T bound(int column, int side) const;
  [[nodiscard]] T multiplier_noise() const;
  void scatter(const T* by_member, T* by_row) const;

  const LeastDistanceProblem<T>* problem_ = nullptr;
  int equalities_ = 0;  ///< The members that `start` took in first.
  // One for each member.
  T* lengths_;  ///< Of its normal, and negative at an upper bound or zero for an equality.
  T* multipliers_;
  T* work_;
  Tableau<T> tableau_;
};

}  // namespace peddpc::detail
