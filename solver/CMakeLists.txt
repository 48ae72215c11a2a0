target_include_directories(peddpc
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)

set(kernels src/simd/baseline.cpp src/simd/avx2.cpp src/simd/avx512.cpp)
target_sources(peddpc PRIVATE
  ${kernels}
  src/active_set.cpp
  src/dense_qp.cpp
  src/qp.cpp
  src/symmetric_eigen.cpp
  src/tableau.cpp
  src/triangular_factor.cpp
  src/working_set.cpp)

# The kernels are vectorised by hand. Left to vectorise further, GCC fuses a multiply and an add
# whatever -ffp-contract says. They are optimised in any build, so that every helper is inlined and
# no copy that needs AVX is left for the linker to choose.
set_source_files_properties(${kernels} TARGET_DIRECTORY peddpc PROPERTIES
  COMPILE_OPTIONS "$<IF:$<BOOL:${PEDDPC_SANITIZE}>,-Og,-O2>;-fno-tree-vectorize;-fno-tree-slp-vectorize;-Wno-ignored-attributes"
  SKIP_UNITY_BUILD_INCLUSION ON)

# On a microcontroller the rest is compiled for size: it takes little of a tick, and much flash.
if(CMAKE_SYSTEM_NAME STREQUAL "Generic")
  target_compile_options(peddpc PRIVATE -Os -fno-tree-loop-distribute-patterns)
endif()

include(CheckCXXSymbolExists)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
check_cxx_symbol_exists(__x86_64__ "" PEDDPC_X86_64)
if(PEDDPC_X86_64)
  set_property(SOURCE src/simd/avx2.cpp TARGET_DIRECTORY peddpc APPEND PROPERTY COMPILE_OPTIONS -mavx2)
  set_property(SOURCE src/simd/avx512.cpp TARGET_DIRECTORY peddpc APPEND PROPERTY COMPILE_OPTIONS -mavx512f)
else()
  set_source_files_properties(src/simd/avx2.cpp src/simd/avx512.cpp TARGET_DIRECTORY peddpc
    PROPERTIES HEADER_FILE_ONLY ON)
endif()
