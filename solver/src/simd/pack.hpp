// A few numbers in one vector register, or a single one where there are no such registers.
//
// The kernels are templates on the register's width. That also keeps the copies that are compiled
// for different instruction sets apart at link time.
#pragma once

#include <array>
#include <cstring>

#include "peddpc/detail/compiler.hpp"

namespace peddpc::detail::simd {

template <class T, int Width>
struct PackOf {
#if defined(PEDDPC_VECTORS)
  using Type [[gnu::vector_size(Width * sizeof(T))]] = T;
#endif
};
template <class T>
struct PackOf<T, 1> {
  using Type = T;
};
template <class T, int Width>
using Pack = typename PackOf<T, Width>::Type;

template <int Width, class T>
PEDDPC_INLINE Pack<T, Width> load(const T* from) {
  if constexpr (Width == 1) {
    return *from;
  } else {
    Pack<T, Width> pack;
    std::memcpy(&pack, from, sizeof pack);
    return pack;
  }
}

template <int Width, class T>
PEDDPC_INLINE void store(T* to, const Pack<T, Width>& pack) {
  if constexpr (Width == 1) {
    *to = pack;
  } else {
    std::memcpy(to, &pack, sizeof pack);
  }
}

/// Adds the upper half of the lanes to the lower, until one is left.
template <class T, int Width>
PEDDPC_INLINE T fold(const Pack<T, Width>& pack) {
  if constexpr (Width == 1) {
    return pack;
  } else if constexpr (Width == 2) {
    return pack[0] + pack[1];
  } else if constexpr (Width == 4) {
    return fold<T, 2>(Pack<T, 2>{pack[0], pack[1]} + Pack<T, 2>{pack[2], pack[3]});
  } else {
    return fold<T, 4>(Pack<T, 4>{pack[0], pack[1], pack[2], pack[3]} +
                      Pack<T, 4>{pack[4], pack[5], pack[6], pack[7]});
  }
}

}  // namespace peddpc::detail::simd
