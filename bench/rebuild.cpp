#include "rebuild.hpp"

#include <Eigen/Cholesky>
#include <Eigen/QR>
#include <stdexcept>

namespace peddpc::bench {
namespace {

using Eigen::Map;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// A view: each column starts one sample after the last.
auto hankel(const double* samples, int channels, int depth, int columns) {
  return Map<const MatrixXd, 0, Eigen::OuterStride<>>(samples, channels * depth, columns,
                                                      Eigen::OuterStride<>(channels));
}

Map<const VectorXd> view(const tools::Vector& values) {
  return {values.data(), tools::count(values)};
}

class EigenRebuild final : public Rebuild {
 public:
  explicit EigenRebuild(const tools::ControllerConfig& config)
      : d_(config.dimensions),
        lambda_alpha_(config.settings.lambda_alpha),
        ridge_(config.settings.epsilon / 1000),
        input_root_(std::sqrt(config.settings.input_weight.front())) {
    const double slack = config.settings.lambda_sigma;
    const double q = config.settings.output_weight.front();
    output_roots_.setConstant(d_.outputs * depth_, std::sqrt(slack));
    output_roots_.segment(d_.outputs * d_.order, d_.outputs * free_)
        .setConstant(std::sqrt(q * slack / (q + slack)));
  }

  void condense(Samples window, const tools::Setpoint& setpoint) override {
    const int past = d_.outputs * d_.order;
    const int outputs = d_.outputs * depth_;
    const int inputs = d_.inputs * free_;
    costs_.topRows(outputs) =
        output_roots_.asDiagonal() * hankel(window.outputs, d_.outputs, depth_, columns_);
    costs_.bottomRows(inputs) =
        input_root_ * hankel(window.inputs + d_.inputs * d_.order, d_.inputs, free_, columns_);
    targets_ << Map<const VectorXd>(window.outputs + d_.outputs * d_.window - past, past),
        view(setpoint.output).replicate(d_.horizon, 1),
        input_root_ * view(setpoint.input).replicate(free_, 1);
    targets_.head(outputs).array() *= output_roots_.array();
    gradient_.noalias() = -costs_.transpose() * targets_;

    factor_.triangularView<Eigen::Lower>().setZero();
    factor_.diagonal().setConstant(lambda_alpha_);
    factor_.selfadjointView<Eigen::Lower>().rankUpdate(costs_.transpose());
    if (Eigen::LLT<Eigen::Ref<MatrixXd>>(factor_).info() != Eigen::Success) {
      throw std::runtime_error("the baseline's Hessian is not positive definite");
    }
  }

  void decompose(Samples window) override {
    const int m = d_.inputs;
    qr_.topRows(survivors_) = hankel(window.inputs + m, m, order_, survivors_).transpose();
    qr_.bottomRows(qr_.rows() - survivors_).setZero();
    predict(qr_, window);
  }

  PlaneFigures plane(Samples window, const tools::Vector& normal) override {
    const int m = d_.inputs;
    const int size = m * order_;
    MatrixXd stacked = MatrixXd::Zero(2 * size, size);
    stacked.topRows(size) = qr_.topRows(size).triangularView<Eigen::Upper>();
    stacked.bottomRows(size).diagonal().setConstant(ridge_);
    predict(stacked, window);
    const MatrixXd corner = stacked.block(size - m, size - m, m, m).triangularView<Eigen::Upper>();
    return {(corner * view(normal)).norm(), -predicted_.dot(view(normal))};
  }

  void pose(Samples window, const tools::Vector& normal, TickQp& qp) override {
    const int inputs = d_.inputs * depth_;
    Map<MatrixXd> normals(qp.rows.data(), columns_, inputs + 1);
    normals.leftCols(inputs) = hankel(window.inputs, d_.inputs, depth_, columns_).transpose();
    normals.col(inputs).noalias() =
        normals.middleCols(d_.inputs * d_.order, d_.inputs) * view(normal);
    if (qp.factored) {
      double* packed = qp.hessian.data();
      for (int j = 0; j < columns_; ++j) packed = std::copy_n(&factor_(j, j), columns_ - j, packed);
      std::copy(gradient_.begin(), gradient_.end(), qp.gradient.begin());
    } else {
      // x = Lᵀα − centre.
      centre_ = -gradient_;
      factor_.triangularView<Eigen::Lower>().solveInPlace(centre_);
      factor_.triangularView<Eigen::Lower>().solveInPlace(normals);
      Map<VectorXd>(qp.offsets.data(), inputs + 1).noalias() = normals.transpose() * centre_;
    }
  }

 private:
  /// Decomposes `columns` in place, and finds the input that the latest ones predict.
  void predict(MatrixXd& columns, Samples window) {
    const int known = d_.inputs * (order_ - 1);
    const Eigen::HouseholderQR<Eigen::Ref<MatrixXd>> in_place(columns);
    latest_ = Map<const VectorXd>(window.inputs + d_.inputs * d_.window - known, known);
    const auto triangle = columns.topLeftCorner(known, known).triangularView<Eigen::Upper>();
    triangle.transpose().solveInPlace(latest_);
    predicted_.noalias() = columns.topRightCorner(known, d_.inputs).transpose() * latest_;
  }

  Dimensions d_;
  double lambda_alpha_;
  double ridge_;
  double input_root_;
  VectorXd output_roots_;

  int depth_ = d_.horizon + d_.order;
  int free_ = d_.horizon - d_.order;
  int columns_ = d_.window - depth_ + 1;
  MatrixXd costs_{d_.outputs * depth_ + d_.inputs * free_, columns_};
  VectorXd targets_{costs_.rows()};
  MatrixXd factor_{columns_, columns_};
  VectorXd gradient_{columns_};
  VectorXd centre_{columns_};

  int order_ = d_.horizon + 2 * d_.order;  ///< Of excitation.
  int survivors_ = d_.window - order_;     ///< Columns that outlast the next slide.
  /// A square window is one row short, which a row of zeros makes up.
  MatrixXd qr_{std::max(survivors_, d_.inputs* order_), d_.inputs* order_};
  VectorXd latest_{d_.inputs * (order_ - 1)};
  VectorXd predicted_{d_.inputs};
};

}  // namespace

std::unique_ptr<Rebuild> make_rebuild(const tools::ControllerConfig& config) {
  return std::make_unique<EigenRebuild>(config);
}

}  // namespace peddpc::bench
