// Learns from a whole recording. It works in scratch memory, so a recording that turns out to be of
// no use costs nothing that was learned.
#pragma once

#include "peddpc/detail/auto/estimate/learner.hpp"
#include "peddpc/detail/auto/sample/averager.hpp"
#include "peddpc/detail/supervisor/supervisor.hpp"
#include "peddpc/error.hpp"

namespace peddpc::detail {

template <class T>
class Batch {
 public:
  using Matrix = MatrixSpan<const T>;

  constexpr Batch(Bank<T>& scratch, const AutoSizes& sizes, Supervisor<T>& supervisor)
      : sizes_(sizes),
        supervisor_(supervisor),
        averager_(scratch, sizes),
        history_(scratch, sizes, supervisor.units().scales()),
        predictor_(scratch, sizes),
        sample_(scratch.take(sizes.channels)),
        limits_(scratch.take(sizes.outputs)),
        work_(scratch.take(sizes.column)) {}

  /// Refuses a recording that is too short, or in which the outputs do not answer the inputs.
  /// Otherwise the learner starts again from it, with the recording's end as its past.
  Error teach(Matrix inputs, Matrix measured, int stride, AutoLearner<T>& learner);

 private:
  template <class Visit>
  void for_each_column(Matrix inputs, Matrix measured, int stride, History<T>& history,
                       const Visit& visit);
  [[nodiscard]] bool holds_outlier(const T* column) const;
  bool feedthrough_is_false(Matrix inputs, Matrix measured, int stride);

  const AutoSizes& sizes_;
  const Supervisor<T>& supervisor_;
  Averager<T> averager_;
  History<T> history_;
  Predictor<T> predictor_;
  T* sample_;
  T* limits_;  ///< Beyond which a residual of the last pass's predictor is an outlier.
  T* work_;
};

}  // namespace peddpc::detail
