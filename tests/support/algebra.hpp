// Seeded random matrices and textbook linear algebra, as the tests' independent source of truth.
// Eigen's decompositions are slow to compile, so they are instantiated here once.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <limits>
#include <optional>
#include <random>

#include "peddpc/span.hpp"

namespace peddpc::test {

using Eigen::MatrixXd;
using Eigen::VectorXd;

inline constexpr double kInf = std::numeric_limits<double>::infinity();
inline constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

/// The same numbers under every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double min = -1, double max = 1);
  int integer(int min, int max);
  MatrixXd matrix(int rows, int cols);
  VectorXd vector(int size) { return matrix(size, 1); }
  /// Symmetric, with eigenvalues spread evenly in the logarithm from 1/condition to 1.
  MatrixXd positive_definite(int size, double condition);

 private:
  std::mt19937_64 engine_;
};

MatrixXd number(double value);
VectorXd values(std::initializer_list<double> list);
VectorXd vector_of(Span<const double> span);

struct Svd {
  MatrixXd left;    ///< Square.
  VectorXd values;  ///< Falling.
};

Svd svd(const MatrixXd& matrix);
MatrixXd product(const MatrixXd& a, const MatrixXd& b);
MatrixXd solve(const MatrixXd& matrix, const MatrixXd& right);
double distance(const MatrixXd& a, const MatrixXd& b);  ///< The largest difference of an entry.

/// One column for each stretch of `depth` samples of a signal with one column a sample.
MatrixXd hankel(const MatrixXd& signal, int depth);

/// minimise ‖cost·[x; 1]‖² subject to equalities·[x; 1] = 0 and inequalities·[x; 1] ≤ 0.
struct LeastSquares {
  MatrixXd cost;
  MatrixXd equalities;
  MatrixXd inequalities;
};

/// [x; 1], which has passed the KKT conditions, or nothing if none was found.
std::optional<VectorXd> minimise(const LeastSquares& problem);

}  // namespace peddpc::test
