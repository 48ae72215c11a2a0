// Least squares that takes its regressors one at a time, so that the worth of each can be read off.
#pragma once

#include "io/arrays.hpp"

namespace peddpc::tools {

double sum_of_products(const double* a, const double* b, int size);
inline double sum_of_squares(const Vector& values) {
  return sum_of_products(values.data(), values.data(), count(values));
}

/// An orthonormal basis of some regressors, by modified Gram–Schmidt. Unlike the normal equations,
/// it copes with the nearly parallel regressors of a slow plant.
class Regressors {
 public:
  /// One that the earlier ones span will get a coefficient of 0.
  void add(Vector column);

  /// Takes out of `values` all that the regressors explain. Returns how much each explained that
  /// those before it did not, as the signed root of a sum of squares.
  Vector remove_from(double* values) const;
  /// The coefficients of the first `used` regressors, from what `remove_from` returned.
  [[nodiscard]] Vector coefficients(Vector shares, int used) const;

  [[nodiscard]] int size() const { return count(basis_); }

 private:
  Matrix basis_;
  Matrix factor_;  ///< Row j holds regressor j in that basis.
};

/// The lower Cholesky factor of a Gram matrix, in place. It stops at the first row whose squared
/// distance from the span of the earlier ones is at most `floor`, and returns how many came before.
int factor_gram(Matrix& gram, double floor);

}  // namespace peddpc::tools
