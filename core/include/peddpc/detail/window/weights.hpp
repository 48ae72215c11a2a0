// The small matrices of the formulation. With G = (Q + λσI)⁻¹, eliminating the slack σ leaves the
// weight λσ·Q·G on a free output, and lets its plan give way by G^½·s at a cost of ‖s‖².
//
// A root here is any factor with rootᵀ·root equal to the weight. Matrices are column-major.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/window/sizes.hpp"
#include "peddpc/settings.hpp"

namespace peddpc::detail {

template <class T>
class Weights {
 public:
  constexpr Weights(Arena<T>& arena, const Sizes& sizes)
      : input_root(arena.kept.take_packed(sizes.inputs * sizes.inputs)),
        move_root(arena.kept.take_packed(sizes.inputs * sizes.inputs)),
        row_to_input(arena.kept.take_packed(sizes.inputs * sizes.inputs)),
        output_root(arena.kept.take_packed(sizes.outputs * sizes.outputs)),
        output_to_row(arena.kept.take_packed(sizes.outputs * sizes.outputs)),
        row_to_output(arena.kept.take_packed(sizes.outputs * sizes.outputs)) {}

  /// `scales` holds the inputs', then the outputs'.
  void configure(const Sizes& sizes, const BasicSettings<T>& settings, const T* scales);

  T lambda_alpha = 0;
  T slack_root = 0;  ///< √λσ
  T terminal_root = 0;
  T* input_root;
  T* move_root;
  T* row_to_input;   ///< The inputs' scales.
  T* output_root;    ///< (λσ·Q·G)^½
  T* output_to_row;  ///< λσ·G^½
  T* row_to_output;  ///< G^½ᵀ, then the outputs' scales.

 private:
  void weigh_outputs(int outputs, Span<const T> weight, T lambda_sigma, const T* scales);
};

}  // namespace peddpc::detail
