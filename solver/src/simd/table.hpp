// Fills a table of kernels for registers of a given size.
#pragma once

#include "row_kernels.hpp"
#include "sum_kernels.hpp"
#include "triangle_kernels.hpp"

namespace peddpc::detail::simd {

template <class T, int RegisterBytes>
constexpr Kernels<T> make_table() {
  constexpr int kWidth = std::clamp(RegisterBytes / static_cast<int>(sizeof(T)), 1, kPadding);
  return {dot_rows<T, kWidth>,
          add_rows<T, kWidth>,
          add_tapered_rows<T, kWidth>,
          correlate<T, kWidth>,
          add_outer<T, kWidth>,
          project_out<T, kWidth>,
          add_squares<T, kWidth>,
          add_packed_product<T, kWidth>,
          copy_rows<T, kWidth>,
          rotate_rows<T, kWidth>,
          reflect<T, kWidth>,
          turn<T, kWidth>,
          solve_upper<T, kWidth>,
          drop_first<T, kWidth>,
          update<T, kWidth>,
          replace<T, kWidth>,
          eliminate<T, kWidth>,
          back_substitute<T, kWidth>,
          add_transposed_product<T, kWidth>};
}

}  // namespace peddpc::detail::simd
