// The wanted inputs and outputs for each tick of the horizon. A setpoint is the same on all.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/sizes.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

template <class T>
class Reference {
 public:
  constexpr Reference(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes),
        inputs_(arena.kept.take(sizes.incremental ? 0 : sizes.horizon * sizes.inputs)),
        outputs_(arena.kept.take(sizes.horizon * sizes.outputs)) {}

  /// One column a tick, the first for the next step's input; the last column holds from then on.
  /// `inputs` may have no columns.
  void set(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs);
  /// Moves on by a tick.
  void advance();

  /// The columns still to come. There are none before the first `set`.
  [[nodiscard]] MatrixSpan<const T> inputs() const {
    return left(inputs_, sizes_.inputs, input_count_);
  }
  [[nodiscard]] MatrixSpan<const T> outputs() const {
    return left(outputs_, sizes_.outputs, output_count_);
  }

 private:
  [[nodiscard]] MatrixSpan<const T> left(const T* columns, int channels, int count) const;

  const Sizes& sizes_;
  T* inputs_;
  T* outputs_;
  int input_count_ = 0;
  int output_count_ = 0;
  int elapsed_ = 0;
};

}  // namespace peddpc::detail
