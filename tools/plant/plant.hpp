// A simulated plant in discrete time, without measurement noise.
#pragma once

#include <memory>
#include <numeric>
#include <optional>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// Sums left to right, so that every compiler gives the same bits.
inline double ordered_dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// What an event does to a plant. Each part holds until another change replaces it.
struct PlantChange {
  std::optional<Matrix> input_matrix;    ///< A new B, for a plant that has one.
  std::optional<Vector> load;            ///< Added to the state on every step.
  std::optional<Matrix> state_matrix{};  ///< A new A, for a plant that has one.
};

class Plant {
 public:
  virtual ~Plant() = default;

  /// A copy in the same state.
  [[nodiscard]] virtual std::unique_ptr<Plant> clone() const = 0;

  /// The states that a scenario can name, which may be none.
  [[nodiscard]] virtual int states() const = 0;
  [[nodiscard]] virtual int inputs() const = 0;
  [[nodiscard]] virtual int outputs() const = 0;
  /// Whether it has an A and a B to replace.
  [[nodiscard]] virtual bool has_matrices() const = 0;
  /// In seconds, if it is known.
  [[nodiscard]] virtual std::optional<double> sample_time() const { return {}; }

  /// The output on this tick, while `input` is applied.
  [[nodiscard]] virtual Vector output(const Vector& input) const = 0;
  /// Moves on to the next tick.
  virtual void advance(const Vector& input) = 0;
  virtual void apply(const PlantChange& change) = 0;
};

}  // namespace peddpc::tools
