// The wanted inputs and outputs for each tick of the horizon. A setpoint is the same on all.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/signals/sizes.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

template <class T>
class Reference {
 public:
  constexpr Reference(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes),
        inputs_(arena.kept.take(sizes.incremental ? 0 : sizes.horizon * sizes.inputs)),
        outputs_(arena.kept.take((sizes.horizon + (sizes.method == Method::window ? 0 : 1)) *
                                 sizes.outputs)) {}

  /// One column a tick, the first for the next step's input; the last column holds from then on.
  /// `inputs` may have no columns.
  void set(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs);
  /// Keeps only every `stride`-th column of the outputs from `first` on, and the last: up to one
  /// more than `horizon`. Returns by how many columns the last comes before its turn.
  int set_sparse(MatrixSpan<const T> outputs, int first, int stride);
  /// The columns still to come were `from` samples apart, and are to be `to` apart. Those that no
  /// longer fit into the horizon are left out, but for the last.
  void respace(int from, int to);
  /// Brings each column of a periodic output within half a period of the one before.
  void unwrap(const T* periods);
  void advance(int ticks = 1);

  /// The columns still to come. There are none before the first `set`.
  [[nodiscard]] MatrixSpan<const T> inputs() const {
    return left(inputs_, sizes_.inputs, input_count_);
  }
  [[nodiscard]] MatrixSpan<const T> outputs() const {
    return left(outputs_, sizes_.outputs, output_count_);
  }
  /// The last column's tick has gone by.
  [[nodiscard]] bool spent() const { return elapsed_ >= output_count_; }

 private:
  [[nodiscard]] MatrixSpan<const T> left(const T* columns, int channels, int count) const {
    const int first = std::max(std::min(elapsed_, count - 1), 0);
    return {columns + first * channels, channels, count - first};
  }

  const Sizes& sizes_;
  T* inputs_;
  T* outputs_;
  int input_count_ = 0;
  int output_count_ = 0;
  int elapsed_ = 0;
};

}  // namespace peddpc::detail
