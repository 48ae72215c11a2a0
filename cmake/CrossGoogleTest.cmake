# Debian's GoogleTest is built for the host alone, so a cross build compiles it from its sources.
set(PEDDPC_GOOGLETEST /usr/src/googletest CACHE PATH "GoogleTest's sources")
set(INSTALL_GTEST OFF)
add_subdirectory(${PEDDPC_GOOGLETEST} googletest EXCLUDE_FROM_ALL)
foreach(library gtest gtest_main gmock)
  # Optimising them takes far longer than it saves.
  target_compile_options(${library} PRIVATE -O0)
  set_target_properties(${library} PROPERTIES UNITY_BUILD OFF)
endforeach()

# The library under test keeps its flags. The tests build and run in the least time at -O1.
add_compile_options(-O1)
