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
#if defined(PEDDPC_HOT)
#pragma GCC optimize("O2")
#else
#pragma GCC optimize("Os")
#endif
#endif
