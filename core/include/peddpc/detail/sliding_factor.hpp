// The formulation's rows over the window, factored so that a slide costs O(size²) and the problem
// left to solve is: minimise ‖x − centre‖² with the distances of the B rows affine in x.
//
// ColumnFactor suits short windows and RowFactor long ones; `Sizes::by_rows` chooses.
#pragma once

#include "peddpc/detail/window.hpp"

namespace peddpc::detail {

/// Vectors that are indexed as x is are padded with zeros.
template <class T>
class SlidingFactor {
 public:
  /// Forgets every column. `magnitude` is the size of the inputs to come.
  virtual void clear(T magnitude) = 0;
  virtual void slide(const Change& change) = 0;

  /// Sets up the problem for the formulation's reference. Returns the cost at the centre.
  virtual T prepare(T* centre) = 0;
  /// The ratio of the largest pivot to the smallest: a lower bound on the condition number.
  [[nodiscard]] virtual T condition() const = 0;
  /// The normal of one of the `Sizes::qp_equalities` rows that are left to the solver.
  virtual void equality_normal(int row, T* normal) const = 0;
  /// Turns a linear function of the distances into one of x, and returns its constant.
  virtual T pull_back(const T* on_distances, T* normal) = 0;
  virtual void distances(const T* x, T* distances) = 0;
  /// Hα over the horizon. The caller may overwrite it.
  virtual T* column(const T* x) = 0;

 protected:
  constexpr SlidingFactor() = default;
  ~SlidingFactor() = default;
};

}  // namespace peddpc::detail
