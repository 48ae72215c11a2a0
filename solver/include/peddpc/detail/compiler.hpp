// What the library takes from GCC and Clang beyond standard C++. With any other compiler, or with
// PEDDPC_PLAIN defined for the library and all that includes it, it takes nothing, and computes the
// same bits one number at a time.
#pragma once

#if defined(__GNUC__) && !defined(PEDDPC_PLAIN)

#define PEDDPC_INLINE [[gnu::always_inline]] inline
#define PEDDPC_NOINLINE [[gnu::noinline]]
/// For loops with a small constant count, whose arrays should live in registers.
#define PEDDPC_UNROLL _Pragma("GCC unroll 8")
#if defined(__x86_64__) || defined(__aarch64__)
#define PEDDPC_VECTORS
#endif
#if defined(__x86_64__)
/// The kernels are compiled for several instruction sets, and the processor picks at run time.
#define PEDDPC_DISPATCH
#endif

#else

#define PEDDPC_INLINE inline
#define PEDDPC_NOINLINE
#define PEDDPC_UNROLL

#endif
