# peddpc::peddpc for a parent project that has not enabled C++. CMake links any program that names
# a C++ target with the C++ compiler, for which that project has no rules. The library needs nothing
# of C++'s run time, so this target names only its file.
add_library(peddpc_for_c INTERFACE)
add_library(peddpc::peddpc ALIAS peddpc_for_c)
add_dependencies(peddpc_for_c peddpc)
target_link_libraries(peddpc_for_c INTERFACE $<TARGET_FILE:peddpc>)
peddpc_copy_interface(peddpc_for_c)
