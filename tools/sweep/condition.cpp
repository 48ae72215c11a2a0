#include "sweep/condition.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/Householder>
#include <cmath>
#include <limits>

namespace peddpc::tools {
namespace {

/// R of the QR decomposition of a tall matrix. Eigen's blocked one compiles far more slowly.
Eigen::MatrixXd triangle_of(Eigen::MatrixXd tall) {
  const Eigen::Index size = tall.cols();
  Eigen::VectorXd essential;
  Eigen::VectorXd workspace(size);
  for (Eigen::Index j = 0; j < size; ++j) {
    auto rest = tall.bottomRightCorner(tall.rows() - j, size - j);
    double tau = 0;
    double diagonal = 0;
    rest.col(0).makeHouseholder(essential, tau, diagonal);
    rest.applyHouseholderOnTheLeft(essential, tau, workspace.data());
  }
  return tall.topRows(size).triangularView<Eigen::Upper>();
}

double largest_singular_value(const Eigen::MatrixXd& matrix) {
  const Eigen::MatrixXd gram = matrix.transpose() * matrix;
  if (!gram.allFinite()) return std::numeric_limits<double>::infinity();
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(gram, Eigen::EigenvaluesOnly);
  return std::sqrt(solver.eigenvalues().maxCoeff());
}

}  // namespace

double hankel_condition(std::span<const Vector> inputs, int end, int window, int depth) {
  constexpr double kMaxMultiplications = 1e9;
  const int channels = count(inputs);
  const int rows = channels * depth;
  const int columns = window - depth + 1;
  if (1.0 * rows * rows * columns > kMaxMultiplications) return NAN;

  Eigen::MatrixXd transposed(columns, rows);
  for (int i = 0; i < rows; ++i) {
    transposed.col(i) =
        Eigen::VectorXd::Map(&inputs[i % channels][end - window + i / channels], columns);
  }
  // Squaring a matrix loses its least singular value, but not the largest of its inverse.
  const Eigen::MatrixXd triangle = triangle_of(transposed);
  if ((triangle.diagonal().array() == 0).any()) return std::numeric_limits<double>::infinity();
  Eigen::MatrixXd inverse = Eigen::MatrixXd::Identity(rows, rows);
  triangle.triangularView<Eigen::Upper>().solveInPlace(inverse);
  return largest_singular_value(triangle) * largest_singular_value(inverse);
}

}  // namespace peddpc::tools
