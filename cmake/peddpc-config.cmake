# What find_package(peddpc) reads.
include(${CMAKE_CURRENT_LIST_DIR}/Eigen.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/peddpc-targets.cmake)
foreach(peddpc_target peddpc::peddpc peddpc::shared)
  if(TARGET ${peddpc_target} AND TARGET Eigen3::Eigen)
    set_property(TARGET ${peddpc_target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES Eigen3::Eigen)
  endif()
endforeach()
unset(peddpc_target)
