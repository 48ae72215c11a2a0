// A simulated plant in discrete time, without measurement noise.
#pragma once

#include <memory>
#include <optional>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// What an event does to a plant. Each part holds until another change replaces it.
struct PlantChange {
  std::optional<Matrix> input_matrix;  ///< A new B, for a plant that has one.
  std::optional<Vector> load;          ///< Added to the state on every step.
};

class Plant {
 public:
  virtual ~Plant() = default;

  /// A copy in the same state.
  [[nodiscard]] virtual std::unique_ptr<Plant> clone() const = 0;

  [[nodiscard]] virtual int states() const = 0;
  [[nodiscard]] virtual int inputs() const = 0;
  [[nodiscard]] virtual int outputs() const = 0;
  [[nodiscard]] virtual bool has_input_matrix() const = 0;

  /// The output on this tick, while `input` is applied.
  [[nodiscard]] virtual Vector output(const Vector& input) const = 0;
  /// Moves on to the next tick.
  virtual void advance(const Vector& input) = 0;
  virtual void apply(const PlantChange& change) = 0;
};

}  // namespace peddpc::tools
