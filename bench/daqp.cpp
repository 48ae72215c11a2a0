#include "daqp.hpp"

#ifdef PEDDPC_HAVE_DAQP
#include <daqp/api.h>
#include <daqp/auxiliary.h>
#include <daqp/utils.h>

namespace peddpc::bench {
namespace {

class InstalledDaqp final : public Daqp {
 public:
  explicit InstalledDaqp(PeerQp& problem) : x_(problem.variables), sense_(problem.lower.size()) {
    qp_.n = problem.variables;
    qp_.m = tools::count(problem.lower);
    qp_.ms = qp_.m - tools::count(problem.rows) / qp_.n;
    qp_.H = problem.hessian.empty() ? nullptr : problem.hessian.data();
    qp_.f = problem.gradient.empty() ? nullptr : problem.gradient.data();
    qp_.A = problem.rows.data();
    qp_.blower = problem.lower.data();
    qp_.bupper = problem.upper.data();
    qp_.sense = sense_.data();
    qp_.problem_type = problem.factored ? 2 : 0;
    result_.x = x_.data();
  }
  InstalledDaqp(const InstalledDaqp&) = delete;
  InstalledDaqp& operator=(const InstalledDaqp&) = delete;
  ~InstalledDaqp() override {
    if (!allocated_) return;
    free_daqp_workspace(&work_);
    free_daqp_ldp(&work_);
  }

  bool solve_cold() override {
    start_from(Sides(sense_.size()));
    daqp_quadprog(&result_, &qp_, nullptr);
    return result_.exitflag == DAQP_EXIT_OPTIMAL;
  }

  Cost solve(const Sides& guess) override {
    start_from(guess);
    if (!allocated_) {
      allocated_ = setup_daqp(&qp_, &work_, nullptr) >= 0;
      return allocated_ ? finish(0, DAQP_INF) : std::nullopt;
    }
    const int cost = qp_.H == nullptr ? 0 : DAQP_UPDATE_Rinv | DAQP_UPDATE_v;
    return finish(cost | DAQP_UPDATE_M | DAQP_UPDATE_d | DAQP_UPDATE_sense, DAQP_INF);
  }

  Cost resume(double cutoff) override {
    // A failed solve leaves a singular working set, which only a new start repairs.
    if (result_.exitflag != DAQP_EXIT_OPTIMAL) {
      return finish(DAQP_UPDATE_d | DAQP_UPDATE_sense, cutoff);
    }
    const int* last = std::find(work_.WS, work_.WS + work_.n_active, qp_.m - 1);
    const int place = static_cast<int>(last - work_.WS);
    if (place < work_.n_active) daqp_remove_constraint(&work_, place);
    return finish(DAQP_UPDATE_d, cutoff);
  }

  [[nodiscard]] const tools::Vector& x() const override { return x_; }

  void sides(Sides& out) const override {
    for (int i = 0; i < qp_.m; ++i) {
      const std::int8_t side = (work_.sense[i] & DAQP_LOWER) != 0 ? -1 : 1;
      out[i] = (work_.sense[i] & DAQP_ACTIVE) != 0 ? side : std::int8_t{0};
    }
  }

 private:
  void start_from(const Sides& guess) {
    for (int i = 0; i < qp_.m; ++i) {
      sense_[i] = (guess[i] != 0 ? DAQP_ACTIVE : 0) | (guess[i] < 0 ? DAQP_LOWER : 0);
      if (qp_.blower[i] == qp_.bupper[i]) sense_[i] = DAQP_ACTIVE | DAQP_IMMUTABLE;
    }
  }

  Cost finish(int changes, double cutoff) {
    work_.settings->fval_bound = cutoff;
    result_.exitflag = changes == 0 ? 0 : daqp_update_ldp(changes, &work_, &qp_);
    if (result_.exitflag >= 0) daqp_solve(&result_, &work_);
    if (result_.exitflag != DAQP_EXIT_OPTIMAL) return std::nullopt;
    return work_.fval / 2;  // What DAQP compares with its fval_bound.
  }

  tools::Vector x_;
  std::vector<int> sense_;
  DAQPProblem qp_{};
  DAQPWorkspace work_{};
  DAQPResult result_{};
  bool allocated_ = false;
};

}  // namespace

std::unique_ptr<Daqp> make_daqp(PeerQp& problem) {
  return std::make_unique<InstalledDaqp>(problem);
}

}  // namespace peddpc::bench

#else

std::unique_ptr<peddpc::bench::Daqp> peddpc::bench::make_daqp(PeerQp& /*problem*/) {
  return nullptr;
}

#endif
