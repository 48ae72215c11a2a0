#include "support/uncondensed.hpp"

#include <cmath>

namespace peddpc::test {
namespace {

VectorXd each(const MatrixXd& setting, Eigen::Index size) {
  return setting.size() == 1 ? VectorXd::Constant(size, setting(0)) : VectorXd(setting);
}

MatrixXd whole(const MatrixXd& weight, Eigen::Index size) {
  return weight.cols() == size ? weight : MatrixXd(each(weight, size).asDiagonal());
}

MatrixXd root(const MatrixXd& weight) {
  const Svd parts = svd(weight);
  return product(parts.values.cwiseSqrt().asDiagonal(), parts.left.transpose());
}

void stack(MatrixXd& rows, const MatrixXd& more) {
  rows.conservativeResize(rows.rows() + more.rows(), more.cols());
  rows.bottomRows(more.rows()) = more;
}

/// Signals are affine functions of the variables, with the constant in the last column.
class Problem {
 public:
  Problem(const Loop& loop, MatrixXd reference)
      : loop_(loop), d_(loop.dimensions), t_(loop.tuning), reference_(std::move(reference)) {
    problem_.inequalities.resize(0, width_);
    stack(problem_.cost, std::sqrt(t_.lambda_alpha) * variables(0, columns_));
    stack(problem_.cost, slack_ * variables(columns_, depth_ * d_.outputs));
    follow_data();
    for (int tick = 0; tick < d_.horizon; ++tick) weigh_and_limit(tick);
    for (int tick = d_.horizon - d_.order; tick < d_.horizon; ++tick) end(tick);
    if (d_.form == Form::affine) {
      stack(problem_.equalities, variables(0, columns_).colwise().sum() - constant(values({1})));
    }
  }

  /// `side` is that of the plane, or 0 to ignore it.
  [[nodiscard]] Plan solve_for(int side) const {
    LeastSquares problem = problem_;
    if (side != 0) {
      const VectorXd& a = loop_.decision.plane_normal;
      const double margin = t_.epsilon * a.cwiseProduct(u_.scale).norm();
      stack(problem.inequalities, constant(values({margin - side * loop_.decision.plane_offset})) -
                                      side * product(a.transpose(), input(0)));
    }
    const std::optional<VectorXd> x = minimise(problem);
    if (!x) return {};
    Plan plan{MatrixXd(d_.inputs, d_.horizon), MatrixXd(d_.outputs, d_.horizon),
              product(problem.cost, *x).squaredNorm(),
              static_cast<int>((product(problem_.inequalities, *x).array() > -1e-8).count())};
    for (int tick = 0; tick < d_.horizon; ++tick) {
      plan.inputs.col(tick) = product(input(tick), *x);
      plan.outputs.col(tick) = product(output(tick), *x);
    }
    return plan;
  }

 private:
  struct Signal {
    MatrixXd samples;
    VectorXd scale;
    VectorXd offset;

    [[nodiscard]] MatrixXd scaled(const MatrixXd& rows) const {
      return product(scale.cwiseInverse().asDiagonal(), rows);
    }
  };

  static Signal signal(const MatrixXd& samples, const MatrixXd& scale, const MatrixXd& offset) {
    return {samples, each(scale, samples.rows()), each(offset, samples.rows())};
  }
  [[nodiscard]] MatrixXd variables(int first, int count) const {
    return MatrixXd::Identity(width_, width_).middleRows(first, count);
  }
  [[nodiscard]] MatrixXd constant(const VectorXd& value) const {
    return product(value, variables(width_ - 1, 1));
  }
  // Tick 0 is the plan's first.
  [[nodiscard]] MatrixXd sigma(int tick) const {
    return variables(columns_ + (tick + past_) * d_.outputs, d_.outputs);
  }
  [[nodiscard]] MatrixXd output(int tick) const {
    return variables(columns_ + (depth_ + tick + past_) * d_.outputs, d_.outputs);
  }
  [[nodiscard]] MatrixXd input(int tick) const {
    return variables(columns_ + 2 * depth_ * d_.outputs + (tick + past_) * d_.inputs, d_.inputs);
  }
  [[nodiscard]] MatrixXd sample(const Signal& s, int tick) const {
    return constant(s.samples.col(d_.window + std::min(tick, -1)));
  }

  /// What the data predicts: measured from the offset, or from each column's own last past sample.
  [[nodiscard]] MatrixXd predicted(const Signal& s, int tick) const {
    MatrixXd data = s.samples.middleCols(tick + past_, columns_);
    if (d_.form == Form::incremental) {
      data -= s.samples.middleCols(past_ - 1, columns_);
      return product(data, variables(0, columns_)) + sample(s, -1);
    }
    return product(data.colwise() - s.offset, variables(0, columns_)) + constant(s.offset);
  }

  void follow_data() {
    for (int tick = -past_; tick < d_.horizon; ++tick) {
      // In the incremental form the last past tick holds by construction.
      if (d_.form != Form::incremental || tick != -1) {
        stack(problem_.equalities, predicted(u_, tick) - input(tick));
      }
      stack(problem_.equalities, y_.scaled(predicted(y_, tick) - output(tick)) - sigma(tick));
      stack(problem_.cost, slack_ * w_.scaled(predicted(w_, tick) - sample(w_, tick)));
      if (tick >= 0) continue;
      stack(problem_.equalities, input(tick) - sample(u_, tick));
      stack(problem_.equalities, output(tick) - sample(y_, tick));
    }
  }

  void limit(const MatrixXd& rows, const VectorXd& most) {
    for (int i = 0; i < rows.rows(); ++i) {
      if (std::isfinite(most[i])) stack(problem_.inequalities, rows.row(i) - constant(most.row(i)));
    }
  }

  void weigh_and_limit(int tick) {
    const int m = d_.inputs;
    const int p = d_.outputs;
    const MatrixXd move = input(tick) - input(tick - 1);
    stack(problem_.cost,
          product(root(whole(t_.output_weight, p)), y_.scaled(output(tick) - wanted(tick))));
    stack(problem_.cost, product(root(whole(t_.input_weight, m)),
                                 u_.scaled(input(tick) - constant(loop_.input_setpoint))));
    stack(problem_.cost, product(root(whole(t_.move_weight, m)), u_.scaled(move)));

    // The terminal condition fixes the rest, and repeating its rows would make them dependent.
    const int free = d_.horizon - d_.order;
    if (tick < free || d_.terminal == Terminal::none) {
      limit(input(tick), each(t_.input_max, m));
      limit(-input(tick), -each(t_.input_min, m));
      if (d_.input_faces > 0) limit(product(t_.input_polytope, input(tick)), t_.input_polytope_max);
    }
    limit(move, each(t_.input_rate_max, m));
    limit(-move, each(t_.input_rate_max, m));
    if (tick >= free && d_.terminal == Terminal::setpoint) return;
    const VectorXd margin = each(t_.output_margin, p);
    limit(output(tick), each(t_.output_max, p) - margin);
    limit(-output(tick), -each(t_.output_min, p) - margin);
    if (d_.output_faces > 0) {
      limit(product(t_.output_polytope, output(tick)),
            t_.output_polytope_max - product(t_.output_polytope.cwiseAbs(), margin));
    }
  }

  void end(int tick) {
    if (d_.terminal == Terminal::none) return;
    const bool pinned = d_.terminal == Terminal::setpoint && d_.form != Form::incremental;
    stack(problem_.equalities,
          input(tick) - (pinned ? constant(loop_.input_setpoint) : input(tick - 1)));
    if (d_.terminal == Terminal::setpoint)
      return stack(problem_.equalities, output(tick) - wanted(tick));

    stack(problem_.cost, slack_ * y_.scaled(predicted(y_, tick) - predicted(y_, tick - 1)));
    if (tick < d_.horizon - 1) return;
    const MatrixXd q = whole(t_.output_weight, d_.outputs);
    const MatrixXd soft =
        solve(MatrixXd::Identity(d_.outputs, d_.outputs) + q / t_.lambda_sigma, q);
    stack(problem_.cost,
          product(root(t_.terminal_weight * soft), y_.scaled(predicted(y_, tick) - wanted(tick))));
  }

  [[nodiscard]] MatrixXd wanted(int tick) const {
    const int rest = d_.terminal == Terminal::none ? d_.horizon : d_.horizon - d_.order;
    return constant(reference_.col(std::min(tick, rest)));
  }

  const Loop& loop_;
  const Dimensions& d_;
  const Tuning& t_;
  MatrixXd reference_;
  int past_ = d_.order + (d_.form == Form::incremental ? 1 : 0);
  int depth_ = past_ + d_.horizon;
  int columns_ = d_.window - depth_ + 1;
  int width_ = columns_ + depth_ * (2 * d_.outputs + d_.inputs) + 1;
  double slack_ = std::sqrt(t_.lambda_sigma);
  Signal u_ = signal(loop_.inputs(d_.window), t_.input_scale, t_.input_offset);
  Signal y_ =
      signal(loop_.measured(d_.window).topRows(d_.outputs), t_.output_scale, t_.output_offset);
  Signal w_ = signal(loop_.measured(d_.window).bottomRows(d_.disturbances), t_.disturbance_scale,
                     t_.disturbance_offset);
  LeastSquares problem_;
};

}  // namespace

Plan best_plan(const Loop& loop, const MatrixXd& reference) {
  const Problem problem(loop, reference);
  if (!loop.decision.constrained) return problem.solve_for(0);
  const Plan above = problem.solve_for(1);
  const Plan below = problem.solve_for(-1);
  return above.cost < below.cost ? above : below;
}

}  // namespace peddpc::test
