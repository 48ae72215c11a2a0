// The last `order` samples, which tell the controller the plant's state. They are kept apart from
// the window because a prediction may stand in for one here, and never there.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/sizes.hpp"

namespace peddpc::detail {

template <class T>
class Past {
 public:
  constexpr Past(Arena<T>& arena, const Sizes& sizes)
      : sizes_(sizes),
        inputs_(arena.reals(sizes.order * sizes.inputs)),
        outputs_(arena.reals(sizes.order * sizes.outputs)) {}

  void clear() { known_ = measured_ = 0; }
  /// `measured` is false if a prediction stands in for any part of the sample.
  void push(const T* input, const T* output, bool measured);

  [[nodiscard]] bool known() const { return known_ == sizes_.order; }
  [[nodiscard]] bool measured() const { return measured_ == sizes_.order; }
  /// Oldest first.
  [[nodiscard]] const T* inputs() const { return inputs_; }
  [[nodiscard]] const T* outputs() const { return outputs_; }

 private:
  const Sizes& sizes_;
  T* inputs_;
  T* outputs_;
  int known_ = 0;
  int measured_ = 0;
};

}  // namespace peddpc::detail
