target_include_directories(peddpc
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)

set(kernels src/simd/baseline.cpp src/simd/avx2.cpp src/simd/avx512.cpp)
target_sources(peddpc PRIVATE
  ${kernels}
  src/active_set.cpp
  src/dense_qp.cpp
  src/gram.cpp
  src/qp.cpp
  src/symmetric.cpp
  src/symmetric_eigen.cpp
  src/tableau.cpp
  src/triangular_factor.cpp
  src/working_set.cpp)

if(PEDDPC_PLAIN)
  target_compile_definitions(peddpc PUBLIC PEDDPC_PLAIN)
endif()
set_source_files_properties(${kernels} TARGET_DIRECTORY peddpc PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON)

# The kernels are vectorised by hand. Left to vectorise further, GCC fuses a multiply and an add
# whatever -ffp-contract says. They are optimised in any build, so that every helper is inlined and
# no copy that needs AVX is left for the linker to choose.
if(NOT MSVC)
  set_source_files_properties(${kernels} TARGET_DIRECTORY peddpc PROPERTIES COMPILE_OPTIONS
    "$<IF:$<BOOL:${PEDDPC_SANITIZE}>,-Og,-O2>;-fno-tree-vectorize;-fno-tree-slp-vectorize;-Wno-ignored-attributes")
endif()

# On a microcontroller the rest is compiled for size: it takes little of a tick, and much flash.
if(CMAKE_SYSTEM_NAME STREQUAL "Generic")
  target_compile_options(peddpc PRIVATE -Os -fno-tree-loop-distribute-patterns)
  # GCC would otherwise call accessors that are smaller than the call. Two of its passes add more
  # code than they take away.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 10)
    target_compile_options(peddpc PRIVATE --param=max-inline-insns-size=3
      -fno-move-loop-invariants -fno-expensive-optimizations)
    set_property(SOURCE ${kernels} TARGET_DIRECTORY peddpc APPEND PROPERTY COMPILE_OPTIONS
      -fmove-loop-invariants -fexpensive-optimizations)
  endif()
endif()

include(CheckCXXCompilerFlag)
include(CheckCXXSymbolExists)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
check_cxx_symbol_exists(__x86_64__ "" PEDDPC_X86_64)
if(PEDDPC_X86_64 AND NOT PEDDPC_PLAIN AND NOT MSVC)
  set_property(SOURCE src/simd/avx2.cpp TARGET_DIRECTORY peddpc APPEND PROPERTY COMPILE_OPTIONS -mavx2)
  set_property(SOURCE src/simd/avx512.cpp TARGET_DIRECTORY peddpc APPEND PROPERTY COMPILE_OPTIONS -mavx512f)
  # On Windows, GCC spills wide registers as if the stack were aligned for them, and it is not.
  if(WIN32 AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    check_cxx_compiler_flag(-Wa,-muse-unaligned-vector-move PEDDPC_UNALIGNED_MOVES)
    if(NOT PEDDPC_UNALIGNED_MOVES)
      message(FATAL_ERROR "peddpc needs binutils 2.38 or later on Windows, or -DPEDDPC_PLAIN=ON.")
    endif()
    target_compile_options(peddpc PRIVATE -Wa,-muse-unaligned-vector-move)
  endif()
else()
  set_source_files_properties(src/simd/avx2.cpp src/simd/avx512.cpp TARGET_DIRECTORY peddpc
    PROPERTIES HEADER_FILE_ONLY ON)
endif()
