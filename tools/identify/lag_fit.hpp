// Fits lags straight to the samples of one output, by least squares on the error of a simulation.
// That takes a single step, pulse or sine, where a general linear model takes a rich input.
#pragma once

#include <optional>
#include <vector>

#include "identify/lags.hpp"

namespace peddpc::tools {

/// Above this, the lags follow the output closely. Below it they do so only roughly.
inline constexpr double kCloseFit = 0.9;

/// How far a number may be off, either way. It is infinite if the log does not fix the number.
struct ModelDoubt {
  double gain = 0;
  double lag = 0;
  double dead_time = 0;
  double slope = 0;
};

struct LagFit {
  /// One of each for every input.
  std::vector<Lags> paths;
  Vector sizes;
  std::vector<ModelDoubt> doubts;
  bool from_rest = true;  ///< Otherwise the state at the start was fitted too.
  double drift = 0;       ///< See `surprises`.
  Vector errors;          ///< Logged less simulated, and NaN where the output is.
};

struct Allowances {
  /// The plant need not have been at rest, if the output clearly shows that it was not.
  bool moving = false;
  /// Disturbances may move the output slowly. It takes many moves to tell those from the plant.
  bool drift = false;
};

/// Each row of `inputs` counts from where that input stood before. An output of NaN is left out.
/// There is nothing if the output runs away.
std::optional<LagFit> fit_lags(const Matrix& inputs, const Vector& output, Allowances allowed);

/// What is left of errors when each moves a level by this part of its distance from it. That is the
/// Kalman filter of a random walk in noise. NaN is left out.
Vector surprises(Vector errors, double drift);

}  // namespace peddpc::tools
