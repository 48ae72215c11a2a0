# What `cmake --install` and CPack lay out. No installed file names the prefix, so it can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

foreach(target peddpc peddpc_shared peddpc_loop peddpc_linux peddpc_cortex_m peddpc_mps2
    peddpc_stm32f405)
  if(TARGET ${target})
    install(TARGETS ${target} EXPORT peddpc-targets
      OBJECTS DESTINATION ${CMAKE_INSTALL_LIBDIR}/peddpc
      INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endif()
endforeach()
install(DIRECTORY solver/include/ core/include/ platform/include/ TYPE INCLUDE)
if(TARGET peddpc_linux)
  install(DIRECTORY platform/linux/include/ TYPE INCLUDE)
endif()
if(TARGET peddpc_cortex_m)
  install(DIRECTORY platform/cortex_m/include/ TYPE INCLUDE)
  install(FILES platform/cortex_m/image.ld platform/cortex_m/boards/mps2.cpp
    platform/cortex_m/boards/stm32f405.cpp DESTINATION share/peddpc)
endif()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/peddpc)
install(EXPORT peddpc-targets NAMESPACE peddpc:: DESTINATION ${package_dir})
write_basic_package_version_file(peddpc-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/peddpc-config.cmake cmake/Eigen.cmake
  ${PROJECT_BINARY_DIR}/peddpc-config-version.cmake DESTINATION ${package_dir})

file(RELATIVE_PATH prefix_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH includes_from_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
# Eigen is a folder to search and no requirement, so that a C program builds without it.
set(more_flags "")
if(TARGET Eigen3::Eigen)
  get_target_property(eigen_headers Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
  if(IS_DIRECTORY "${eigen_headers}")
    string(REPLACE " " "\\ " eigen_headers "${eigen_headers}")
    string(APPEND more_flags " -I${eigen_headers}")
  endif()
endif()
if(PEDDPC_PLAIN)
  string(APPEND more_flags " -DPEDDPC_PLAIN")
endif()
configure_file(cmake/peddpc.pc.in peddpc.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/peddpc.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)
if(PEDDPC_TOOLS)
  install(TARGETS peddpc_program)
  # `peddpc paper` looks for them here.
  install(DIRECTORY examples DESTINATION share/peddpc PATTERN "build*" EXCLUDE)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CROSSCOMPILING)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_CONTACT "the peddpc authors")
  set(CPACK_PACKAGE_DESCRIPTION
    "A controller that learns its plant from inputs and outputs, for C++ and C, with its tool.")
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_PACKAGE_FILE_NAME peddpc-${PROJECT_VERSION}-${CMAKE_SYSTEM_PROCESSOR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libeigen3-dev (>= 3.4)")
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
