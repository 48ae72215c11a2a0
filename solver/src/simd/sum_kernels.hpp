// Sums of rows that are not evenly spaced, or that overlap. Each is `add_rows` a few times over,
// and without vector registers that is all it is, which saves flash.
#pragma once

#include <algorithm>

#include "../kernels.hpp"
#include "pack.hpp"
#include "row_kernels.hpp"

namespace peddpc::detail::simd {

/// The rest of some padded rows, in one strip of at most `Packs` registers. Several narrow ones
/// would each wait as long for their sums.
template <int Width, int Packs, class Strip>
PEDDPC_INLINE void last_strip(int j, int length, const Strip& strip) {
  if (length - j == Width * Packs) return strip.template run<Width, Packs>(j);
  if constexpr (Packs > 1) last_strip<Width, Packs - 1>(j, length, strip);
}

template <class T, int Width>
void add_tapered_rows(const Rows<const T>& rows, const T* weights, T* y) {
  if constexpr (Width > 1) {
    const AddStrip<T, kTapered> strip{rows, weights, 1, y};
    int j = 0;
    for (; j + 8 * Width < rows.length; j += 8 * Width) strip.template run<Width, 8>(j);
    last_strip<Width, 8>(j, rows.length, strip);
  } else {
    for (int top = 0; top < rows.count; top += kLanes) {
      add_rows<T, 1>({rows[top] - taper(top, kTapered), rows.stride - top,
                      std::min(kLanes, rows.count - top), rows.length},
                     weights + top, 1, y);
    }
  }
}

/// Takes every kLanes-th row, and then those after them, and so on. Each row is then the one before
/// it moved on by whole registers, so that most of it has been loaded already.
template <class T>
struct SlideStrip {
  Rows<const T> rows;
  const T* weights;
  int weight_stride;
  T* y;

  template <int Width, int Packs>
  PEDDPC_INLINE void run(int j) const {
    constexpr int kKept = std::max(Packs - kLanes / Width, 0);
    std::array<Pack<T, Width>, Packs> sums;
    std::array<Pack<T, Width>, Packs> row;
    PEDDPC_UNROLL
    for (int k = 0; k < Packs; ++k) sums[k] = load<Width>(y + j + k * Width);
    for (int first = 0; first < kLanes; ++first) {
      const T* signal = rows.first + j;
      PEDDPC_UNROLL
      for (int k = 0; k < kKept; ++k)
        row[Packs - kKept + k] = load<Width>(signal + first + k * Width);
      for (int i = first; i < rows.count; i += kLanes) {
        const T weight = weights[i * weight_stride];
        PEDDPC_UNROLL
        for (int k = 0; k < Packs; ++k) {
          row[k] = k < kKept ? row[Packs - kKept + k] : load<Width>(signal + i + k * Width);
          sums[k] += weight * row[k];
        }
      }
    }
    PEDDPC_UNROLL
    for (int k = 0; k < Packs; ++k) store<Width>(y + j + k * Width, sums[k]);
  }
};

/// Covers columns [j, length). Narrow strips are slow, since each sum waits for the one before, so
/// the last is a wide one that goes back over columns that are done, and drops their results.
template <int Width, int Packs, class T>
PEDDPC_INLINE void slide_strips(int j, SlideStrip<T> strip) {
  constexpr int kSize = Width * Packs;
  const int length = strip.rows.length;
  std::array<T, kSize> last{};
  while (j < length) {
    const int left = length - j;
    if (left < kSize && (length < kSize || (Packs > 1 && 2 * left <= kSize))) break;
    const int done = std::max(kSize - left, 0);
    SlideStrip<T> part = strip;
    part.rows.first += j - done;
    part.y = done > 0 ? last.data() : strip.y + j;
    for (int k = 0; done > 0 && k < left; ++k) last[done + k] = strip.y[j + k];
    part.template run<Width, Packs>(0);
    for (int k = 0; done > 0 && k < left; ++k) strip.y[j + k] = last[done + k];
    j += kSize;
  }
  if constexpr (Packs > 1) {
    slide_strips<Width, Packs / 2>(j, strip);
  } else if constexpr (Width > 1) {
    slide_strips<Width / 2, 1>(j, strip);
  }
}

template <class T, int Width>
void correlate(const Rows<const T>& rows, const T* weights, int weight_stride, T* y) {
  if (rows.count < 4 * kLanes) return add_rows<T, Width>(rows, weights, weight_stride, y);
  if constexpr (Width > 1) {
    slide_strips<Width, Width * sizeof(T) == 64 ? 8 : 4>(
        0, SlideStrip<T>{rows, weights, weight_stride, y});
  } else {
    for (int first = 0; first < kLanes; ++first) {
      add_rows<T, 1>({rows[first], kLanes, (rows.count - first + kLanes - 1) / kLanes, rows.length},
                     weights + first * weight_stride, kLanes * weight_stride, y);
    }
  }
}

template <class T, int Width>
void project_out(const Rows<T>& rows, T ridge, T* weights) {
  const T* first = rows.first;
  const int length = rows.length;
  const auto product = [=](const T* row) {
    if constexpr (Width == 1) return dot<T, 1>(row, first, 0, length);
    return dots<T, Width, 1>({row}, first, 0, length)[0];
  };
  const T energy = weights[0] = product(first) + ridge;
  for (int i = 1; i < rows.count; ++i) {
    T* row = rows[i];
    const T weight = -(weights[i] = product(row) / energy);
    if constexpr (Width == 1) {
      add_rows<T, 1>({first, 0, 1, length}, &weight, 1, row);
    } else {
      for (int j = 0; j < length; j += kPadding) {
        PEDDPC_UNROLL
        for (int k = 0; k < kPadding; k += Width)
          store<Width>(row + j + k, load<Width>(row + j + k) + weight * load<Width>(first + j + k));
      }
    }
  }
}

template <class T, int Width>
void add_squares(const Rows<const T>& vectors, T weight, T* triangle) {
  constexpr int kCount = Width == 1 ? 1 : 4;  // Rows of one length, which share their loads.
  const T* a = vectors[0];
  const T* b = vectors[1];
  for (int i = 0; i < vectors.length; i += kCount) {
    const int length = padded(i + 1);
    const int count = std::min(kCount, vectors.length - i);
    std::array<T, kCount> first;
    std::array<T, kCount> second;
    PEDDPC_UNROLL
    for (int r = 0; r < kCount; ++r) {
      first[r] = a[i + r];
      second[r] = weight * b[i + r];
    }
    for (int j = 0; j < length; j += Width) {
      const auto u = load<Width>(a + j);
      const auto v = load<Width>(b + j);
      PEDDPC_UNROLL
      for (int r = 0; r < kCount; ++r) {
        T* entries = triangle + r * length + j;
        if (r < count) store<Width>(entries, load<Width>(entries) + (first[r] * u + second[r] * v));
      }
    }
    triangle += count * length;
  }
}

/// Each entry is read once, for its row's sum and its column's. Two rows share the loads of x and
/// y.
template <class T, int Width>
void add_packed_product(const T* triangle, int size, const T* x, T* y) {
  const T* row = triangle;
  if (size % 2 == 1) y[0] += x[0] * *row++;
  for (int i = size % 2; i < size; row += 2 * i + 3, i += 2) {
    const T* next = row + i + 1;
    const T first = x[i];
    const T second = x[i + 1];
    T upper = y[i];
    T lower = y[i + 1];
    for (int j = 0; j < i; ++j) {
      const T a = row[j];
      const T b = next[j];
      upper += x[j] * a;
      lower += x[j] * b;
      y[j] = y[j] + first * a + second * b;
    }
    y[i] = upper + first * row[i] + second * next[i];
    y[i + 1] = lower + first * next[i] + second * next[i + 1];
  }
}

}  // namespace peddpc::detail::simd
