// Many runs of a scenario that differ only in their seeds, and the statistics over them.
#pragma once

#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace peddpc::tools {

struct Variant {
  std::string label;
  Scenario scenario;
};

/// All are NaN if there were no values.
struct Spread {
  double min;
  double median;
  double mean;
  double max;
};

/// An applied input or a true output, over the runs. A run that overflowed makes the means NaN.
struct ChannelStatistics {
  // One a tick.
  Vector min;
  Vector mean;
  Vector max;
  Vector setpoint;  ///< NaN where there is none.

  double mse = 0;           ///< The mean of the runs' MSEs.
  double mean_run_mse = 0;  ///< The MSE of `mean`.
};

struct Ensemble {
  Variant variant;
  std::vector<ChannelStatistics> channels{};  ///< The inputs, then the outputs.
  Spread output_mse{};                        ///< Over the runs.
  /// Of the inputs' Hankel matrix H_L(u), over the runs and three of the scored ticks. The auto
  /// method has no window to take it over.
  Spread condition{};
  int failed_runs = 0;
  std::string warning{};  ///< Of the first run that failed, or else the first that has one.

  using Figure = double ChannelStatistics::*;
  [[nodiscard]] double mean_over_inputs(Figure figure) const;
  [[nodiscard]] double mean_over_outputs(Figure figure) const;
};

/// Runs each variant with its own seed and the `seeds` − 1 after it, and shows progress. The
/// results do not depend on the number of threads.
std::vector<Ensemble> run_ensembles(const std::vector<Variant>& variants, int seeds, int threads);

}  // namespace peddpc::tools
