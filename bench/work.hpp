// The bound on a tick's work that docs/performance.md derives, in multiply-adds.
#pragma once

#include <cmath>

#include "peddpc/detail/sizes.hpp"

namespace peddpc::bench {

class Work {
 public:
  explicit Work(const Dimensions& dimensions) : sizes_(dimensions) {}

  /// Of a tick on which no limit is active.
  [[nodiscard]] double quiet() const {
    const double k = sizes_.columns;
    const double excitation = 4.5 * std::pow(sizes_.inputs * sizes_.excitation_order, 2);
    if (sizes_.by_rows) return excitation + 4.5 * std::pow(sizes_.rows, 2);
    return excitation + k * (2.5 * k + 2.0 * sizes_.channels * sizes_.depth + 5.0 * sizes_.qp_rows +
                             std::pow(sizes_.qp_equalities, 2));
  }

  /// Of any tick with this many iterations.
  [[nodiscard]] double bound(int iterations) const {
    const double r = sizes_.qp_rows;
    const double d = sizes_.qp_dimension;
    return quiet() + d * r * (1.5 * r + 6 * (std::log2(r) + 13)) + 2.5 * r * r * iterations;
  }

 private:
  detail::Sizes sizes_;
};

}  // namespace peddpc::bench
