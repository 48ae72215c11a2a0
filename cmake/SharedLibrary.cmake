# libpeddpc.so or libpeddpc.dll, from the static library's objects.
add_library(peddpc_shared SHARED ${unless_installed} $<TARGET_OBJECTS:peddpc>)
add_library(peddpc::shared ALIAS peddpc_shared)
add_dependencies(peddpc_shared peddpc)
# The C++ headers lay out the controller's memory, so a minor release is a new binary interface.
set_target_properties(peddpc_shared PROPERTIES
  OUTPUT_NAME peddpc EXPORT_NAME shared LINKER_LANGUAGE CXX
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
peddpc_copy_interface(peddpc_shared)

if(WIN32)
  # Its import library must not take the static library's name. MinGW's run time goes inside it.
  set_target_properties(peddpc_shared PROPERTIES
    WINDOWS_EXPORT_ALL_SYMBOLS ON ARCHIVE_OUTPUT_NAME peddpc_dll)
  target_link_options(peddpc_shared PRIVATE $<$<BOOL:${MINGW}>:-static>)
  return()
endif()

# The objects can then also go into a user's shared object, such as a MEX file or a Python module.
set_target_properties(peddpc PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(peddpc PRIVATE -fno-semantic-interposition)

# Its calls to itself stay within it, whatever inline functions the program has.
target_link_options(peddpc_shared PRIVATE LINKER:-Bsymbolic-functions)
peddpc_loadable(peddpc_shared)
