// The peer solver DAQP with its default settings, if CMake found it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "io/arrays.hpp"

namespace peddpc::bench {

/// minimise ½ xᵀHx + gradientᵀx subject to lower ≤ [x; rows·x] ≤ upper, laid out as DAQP takes it.
/// The bounds on x itself may be left out. With no Hessian and no gradient, the cost is ½‖x‖².
struct PeerQp {
  int variables = 0;
  bool factored = false;  ///< `hessian` holds the upper Cholesky factor, packed by rows.
  tools::Vector hessian;
  tools::Vector gradient;
  tools::Vector rows;  ///< Row-major.
  tools::Vector lower;
  tools::Vector upper;
};

/// For each constraint, the bound that it is on: −1, 0 for neither, or 1.
using Sides = std::vector<std::int8_t>;

/// Holds a workspace for one PeerQp, whose numbers may change between solves but not its sizes.
class Daqp {
 public:
  /// The cost up to a constant, or nothing if there is no solution.
  using Cost = std::optional<double>;

  virtual ~Daqp() = default;

  /// Sets up, solves and frees a workspace of its own, and says whether that found the optimum.
  virtual bool solve_cold() = 0;
  /// Starts from a guess of the working set. Only the first call allocates.
  virtual Cost solve(const Sides& guess) = 0;
  /// Carries on after a change to the last constraint's bounds, and gives up above `cutoff`.
  virtual Cost resume(double cutoff) = 0;

  [[nodiscard]] virtual const tools::Vector& x() const = 0;
  virtual void sides(Sides& out) const = 0;
};

/// Null without DAQP. The problem must outlive the solver.
std::unique_ptr<Daqp> make_daqp(PeerQp& problem);

}  // namespace peddpc::bench
