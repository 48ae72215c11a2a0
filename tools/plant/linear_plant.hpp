// x⁺ = A·x + (B + k·B_drift)·u + load and y = C·x + D·u. Sums run left to right, so that every
// compiler gives the same bits.
#pragma once

#include "plant/plant.hpp"

namespace peddpc::tools {

/// The sizes must agree.
struct LinearModel {
  Matrix a;
  Matrix b;
  Matrix c;
  Matrix d;
  Matrix b_drift;
};

class LinearPlant final : public Plant {
 public:
  LinearPlant(LinearModel model, Vector state);

  [[nodiscard]] std::unique_ptr<Plant> clone() const override;

  [[nodiscard]] int states() const override { return count(state_); }
  [[nodiscard]] int inputs() const override { return count(model_.b.front()); }
  [[nodiscard]] int outputs() const override { return count(model_.c); }
  [[nodiscard]] bool has_matrices() const override { return true; }

  [[nodiscard]] Vector output(const Vector& input) const override;
  void advance(const Vector& input) override;
  void apply(const PlantChange& change) override;

 private:
  LinearModel model_;
  Vector state_;
  Vector load_;
  int tick_ = 0;
};

}  // namespace peddpc::tools
