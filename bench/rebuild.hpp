// What Eigen does in a tick of the usual way: it builds everything again from the window's samples.
// For weights that are multiples of the identity, and no output bounds.
#pragma once

#include <memory>

#include "control/controller_config.hpp"
#include "daqp.hpp"

namespace peddpc::bench {

/// The window's samples, oldest first, with the channels of each together.
struct Samples {
  const double* inputs;
  const double* outputs;
};

/// A QP in which row i stands for `rows[i]·x + offsets[i]`. The rows are a trajectory's inputs,
/// past and planned, and last the first planned input along the plane's normal.
struct TickQp : PeerQp {
  tools::Vector offsets;
};

struct PlaneFigures {
  double innovation;
  double offset;
};

/// Its matrices are allocated once.
class Rebuild {
 public:
  virtual ~Rebuild() = default;

  /// The condensed Hessian, its Cholesky factor and the gradient.
  virtual void condense(Samples window, const tools::Setpoint& setpoint) = 0;
  /// The QR decomposition behind the excitation test, and the input that the window predicts. It
  /// goes without the library's ridge, whose rows would double its cost.
  virtual void decompose(Samples window) = 0;

  /// From `decompose`, as a check that is not timed: adds the ridge, and gives the plane with this
  /// normal. Where the window loses rank, the plane depends on the ridge.
  virtual PlaneFigures plane(Samples window, const tools::Vector& normal) = 0;

  /// From `condense`: all of the QP but its bounds. A `factored` QP gets the factor, for the solver
  /// to transform the rows by. Otherwise Eigen does that, and leaves a least-distance problem.
  virtual void pose(Samples window, const tools::Vector& normal, TickQp& qp) = 0;
};

std::unique_ptr<Rebuild> make_rebuild(const tools::ControllerConfig& config);

}  // namespace peddpc::bench
