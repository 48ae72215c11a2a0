// The options of cmake/CompileOptions.cmake, for a build in which the board's core chooses the
// flags. Each of the library's files includes this first, and no sketch does.
#pragma once

#if defined(__clang__)
#pragma float_control(precise, on)
#pragma clang fp contract(off)
#else
#pragma GCC optimize("no-fast-math", "fp-contract=off")
#pragma GCC optimize("no-tree-vectorize", "no-tree-slp-vectorize", \
                     "no-tree-loop-distribute-patterns")
// In place of -fno-math-errno, which a pragma cannot set. A root would call the C library for
// errno.
extern "C" [[gnu::const]] float __builtin_sqrtf(float);
extern "C" [[gnu::const]] double __builtin_sqrt(double);
#if defined(PEDDPC_HOT)
#pragma GCC optimize("O2")
#else
// Each of these passes adds more code than it takes away.
#pragma GCC optimize("Os", "no-move-loop-invariants", "no-expensive-optimizations", \
                     "no-schedule-insns2", "no-caller-saves", "no-if-conversion",   \
                     "no-partial-inlining", "no-tree-loop-im", "no-tree-scev-cprop")
#endif
#endif
