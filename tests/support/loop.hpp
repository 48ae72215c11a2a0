// A linear plant in closed loop with the controller, and a record of all that passed between them.
#pragma once

#include <cstddef>
#include <vector>

#include "peddpc/dynamic_controller.hpp"
#include "support/algebra.hpp"

namespace peddpc::test {

struct DynamicArrays {
  template <detail::Extent, detail::Extent>
  using Array = MatrixXd;

  template <detail::Extent, detail::Extent>
  static MatrixXd filled(double value) {
    return MatrixXd::Constant(1, 1, value);
  }
};

/// Settings that own their numbers.
using Tuning = BasicSettings<double, DynamicArrays>;

DynamicController<>::Settings view(const Tuning& tuning);

/// x⁺ = a·x + b·[u; d] and y = c·x + feedthrough·u.
struct LinearPlant {
  /// Stable, and with a steady-state gain near the identity where the sizes allow.
  static LinearPlant random(const Dimensions& dimensions, Random& random);

  /// The output at which it rests under an input.
  [[nodiscard]] VectorXd equilibrium(const VectorXd& input) const;

  MatrixXd a;
  MatrixXd b;
  MatrixXd c;
  MatrixXd feedthrough;
  VectorXd x;
};

/// What a step returned, with its vectors copied.
using Decision = BasicStep<double, VectorXd>;

/// A tuning under which the random plants track well: inputs in [−1, 1] and ε = 0.05.
Tuning working_tuning(const Dimensions& dimensions);

class Loop {
 public:
  /// The setpoint is the plant's equilibrium for inputs of 0.3.
  Loop(const Dimensions& sizes, Tuning settings, std::uint64_t seed = 1);
  explicit Loop(const Dimensions& sizes) : Loop(sizes, working_tuning(sizes)) {}

  /// Aims at the equilibrium of this input on every channel.
  void aim(double level);

  /// Applies an input, and returns what the sensors read.
  VectorXd apply(const VectorXd& applied);
  /// Gives the controller a sample, and records it.
  const Decision& step(const VectorXd& applied, const VectorXd& reading);
  /// One tick, with the requested input.
  const Decision& tick();
  const Decision& run(int ticks);

  /// The last samples, one a column: the inputs, and the measured channels.
  [[nodiscard]] MatrixXd inputs(int count) const { return latest(inputs_, count); }
  [[nodiscard]] MatrixXd measured(int count) const { return latest(measured_, count); }
  /// The largest distance of a true output from its setpoint over the next ticks.
  double error_over(int ticks);
  /// The exact snapshot, which is all that the controller has learned.
  [[nodiscard]] std::vector<std::uint8_t> snapshot(Snapshot kind = Snapshot::exact) const;

  Dimensions dimensions;
  Tuning tuning;
  Random random;
  LinearPlant plant;
  DynamicController<> controller;
  Decision decision;
  VectorXd input_setpoint;
  VectorXd output_setpoint;
  VectorXd output;  ///< The last true one.
  VectorXd disturbance;
  double noise = 0;

 private:
  static MatrixXd latest(const std::vector<VectorXd>& samples, int count);

  std::vector<std::byte> memory_;
  std::vector<VectorXd> inputs_;
  std::vector<VectorXd> measured_;
};

}  // namespace peddpc::test
