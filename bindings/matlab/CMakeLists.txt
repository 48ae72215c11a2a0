# The package +peddpc, laid out in octave/ or matlab/ of the build folder, ready for addpath.

function(peddpc_mex_package host)
  set(target peddpc_${host})
  set(package ${PROJECT_BINARY_DIR}/${host}/+peddpc)
  target_sources(${target} PRIVATE src/controller.cpp src/keywords.cpp src/qp.cpp src/values.cpp)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME peddpc PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY $<1:${package}/+internal> RUNTIME_OUTPUT_DIRECTORY $<1:${package}/+internal>)
  target_include_directories(${target} PRIVATE ..)
  peddpc_warnings(${target})
  peddpc_loadable(${target})
  if(NOT MSVC)
    # A user's -ffast-math must not hide a NaN.
    target_compile_options(${target} PRIVATE -fno-fast-math $<$<CONFIG:Release>:-O1>)
    target_link_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
  endif()
  foreach(file Controller.m solve_qp.m)
    configure_file(+peddpc/${file} ${package}/${file} COPYONLY)
  endforeach()
endfunction()

set_target_properties(peddpc PROPERTIES POSITION_INDEPENDENT_CODE ON)

if(PEDDPC_OCTAVE)
  find_program(PEDDPC_MKOCTFILE mkoctfile REQUIRED)
  execute_process(COMMAND ${PEDDPC_MKOCTFILE} -p OCTINCLUDEDIR OUTPUT_VARIABLE octave_headers
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  add_library(peddpc_octave MODULE src/gateway.cpp)
  set_target_properties(peddpc_octave PROPERTIES SUFFIX .mex)
  target_include_directories(peddpc_octave SYSTEM PRIVATE ${octave_headers})
  target_link_libraries(peddpc_octave PRIVATE peddpc)
  peddpc_mex_package(octave)
endif()

if(PEDDPC_MATLAB)
  enable_language(C)  # FindMatlab needs it.
  find_package(Matlab REQUIRED)
  matlab_add_mex(NAME peddpc_matlab SRC src/gateway.cpp LINK_TO peddpc)
  peddpc_mex_package(matlab)
endif()
