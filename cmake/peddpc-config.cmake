# What find_package(peddpc) reads.
include(${CMAKE_CURRENT_LIST_DIR}/Eigen.cmake)
if(NOT TARGET Eigen3::Eigen)
  set(peddpc_FOUND FALSE)
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/peddpc-targets.cmake)
