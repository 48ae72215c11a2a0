# Defines Eigen3::Eigen if it can, for the source tree and for the installed package.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 3.4 QUIET NO_MODULE)
endif()
# A toolchain file usually confines the search to the target's root. Eigen is only headers, so the
# host's copy serves any target.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 3.4 QUIET NO_MODULE PATHS /usr/local /usr NO_CMAKE_FIND_ROOT_PATH)
endif()
if(NOT TARGET Eigen3::Eigen)
  set(peddpc_NOT_FOUND_MESSAGE "peddpc needs Eigen 3.4. Install it (Debian: libeigen3-dev), set \
Eigen3_DIR to the folder of its Eigen3Config.cmake, or define the target Eigen3::Eigen first.")
endif()
