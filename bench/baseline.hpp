// The usual way, replayed on the very ticks that a run planned: Eigen rebuilds the QP and the
// excitation test, and DAQP solves it from the shifted working set.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "run.hpp"

namespace peddpc::bench {

/// Two ways to give DAQP the QP. Neither factors the Hessian twice.
enum Handover : std::uint8_t {
  factor,          ///< Eigen's Cholesky factor, and the rows as they are.
  least_distance,  ///< The rows already transformed, by Eigen's blocked triangular solve.
};
inline constexpr std::array kHandovers = {factor, least_distance};

/// Each list has one time for each planned tick. Without DAQP, those that need it are empty.
struct Baseline {
  std::vector<Time> condense;
  std::vector<Time> decompose;
  std::array<std::vector<Time>, kHandovers.size()> solve;

  int most_active_bounds = 0;
  /// The largest differences from the library, in input units.
  double plane_difference = 0;
  double input_difference = 0;
};

/// Adds one repeat. Throws if a plane or an input is not the run's.
void replay(const Run& run, Baseline& baseline);

/// Tick by tick: the rebuild alone, and with a solve.
std::vector<Time> eigen_alone(const Baseline& baseline);
std::vector<Time> with_daqp(const Baseline& baseline, Handover handover);

}  // namespace peddpc::bench
