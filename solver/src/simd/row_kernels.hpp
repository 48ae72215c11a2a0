// Kernels on evenly spaced rows: products with a vector from either side, and a sweep of rotations.
#pragma once

#include <algorithm>

#include "../kernels.hpp"
#include "pack.hpp"

namespace peddpc::detail::simd {

/// The products of `Count` rows with x over [begin, end), where begin is a multiple of kLanes.
template <class T, int Width, int Count>
PEDDPC_INLINE std::array<T, Count> dots(const std::array<const T*, Count>& rows, const T* x,
                                        int begin, int end) {
  constexpr int kPacks = kLanes / Width;
  std::array<std::array<Pack<T, Width>, kPacks>, Count> sums{};
  const auto accumulate = [&](int pack, int j) {
    const auto values = load<Width>(x + j);
    PEDDPC_UNROLL
    for (int r = 0; r < Count; ++r) sums[r][pack] += load<Width>(rows[r] + j) * values;
  };
  int j = begin;
  for (; j + kLanes <= padded(end); j += kLanes) {
    PEDDPC_UNROLL
    for (int pack = 0; pack < kPacks; ++pack) accumulate(pack, j + pack * Width);
  }
  if constexpr (kPadding < kLanes) {
    PEDDPC_UNROLL
    for (int lane = 0; lane < kLanes - 1; ++lane) {
      if (j + lane < end) accumulate(lane, j + lane);
    }
  }
  std::array<T, Count> result;
  PEDDPC_UNROLL
  for (int r = 0; r < Count; ++r) {
    auto& sum = sums[r];
    if constexpr (kPacks == 8)
      sum = {sum[0] + sum[4], sum[1] + sum[5], sum[2] + sum[6], sum[3] + sum[7]};
    if constexpr (kPacks >= 4) sum = {sum[0] + sum[2], sum[1] + sum[3]};
    if constexpr (kPacks >= 2) sum = {sum[0] + sum[1]};
    result[r] = fold<T, Width>(sum[0]);
  }
  return result;
}

/// Not inlined: where every product goes through it, one copy saves a kilobyte of flash.
template <class T, int Width>
PEDDPC_NOINLINE T dot(const T* row, const T* x, int begin, int end) {
  return dots<T, Width, 1>({row}, x, begin, end)[0];
}

/// Calls `use(i, row(i)·x)` for i in [first, last), as many at once as the registers hold.
template <class T, int Width, class Row, class Use>
PEDDPC_INLINE void for_each_dot(int first, int last, const Row& row, const T* x, int begin, int end,
                                const Use& use) {
  constexpr int kCount = std::min(Width, 4);
  int i = first;
  for (; kCount > 1 && i + kCount <= last; i += kCount) {
    std::array<const T*, kCount> rows;
    PEDDPC_UNROLL
    for (int r = 0; r < kCount; ++r) rows[r] = row(i + r);
    const auto products = dots<T, Width, kCount>(rows, x, begin, end);
    PEDDPC_UNROLL
    for (int r = 0; r < kCount; ++r) use(i + r, products[r]);
  }
  for (; i < last; ++i) use(i, dot<T, Width>(row(i), x, begin, end));
}

template <class T, int Width>
PEDDPC_NOINLINE void dot_many_rows(const Rows<const T>& rows, const T* x, T* out) {
  const auto row = [rows](int i) { return rows[i]; };
  for_each_dot<T, Width>(0, rows.count, row, x, 0, rows.length,
                         [out](int i, T product) { out[i] += product; });
}

/// A few rows are spared what it takes to set up for many.
template <class T, int Width>
void dot_rows(const Rows<const T>& rows, const T* x, T* out) {
  if constexpr (Width > 1) {
    if (rows.count >= 4) return dot_many_rows<T, Width>(rows, x, out);
    for (int i = 0; i < rows.count; ++i)
      out[i] += dots<T, Width, 1>({rows[i]}, x, 0, rows.length)[0];
  } else {
    for (int i = 0; i < rows.count; ++i) out[i] += dot<T, 1>(rows[i], x, 0, rows.length);
  }
}

/// Covers columns [j, length) with the widest strips that fit: `Packs` registers of `Width`, then
/// ever fewer, then narrower ones unless the rows are padded. A strip stays in registers while it
/// goes down all the rows.
template <int Width, int Packs, class Strip>
PEDDPC_INLINE void for_each_strip(int j, int length, const Strip& strip) {
  for (; j + Width * Packs <= length; j += Width * Packs) strip.template run<Width, Packs>(j);
  if (Width > 1 && j == length) return;
  if constexpr (Packs > 1) {
    // Without vector registers, a strip of two saves less time than it costs flash.
    for_each_strip<Width, Width == 1 && Packs == 4 ? 1 : Packs / 2>(j, length, strip);
  } else if constexpr (Width > 1 && !Strip::kPadded) {
    for_each_strip<Width / 2, 1>(j, length, strip);
  }
}

template <class T, int Tapering = 0>
struct AddStrip {
  static constexpr bool kPadded = false;
  Rows<const T> rows;
  const T* weights;
  int weight_stride;
  T* y;

  template <int Width, int Packs>
  PEDDPC_INLINE void run(int j) const {
    if (Width > 1 && rows.count <= 0) return;  // GCC would keep a copy of y for that case.
    std::array<Pack<T, Width>, Packs> sums;
    PEDDPC_UNROLL
    for (int k = 0; k < Packs; ++k) sums[k] = load<Width>(y + j + k * Width);
    std::ptrdiff_t start = j;
    for (int i = 0; i < rows.count; start += rows.stride - (i++ & Tapering)) {
      const T* row = rows.first + start;
      const T weight = weights[i * weight_stride];
      PEDDPC_UNROLL
      for (int k = 0; k < Packs; ++k) sums[k] += weight * load<Width>(row + k * Width);
    }
    PEDDPC_UNROLL
    for (int k = 0; k < Packs; ++k) store<Width>(y + j + k * Width, sums[k]);
  }
};

template <class T, int Width>
PEDDPC_NOINLINE void add_rows(const Rows<const T>& rows, const T* weights, int weight_stride,
                              T* y) {
  for_each_strip<Width, 8>(0, rows.length, AddStrip<T>{rows, weights, weight_stride, y});
}

template <class T>
struct OuterStrip {
  static constexpr bool kPadded = true;
  Rows<T> rows;
  T factor;
  const T* weights;
  const T* x;

  template <int Width, int Packs>
  PEDDPC_INLINE void run(int j) const {
    std::array<Pack<T, Width>, Packs> part;
    PEDDPC_UNROLL
    for (int k = 0; k < Packs; ++k) part[k] = load<Width>(x + j + k * Width);
    for (int i = 0; i < rows.count; ++i) {
      const T weight = factor * weights[i];
      T* row = rows[i] + j;
      PEDDPC_UNROLL
      for (int k = 0; k < Packs; ++k)
        store<Width>(row + k * Width, load<Width>(row + k * Width) + weight * part[k]);
    }
  }
};

template <class T, int Width>
void add_outer(const Rows<T>& rows, T factor, const T* weights, const T* x) {
  for_each_strip<Width, 8>(0, rows.length, OuterStrip<T>{rows, factor, weights, x});
}

template <class T>
struct CopyStrip {
  static constexpr bool kPadded = false;
  Rows<const T> rows;
  T* to;
  std::ptrdiff_t stride;

  template <int Width, int Packs>
  PEDDPC_INLINE void run(int j) const {
    for (int i = 0; i < rows.count; ++i) {
      PEDDPC_UNROLL
      for (int k = j; k < j + Packs * Width; k += Width)
        store<Width>(to + i * stride + k, load<Width>(rows[i] + k));
    }
  }
};

template <class T, int Width>
void copy_rows(const Rows<const T>& rows, T* to, std::ptrdiff_t stride) {
  for_each_strip<Width, Width == 1 ? 1 : 4>(0, rows.length, CopyStrip<T>{rows, to, stride});
}

template <class T>
struct RotateStrip {
  static constexpr bool kPadded = true;
  Rows<T> rows;
  const T* rotations;
  const T* weights;
  T* rest;

  template <int Width, int Packs>
  PEDDPC_INLINE void run(int j) const {
    std::array<Pack<T, Width>, Packs> x;
    std::array<Pack<T, Width>, Packs> sums{};
    PEDDPC_UNROLL
    for (int k = 0; k < Packs; ++k) x[k] = load<Width>(rows.first + j + k * Width);
    for (int i = 0; i + 1 < rows.count; ++i) {
      const Rotation<T> rotation{rotations[3 * i], rotations[3 * i + 1], rotations[3 * i + 2]};
      const T weight = weights[i];
      T* row = rows[i] + j;
      PEDDPC_UNROLL
      for (int k = 0; k < Packs; ++k) {
        const auto u = load<Width>(row + rows.stride + k * Width);
        const auto turned = rotation.keep * u + rotation.take * x[k];
        store<Width>(row + k * Width, turned);
        sums[k] += weight * turned;
        x[k] -= rotation.pivot * u;
      }
    }
    PEDDPC_UNROLL
    for (int k = 0; k < Packs; ++k) {
      store<Width>(rows[rows.count - 1] + j + k * Width, sums[k]);
      store<Width>(rest + j + k * Width, x[k]);
    }
  }
};

template <class T, int Width>
void rotate_rows(const Rows<T>& rows, const T* rotations, const T* weights, T* rest) {
  for_each_strip<Width, Width * sizeof(T) == 64 ? 8 : 4>(
      0, rows.length, RotateStrip<T>{rows, rotations, weights, rest});
}

/// One pass down the rows takes their products with all the vectors, and one pass up applies them
/// all.
template <class T, int Count>
struct ReflectStrip {
  static constexpr bool kPadded = true;
  const Reflections<T>& reflections;
  std::array<Rows<T>, 2> parts;

  template <int Width, int Packs>
  PEDDPC_INLINE void run(int j) const {
    std::array<std::array<Pack<T, Width>, Packs>, Count> sums{};
    const Rows<T> vectors = reflections.vectors;
    const T* weights = vectors.first;
    for (const Rows<T> rows : parts) {
      for (int i = 0; i < rows.count; ++i, ++weights) {
        PEDDPC_UNROLL
        for (int k = 0; k < Packs; ++k) {
          const auto entries = load<Width>(rows[i] + j + k * Width);
          PEDDPC_UNROLL
          for (int r = 0; r < Count; ++r) sums[r][k] += weights[r * vectors.stride] * entries;
        }
      }
    }
    PEDDPC_UNROLL
    for (int k = 0; k < Packs; ++k) {
      PEDDPC_UNROLL
      for (int r = 0; r < Count; ++r) {
        PEDDPC_UNROLL
        for (int s = 0; s < r; ++s) sums[r][k] += reflections.products[r][s] * sums[s][k];
        sums[r][k] *= reflections.factors[r];
      }
    }
    for (int part = 1; part >= 0; --part) {
      const Rows<T> rows = parts[part];
      for (int i = rows.count - 1; i >= 0; --i) {
        --weights;
        std::array<T, Count> weight;
        PEDDPC_UNROLL
        for (int r = 0; r < Count; ++r) weight[r] = weights[r * vectors.stride];
        PEDDPC_UNROLL
        for (int k = 0; k < Packs; ++k) {
          auto entries = load<Width>(rows[i] + j + k * Width);
          PEDDPC_UNROLL
          for (int r = 0; r < Count; ++r) entries += weight[r] * sums[r][k];
          store<Width>(rows[i] + j + k * Width, entries);
        }
      }
    }
  }
};

template <class T, int Width>
void reflect(const Reflections<T>& reflections, const Rows<T>& head, const Rows<T>& tail) {
  constexpr int kPanelPacks = Width * sizeof(T) == 64 ? 4 : 2;  // AVX-512 has twice the registers.
  if (head.count == 1) {
    for_each_strip<Width, Width == 1 ? 2 : 8>(0, head.length,
                                              ReflectStrip<T, 1>{reflections, {head, tail}});
  } else {
    for_each_strip<Width, kPanelPacks>(0, head.length,
                                       ReflectStrip<T, kPanel>{reflections, {head, tail}});
  }
}

template <class T, int Width>
void turn(T* a, T* b, int length, T cosine, T sine) {
  for (int j = 0; j < length; j += Width) {
    const auto u = load<Width>(a + j);
    const auto v = load<Width>(b + j);
    store<Width>(a + j, cosine * u + sine * v);
    store<Width>(b + j, cosine * v - sine * u);
  }
}

/// In blocks of kLanes from the last row up: what the later entries contribute at full width, then
/// the block's own corner. `finish(i, value)` divides by the diagonal.
template <class T, int Width, class Row, class Finish>
PEDDPC_INLINE void substitute_back(const Row& row, const Finish& finish, int size, T* x) {
  for (int edge = size; edge > 0;) {
    const int top = (edge - 1) / kLanes * kLanes;
    if (edge < size) {
      for_each_dot<T, Width>(top, edge, row, x, edge, size,
                             [x](int i, T product) { x[i] -= product; });
    }
    if (Width > 1 && edge - top == kLanes) {  // In registers, since each entry waits for the next.
      std::array<T, kLanes> corner;
      PEDDPC_UNROLL
      for (int i = kLanes - 1; i >= 0; --i) {
        T value = x[top + i];
        PEDDPC_UNROLL
        for (int j = kLanes - 1; j > i; --j) value -= row(top + i)[top + j] * corner[j];
        x[top + i] = corner[i] = finish(top + i, value);
      }
      edge = top;
    }
    for (int i = edge - 1; i >= top; --i) {
      const T* entries = row(i);
      T value = x[i];
      for (int j = edge - 1; j > i; --j) value -= entries[j] * x[j];
      x[i] = finish(i, value);
    }
    edge = top;
  }
}

template <class T, int Width>
void solve_upper(const Rows<const T>& rows, int tapering, const T* inverse_diagonal, T* x) {
  substitute_back<T, Width>(
      [rows, tapering](int i) { return rows[i] - taper(i, tapering); },
      [inverse_diagonal](int i, T value) { return value * inverse_diagonal[i]; }, rows.count, x);
}

}  // namespace peddpc::detail::simd
