// A plant made of transfer functions. Each output is the sum of the paths that end at it, and
// starts at rest at 0.
#pragma once

#include <vector>

#include "plant/input_history.hpp"
#include "plant/plant.hpp"
#include "plant/transfer_function.hpp"

namespace peddpc::tools {

/// Channels count from 0.
struct TransferPath {
  int input = 0;
  int output = 0;
  int delay_ticks = 0;
  Realisation form;
};

class TransferPlant final : public Plant {
 public:
  /// The highest channels that the paths name set the numbers of inputs and outputs.
  explicit TransferPlant(std::vector<TransferPath> paths);

  [[nodiscard]] std::unique_ptr<Plant> clone() const override;

  /// Its state means nothing to a user, so it shows none.
  [[nodiscard]] int states() const override { return 0; }
  [[nodiscard]] int inputs() const override { return inputs_; }
  [[nodiscard]] int outputs() const override { return outputs_; }
  [[nodiscard]] bool has_matrices() const override { return false; }

  [[nodiscard]] Vector output(const Vector& input) const override;
  void advance(const Vector& input) override;
  /// Every part of a change is about a state, so none applies.
  void apply(const PlantChange& /*change*/) override {}

 private:
  std::vector<TransferPath> paths_;
  int inputs_;
  int outputs_;
  InputHistory history_;
  std::vector<Vector> states_;  ///< Of each path.
};

}  // namespace peddpc::tools
