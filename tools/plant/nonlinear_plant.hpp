// Three benchmark plants that are not linear. They use only the operations that IEEE 754 rounds
// exactly, so that every machine gives the same bits.
#pragma once

#include <utility>

#include "plant/plant.hpp"

namespace peddpc::tools {

struct NonlinearModel {
  int inputs;
  Vector start;
  std::vector<int> measured_states;
  double least_state;  ///< No state falls below it.
  Vector (*next)(const Vector& state, const Vector& input);
  std::optional<double> sample_time{};
};

/// Two coupled heaters, after APMonitor's model of its TCLab: inputs in %, temperatures in °C, and
/// 5 s a tick.
NonlinearModel heater_model();
/// The stirred-tank reactor of Berberich et al. (2022), with the constants of the package
/// direct-data-driven-mpc. The states are a concentration and the measured temperature.
NonlinearModel reactor_model();
/// The four tanks of Raff et al. (2006), with the constants of public scripts: pump flows in ml/s,
/// levels in cm, and 1.5 s a tick. The two lower tanks are measured.
NonlinearModel four_tank_model();

class NonlinearPlant final : public Plant {
 public:
  explicit NonlinearPlant(NonlinearModel model)
      : model_(std::move(model)), state_(model_.start), load_(state_.size()) {}

  [[nodiscard]] std::unique_ptr<Plant> clone() const override;

  [[nodiscard]] int states() const override { return count(state_); }
  [[nodiscard]] int inputs() const override { return model_.inputs; }
  [[nodiscard]] int outputs() const override { return count(model_.measured_states); }
  [[nodiscard]] bool has_matrices() const override { return false; }
  [[nodiscard]] std::optional<double> sample_time() const override { return model_.sample_time; }

  [[nodiscard]] Vector output(const Vector& input) const override;
  void advance(const Vector& input) override;
  void apply(const PlantChange& change) override;

 private:
  NonlinearModel model_;
  Vector state_;
  Vector load_;
};

}  // namespace peddpc::tools
