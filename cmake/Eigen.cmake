# Defines Eigen3::Eigen if it can, for the source tree and for the installed package. Only
# <peddpc/controller.hpp> needs it, and that header checks its version: asked for 3.4, Eigen's own
# package would refuse to offer 5.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 QUIET NO_MODULE)
endif()
# A toolchain file usually confines the search to the target's root. Eigen is only headers, so the
# host's copy serves any target.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 QUIET NO_MODULE PATHS /usr/local /usr NO_CMAKE_FIND_ROOT_PATH)
endif()
