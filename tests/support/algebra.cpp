#include "support/algebra.hpp"

#include <Eigen/LU>
#include <Eigen/SVD>
#include <cmath>
#include <vector>

namespace peddpc::test {

double Random::uniform(double min, double max) {
  return min + (max - min) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
}

int Random::integer(int min, int max) {
  return min + static_cast<int>(engine_() % static_cast<std::uint64_t>(max - min + 1));
}

MatrixXd Random::matrix(int rows, int cols) {
  MatrixXd result(rows, cols);
  for (double& entry : result.reshaped()) entry = uniform();
  return result;
}

MatrixXd Random::positive_definite(int size, double condition) {
  MatrixXd root = svd(matrix(size, size)).left;
  for (int i = 1; i < size; ++i) root.col(i) *= std::pow(condition, -0.5 * i / (size - 1));
  const MatrixXd result = product(root, root.transpose());
  return (result + result.transpose()) / 2;
}

MatrixXd number(double value) {
  return MatrixXd::Constant(1, 1, value);
}

VectorXd values(std::initializer_list<double> list) {
  return vector_of({list.begin(), static_cast<int>(list.size())});
}

VectorXd vector_of(Span<const double> span) {
  return Eigen::Map<const VectorXd>(span.data(), span.size());
}

Svd svd(const MatrixXd& matrix) {
  // Zeros make it square, which spares the compiler Eigen's QR decompositions.
  const Eigen::Index size = std::max(matrix.rows(), matrix.cols());
  MatrixXd square = MatrixXd::Zero(size, size);
  square.topLeftCorner(matrix.rows(), matrix.cols()) = matrix;
  const Eigen::JacobiSVD<MatrixXd, Eigen::NoQRPreconditioner> found(square, Eigen::ComputeFullU);
  return {found.matrixU().topLeftCorner(matrix.rows(), matrix.rows()),
          found.singularValues().head(matrix.rows())};
}

MatrixXd product(const MatrixXd& a, const MatrixXd& b) {
  return a * b;
}

MatrixXd solve(const MatrixXd& matrix, const MatrixXd& right) {
  const Eigen::PartialPivLU<MatrixXd> lu(matrix);
  MatrixXd x = MatrixXd::Zero(right.rows(), right.cols());
  for (int refinement = 0; refinement < 3; ++refinement) {
    const MatrixXd residual = right - product(matrix, x);
    x += MatrixXd(lu.solve(residual));
  }
  return x;
}

double distance(const MatrixXd& a, const MatrixXd& b) {
  return (a - b).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

MatrixXd hankel(const MatrixXd& signal, int depth) {
  MatrixXd result(signal.rows() * depth, signal.cols() - depth + 1);
  for (int j = 0; j < result.cols(); ++j) result.col(j) = signal.middleCols(j, depth).reshaped();
  return result;
}

// Guesses the active rows, solves the KKT system for them, and mends the guess one row at a time.
std::optional<VectorXd> minimise(const LeastSquares& problem) {
  const Eigen::Index n = problem.cost.cols() - 1;
  const MatrixXd hessian = product(problem.cost.transpose(), problem.cost);
  std::vector<Eigen::Index> active;
  for (int attempt = 0; attempt < 200; ++attempt) {
    const auto guessed = static_cast<Eigen::Index>(active.size());
    const Eigen::Index count = problem.equalities.rows() + guessed;
    MatrixXd rows(count, n + 1);
    rows << problem.equalities,
        problem.inequalities(active, Eigen::seqN(0, problem.inequalities.cols()));
    MatrixXd kkt(n + count, n + count);
    kkt << hessian.topLeftCorner(n, n), rows.leftCols(n).transpose(), rows.leftCols(n),
        -1e-15 * MatrixXd::Identity(count, count);
    VectorXd right(n + count);
    right << -hessian.col(n).head(n), -rows.col(n);
    const VectorXd point = solve(kkt, right);
    VectorXd x(n + 1);
    x << point.head(n), 1;

    Eigen::Index worst = 0;
    if (guessed > 0 && point.tail(guessed).minCoeff(&worst) < -1e-9) {
      active.erase(active.begin() + worst);
    } else if (problem.inequalities.rows() > 0 &&
               VectorXd(product(problem.inequalities, x)).maxCoeff(&worst) > 1e-9) {
      if (std::count(active.begin(), active.end(), worst) > 0) return {};
      active.push_back(worst);
    } else {
      return x;
    }
  }
  return {};
}

}  // namespace peddpc::test
