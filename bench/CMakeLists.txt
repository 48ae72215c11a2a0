add_subdirectory(cost)
add_subdirectory(python)

find_package(benchmark 1.7 QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "Google Benchmark was not found, so there is no target peddpc_bench")
  return()
endif()
find_package(daqp QUIET)

# What is compiled for this very processor. Eigen's namespace is renamed, so that the linker cannot
# swap its instantiations with ones that were compiled otherwise.
add_library(peddpc_bench_native OBJECT EXCLUDE_FROM_ALL peak.cpp rebuild.cpp)
target_compile_options(peddpc_bench_native PRIVATE -O3 -march=native
  # GCC 12 reports these inside its own AVX-512 intrinsics.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_compile_definitions(peddpc_bench_native PRIVATE Eigen=NativeEigen NDEBUG)
set_source_files_properties(peak.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
target_link_libraries(peddpc_bench_native PRIVATE peddpc_tools benchmark::benchmark)
peddpc_warnings(peddpc_bench_native)

add_executable(peddpc_bench EXCLUDE_FROM_ALL
  baseline.cpp
  cases.cpp
  daqp.cpp
  main.cpp
  qp_set.cpp
  report.cpp
  run.cpp)
target_compile_definitions(peddpc_bench PRIVATE PEDDPC_ROOT="${PROJECT_SOURCE_DIR}")
target_link_libraries(peddpc_bench PRIVATE peddpc_bench_native peddpc_tools benchmark::benchmark)
peddpc_warnings(peddpc_bench)
if(daqp_FOUND)
  target_compile_definitions(peddpc_bench PRIVATE PEDDPC_HAVE_DAQP)
  target_link_libraries(peddpc_bench PRIVATE daqpstat)
endif()
