// A linear model of a recording, in its units, whichever method fitted it.
#pragma once

#include <vector>

#include "io/arrays.hpp"

namespace peddpc::tools {

/// x⁺ = A·x + B·u and y = C·x + D·u + offset.
struct FittedModel {
  Matrix a;
  Matrix b;
  Matrix c;
  Matrix d;
  Vector offset;
  double slowest_pole = 0;  ///< The largest magnitude of a pole. Above 1 it is unstable.
  int lags = 0;             ///< How far back and ahead the subspace method looked.
  bool feedthrough = false;
  /// The samples by which each input is delayed before it becomes u.
  std::vector<int> delays{};

  [[nodiscard]] int order() const { return count(a); }
};

}  // namespace peddpc::tools
