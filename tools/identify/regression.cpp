#include "identify/regression.hpp"

#include <cmath>
#include <utility>

namespace peddpc::tools {

/// Four sums, so that an addition need not wait for the last.
double sum_of_products(const double* a, const double* b, int size) {
  double first = 0;
  double second = 0;
  double third = 0;
  double fourth = 0;
  int k = 0;
  for (; k + 4 <= size; k += 4) {
    first += a[k] * b[k];
    second += a[k + 1] * b[k + 1];
    third += a[k + 2] * b[k + 2];
    fourth += a[k + 3] * b[k + 3];
  }
  for (; k < size; ++k) first += a[k] * b[k];
  return (first + third) + (second + fourth);
}

void Regressors::add(Vector column) {
  constexpr double kDependent = 1e-12;
  const double whole = std::sqrt(sum_of_squares(column));
  Vector shares = remove_from(column.data());
  const double rest = std::sqrt(sum_of_squares(column));
  const bool independent = rest > kDependent * whole;
  if (!independent) column.clear();
  const double scale = independent ? 1 / rest : 0;
  for (double& value : column) value *= scale;
  shares.push_back(independent ? rest : 0);
  basis_.push_back(std::move(column));
  factor_.push_back(std::move(shares));
}

Vector Regressors::remove_from(double* values) const {
  Vector shares;
  for (const Vector& direction : basis_) {
    const double* unit = direction.data();
    const int rows = count(direction);
    const double share = shares.emplace_back(sum_of_products(unit, values, rows));
    for (int k = 0; k < rows; ++k) values[k] -= share * unit[k];
  }
  return shares;
}

Vector Regressors::coefficients(Vector shares, int used) const {
  shares.resize(used);
  for (int j = used - 1; j >= 0; --j) {
    shares[j] = factor_[j][j] > 0 ? shares[j] / factor_[j][j] : 0;
    for (int i = 0; i < j; ++i) shares[i] -= factor_[j][i] * shares[j];
  }
  return shares;
}

int factor_gram(Matrix& gram, double floor) {
  for (int i = 0; i < count(gram); ++i) {
    Vector& row = gram[i];
    for (int j = 0; j <= i; ++j) {
      row[j] -= sum_of_products(row.data(), gram[j].data(), j);
      if (j < i) row[j] /= gram[j][j];
    }
    if (row[i] <= floor) return i;
    row[i] = std::sqrt(row[i]);
  }
  return count(gram);
}

}  // namespace peddpc::tools
