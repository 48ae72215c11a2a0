#include "baseline.hpp"

#include <fmt/format.h>

#include <numeric>
#include <stdexcept>

#include "rebuild.hpp"

namespace peddpc::bench {
namespace {

/// In input units. DAQP's default tolerance is 1e-6, on rows that it has scaled down.
constexpr double kAgreement = 1e-4;
/// In ticks. The check costs more than the work that it checks.
constexpr int kPlaneCheckInterval = 10;
/// What DAQP takes for no bound.
constexpr double kUnbounded = 1e30;

TickQp sized_qp(const Dimensions& d, Handover handover) {
  const int n = d.window - d.horizon - d.order + 1;
  const int rows = d.inputs * (d.horizon + d.order) + 1;
  TickQp qp;
  qp.variables = n;
  qp.factored = handover == factor;
  qp.hessian.resize(qp.factored ? n * (n + 1) / 2 : 0);
  qp.gradient.resize(qp.factored ? n : 0);
  qp.rows.resize(rows * n);
  qp.lower = qp.upper = qp.offsets = tools::Vector(rows);
  return qp;
}

/// Solves tick after tick in DAQP, with the library's order of branches and its cut-off. It takes
/// the plane from the run, so that both solve exactly the same problem.
class PeerPlanner {
 public:
  PeerPlanner(const tools::ControllerConfig& config, Handover handover)
      : settings_(config.settings), d_(config.dimensions), qp_(sized_qp(d_, handover)) {}

  [[nodiscard]] bool available() const { return daqp_ != nullptr; }
  [[nodiscard]] const tools::Vector& input() const { return input_; }
  [[nodiscard]] int active_bounds() const {
    return terminal_ - first_ -
           static_cast<int>(std::count(sides_.begin() + first_, sides_.begin() + terminal_, 0));
  }

  void plan(Rebuild& rebuild, Samples window, const tools::Tick& tick) {
    rebuild.pose(window, tick.decision.plane_normal, qp_);
    for (int row = 0; row < first_; ++row) {
      const double past = window.inputs[d_.inputs * d_.window - first_ + row];
      bound(row, past, past);
    }
    for (int row = first_; row < exclusion_; ++row) {
      const int i = row % d_.inputs;
      if (row < terminal_) {
        bound(row, settings_.input_min[i], settings_.input_max[i]);
      } else {
        bound(row, tick.setpoint.input[i], tick.setpoint.input[i]);
      }
    }
    bound(exclusion_, -kUnbounded, kUnbounded);
    std::shift_left(sides_.begin() + first_, sides_.begin() + terminal_, d_.inputs);
    sides_[exclusion_] = 0;

    if (!daqp_->solve(sides_)) throw std::runtime_error(fmt::format("DAQP fails tick {}", tick.k));
    accept();
    if (tick.decision.constrained) branch(tick.decision.plane_offset);
  }

  /// The next plan starts cold.
  void forget() { std::fill(sides_.begin(), sides_.end(), 0); }

 private:
  void branch(double offset) {
    const double epsilon = settings_.epsilon;
    const double distance = value(exclusion_) + offset;
    if (std::abs(distance) >= epsilon) return;
    double best = kUnbounded;
    for (const bool above : {distance >= 0, distance < 0}) {
      bound(exclusion_, above ? epsilon - offset : -kUnbounded,
            above ? kUnbounded : -epsilon - offset);
      if (const auto cost = daqp_->resume(best)) {
        best = *cost;
        accept();
      }
    }
  }

  void bound(int row, double lower, double upper) {
    qp_.lower[row] = lower - qp_.offsets[row];
    qp_.upper[row] = upper - qp_.offsets[row];
  }

  [[nodiscard]] double value(int row) const {
    const tools::Vector& x = daqp_->x();
    return std::inner_product(x.begin(), x.end(), &qp_.rows[row * x.size()], qp_.offsets[row]);
  }

  void accept() {
    for (int i = 0; i < d_.inputs; ++i) input_[i] = value(first_ + i);
    daqp_->sides(sides_);
  }

  tools::OwnedSettings<double> settings_;
  Dimensions d_;
  TickQp qp_;
  std::unique_ptr<Daqp> daqp_ = make_daqp(qp_);
  // The rows at which the planned inputs, the terminal inputs and the exclusion constraint begin.
  int first_ = d_.inputs * d_.order;
  int terminal_ = d_.inputs * d_.horizon;
  int exclusion_ = terminal_ + first_;
  Sides sides_ = Sides(exclusion_ + 1);
  tools::Vector input_ = tools::Vector(d_.inputs);
};

std::vector<Time> tickwise_sum(std::vector<Time> a, const std::vector<Time>& b) {
  a.resize(b.size());
  for (std::size_t i = 0; i < a.size(); ++i)
    a[i] = {a[i].least + b[i].least, a[i].most + b[i].most};
  return a;
}

}  // namespace

void replay(const Run& run, Baseline& baseline) {
  const tools::ControllerConfig& config = run.scenario().controller;
  const Dimensions& d = config.dimensions;
  tools::Vector inputs;
  tools::Vector outputs;
  for (const auto& tick : run.ticks()) {
    inputs.insert(inputs.end(), tick.decision.input.begin(), tick.decision.input.end());
    outputs.insert(outputs.end(), tick.output.begin(), tick.output.end());
  }
  const auto rebuild = make_rebuild(config);
  std::array planners = {PeerPlanner(config, factor), PeerPlanner(config, least_distance)};

  // Untimed, or the first tick would pay for touching all this memory, as peddpc does in configure.
  // The heap behind Eigen's products takes a few ticks to settle.
  const Samples first{inputs.data(), outputs.data()};
  for (int warm_up = 0; warm_up < 4; ++warm_up) {
    rebuild->decompose(first);
    rebuild->condense(first, run.ticks()[d.window].setpoint);
    for (PeerPlanner& planner : planners) {
      if (planner.available()) planner.plan(*rebuild, first, run.ticks()[d.window]);
      planner.forget();
    }
  }

  for (int i = 0; i < run.planned_ticks(); ++i) {
    const tools::Tick& tick = run.ticks()[d.window + i];
    const tools::Decision& ours = tick.decision;
    const Samples window{&inputs[i * d.inputs], &outputs[i * d.outputs]};
    const auto measure = [&](std::vector<Time>& times, auto work) {
      times.resize(run.planned_ticks());
      record(times[i], time_us(work));
    };
    const auto compare = [&](const char* what, double error, double& largest) {
      largest = std::max(largest, std::abs(error));
      if (std::abs(error) <= kAgreement) return;
      throw std::runtime_error(fmt::format("the {} of tick {} is off by {}", what, tick.k, error));
    };

    measure(baseline.decompose, [&] { rebuild->decompose(window); });
    if (i % kPlaneCheckInterval == 0) {
      const PlaneFigures plane = rebuild->plane(window, ours.plane_normal);
      compare("innovation", plane.innovation - ours.innovation, baseline.plane_difference);
      compare("plane", plane.offset - ours.plane_offset, baseline.plane_difference);
    }

    measure(baseline.condense, [&] { rebuild->condense(window, tick.setpoint); });
    for (const Handover handover : kHandovers) {
      PeerPlanner& planner = planners[handover];
      if (!planner.available()) continue;
      measure(baseline.solve[handover], [&] { planner.plan(*rebuild, window, tick); });
      baseline.most_active_bounds = std::max(baseline.most_active_bounds, planner.active_bounds());
      for (int j = 0; j < d.inputs; ++j) {
        compare("input", planner.input()[j] - ours.input[j], baseline.input_difference);
      }
    }
  }
}

std::vector<Time> eigen_alone(const Baseline& baseline) {
  return tickwise_sum(baseline.condense, baseline.decompose);
}

std::vector<Time> with_daqp(const Baseline& baseline, Handover handover) {
  return tickwise_sum(eigen_alone(baseline), baseline.solve[handover]);
}

}  // namespace peddpc::bench
