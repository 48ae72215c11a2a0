// The formulation's rows over the window, factored so that a slide costs O(size²) and what is left
// to solve is a least-distance problem, whose rows are `WindowSizes::qp_equalities` and then the
// limits.
//
// ColumnFactor suits short windows and RowFactor long ones; `WindowSizes::by_rows` chooses.
#pragma once

#include "peddpc/detail/least_distance.hpp"
#include "peddpc/detail/planning/limits.hpp"
#include "peddpc/detail/window/formulation.hpp"
#include "peddpc/detail/window/window.hpp"

namespace peddpc::detail {

/// What a factor reads.
template <class T>
struct FactorSources {
  const WindowSizes& sizes;
  const Window<T>& window;
  const Formulation<T>& formulation;
  const Limits<T>& limits;
};

template <class T>
class SlidingFactor : public Constraints<T> {
 public:
  /// Forgets every column. `magnitude` is the size of the inputs to come.
  virtual void clear(T magnitude) = 0;
  virtual void slide(const Change& change) = 0;

  /// Sets up the problem for the formulation's targets. The exclusion row is only right if
  /// `excluding`. Returns the cost at the centre.
  virtual T prepare(T* centre, bool excluding) = 0;
  /// The ratio of the largest pivot to the smallest: a lower bound on the condition number.
  [[nodiscard]] virtual T condition() const = 0;

 protected:
  constexpr SlidingFactor() = default;
  ~SlidingFactor() = default;
};

}  // namespace peddpc::detail
