# The Python package, laid out in python/ of the build folder, ready for PYTHONPATH.

# Debian's packages serve /usr/bin/python3, which need not be the first python3 on the PATH.
find_program(Python3_EXECUTABLE python3 HINTS /usr/bin REQUIRED)
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

set(package ${PROJECT_BINARY_DIR}/python/peddpc)

Python3_add_library(peddpc_python MODULE
  src/arrays.cpp
  src/controller.cpp
  src/fields.cpp
  src/module.cpp
  src/qp.cpp)
set_target_properties(peddpc_python PROPERTIES
  OUTPUT_NAME _native SUFFIX .abi3.so LIBRARY_OUTPUT_DIRECTORY $<1:${package}>
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_definitions(peddpc_python PRIVATE
  Py_LIMITED_API=0x030B0000 PEDDPC_PACKAGE_VERSION="${PROJECT_VERSION}")
target_include_directories(peddpc_python PRIVATE ..)
target_link_libraries(peddpc_python PRIVATE peddpc::peddpc)
peddpc_warnings(peddpc_python)
peddpc_loadable(peddpc_python)

# A user's -ffast-math must not hide a NaN.
target_compile_options(peddpc_python PRIVATE -fno-fast-math $<$<CONFIG:Release>:-O2>)
# Its copy of the library stays its own, beside any other in the process.
target_link_options(peddpc_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

# Links, so that an edit needs no build.
file(MAKE_DIRECTORY ${package})
foreach(file __init__.py _arrays.py _controller.py _controller_file.py _keywords.py _model.py
             _native.pyi _plants.py _plot.py _plot_model.py _qp.py _simulation.py _step.py
             _text_file.py _types.py py.typed)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/peddpc/${file} ${package}/${file} SYMBOLIC)
endforeach()
