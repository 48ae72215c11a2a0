// Learns from a whole recording. It lives for one call and works in memory of its own, so a
// recording that turns out to be of no use costs nothing that was learned.
#pragma once

#include <array>

#include "peddpc/detail/auto/actuate/actuator.hpp"
#include "peddpc/detail/auto/estimate/learner.hpp"
#include "peddpc/detail/auto/sample/averager.hpp"
#include "peddpc/detail/supervisor/supervisor.hpp"
#include "peddpc/error.hpp"

namespace peddpc::detail {

template <class T>
class Batch {
 public:
  using Matrix = MatrixSpan<const T>;

  /// `weights` is the matrix of the outputs' weights. The survey is over before the rest begins, so
  /// the two share their memory, which need not be clear.
  constexpr Batch(Arena<T>& arena, const AutoSizes& sizes, const Supervisor<T>* supervisor,
                  const T* scales, const T* weights)
      : sizes_(sizes),
        supervisor_(supervisor),
        survey_(arena.scratch, arena.scratch, sizes, scales, weights),
        averager_(arena.next_part().scratch, sizes),
        history_(arena.scratch, sizes, scales),
        predictor_(arena.scratch, sizes),
        noise_(arena.scratch, sizes),
        limits_(arena.scratch.take(sizes.outputs)),
        work_(arena.scratch.take(sizes.column)) {}

  /// The numbers that it works in.
  static constexpr int numbers(const AutoSizes& sizes) {
    return static_cast<int>(measure<Batch, T>(sizes, nullptr, nullptr, nullptr).scratch.size());
  }

  /// Refuses a recording that is too short, or in which the outputs do not answer the inputs.
  /// Otherwise the learner starts again from it, with the recording's end as its past. A
  /// stride of 0 is replaced by one that suits the plant and the hold.
  Error teach(Matrix inputs, Matrix measured, int& stride, const Actuator<T>& actuator,
              AutoLearner<T>& learner);

 private:
  using Sample = std::array<T, 2 * kMaxChannels>;

  bool read(Matrix inputs, Matrix measured, int column, Sample& sample) const;
  std::array<int, 3> strides_to_try(Matrix inputs, Matrix measured);
  Error fit(Matrix inputs, Matrix measured, int stride);
  template <class Visit>
  void for_each_column(Matrix inputs, Matrix measured, int stride, History<T>& history,
                       const Visit& visit);
  [[nodiscard]] bool holds_outlier(const T* column) const;
  bool feedthrough_is_false(Matrix inputs, Matrix measured, int stride);

  const AutoSizes& sizes_;
  const Supervisor<T>* supervisor_;
  Survey<T> survey_;
  Averager<T> averager_;
  History<T> history_;
  Predictor<T> predictor_;
  Noise<T> noise_;
  T* limits_;  ///< Beyond which a residual of the last pass's predictor is an outlier.
  T* work_;
};

}  // namespace peddpc::detail
