// The program's numbers. They are only stored and looped over, which needs no Eigen.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace peddpc::tools {

using Vector = std::vector<double>;
/// Rows of equal length.
using Matrix = std::vector<Vector>;

template <class Container>
int count(const Container& values) {
  return static_cast<int>(values.size());
}

inline bool all_finite(const Vector& values) {
  return std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

inline bool any_finite(const Vector& values) {
  return std::any_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

}  // namespace peddpc::tools
