// TinyMPC on the loop of loop.hpp that its sizes were built for. It is told the plant, the state
// without noise, and the equilibrium. It has the tolerances of its own examples, and starts each
// solve from the last.
#include <tinympc/admm.hpp>

#include "loop.hpp"

namespace peddpc::bench {
namespace {

static_assert(NSTATES == 2 * NINPUTS && NINPUTS <= 2 && NHORIZON == 13,
              "build TinyMPC with NINPUTS 1 or 2, twice as many NSTATES, and NHORIZON 13");

class Tiny {
 public:
  using Input = Plant<NINPUTS>::Input;
  using State = Plant<NINPUTS>::State;

  Tiny() {
    const auto [a, b] = make_plant<NINPUTS>();
    work_.Adyn = a;
    work_.Bdyn = b;
    work_.Q.setZero();
    work_.Q.head<NINPUTS>().setOnes();
    work_.R.setConstant(kInputWeight);
    const tiny_MatrixNxNx q = (work_.Q.array() + kRho).matrix().asDiagonal();
    const tiny_MatrixNuNu r = (work_.R.array() + kRho).matrix().asDiagonal();
    cache_.rho = kRho;
    cache_.Pinf = q;
    for (int i = 0; i < kRiccatiSteps; ++i) {
      cache_.Quu_inv = (r + b.transpose() * cache_.Pinf * b).inverse();
      cache_.Kinf = cache_.Quu_inv * b.transpose() * cache_.Pinf * a;
      cache_.AmBKt = (a - b * cache_.Kinf).transpose();
      cache_.Pinf = q + a.transpose() * cache_.Pinf * cache_.AmBKt.transpose();
    }
    for (auto* states :
         {&work_.x, &work_.q, &work_.p, &work_.v, &work_.vnew, &work_.g, &work_.Xref})
      states->setZero();
    for (auto* inputs :
         {&work_.u, &work_.r, &work_.d, &work_.z, &work_.znew, &work_.y, &work_.Uref})
      inputs->setZero();
  }

  void aim(const Input& level, const State& wanted) {
    level_ = level;
    wanted_ = wanted;
    work_.u_min = (kInputMin - level.array()).matrix().replicate<1, NHORIZON - 1>();
    work_.u_max = (kInputMax - level.array()).matrix().replicate<1, NHORIZON - 1>();
  }
  void step(const State& state, const Input& /*measured*/, Input& input) {
    work_.x.col(0) = state - wanted_;
    TinySolver solver{&settings_, &cache_, &work_};
    tiny_solve(&solver);
    input = level_ + work_.znew.col(0);
  }

 private:
  static constexpr double kInputWeight = 0.01;
  /// The penalty of its method. Of seven from 0.003 to 3, this gives both loops the best worst
  /// tick.
  static constexpr double kRho = 0.1;
  static constexpr int kRiccatiSteps = 1000;

  TinySettings settings_{1e-3, 1e-3, 100, 1, 0, 1};
  TinyCache cache_;
  TinyWorkspace work_;
  Input level_;
  State wanted_;
};

}  // namespace
}  // namespace peddpc::bench

int main() {
  peddpc::bench::Tiny controller;
  peddpc::bench::run_loop<NINPUTS>("TinyMPC", controller);
}
