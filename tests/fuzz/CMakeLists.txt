# Only tests/fuzz/run builds this. Elsewhere the target exists so that clang-tidy checks it.
add_executable(peddpc_fuzz EXCLUDE_FROM_ALL
  binary_parsers.cpp log_parsers.cpp main.cpp text_parsers.cpp)
target_include_directories(peddpc_fuzz PRIVATE .. ${PROJECT_SOURCE_DIR}/tools)
target_compile_features(peddpc_fuzz PRIVATE cxx_std_20)
peddpc_warnings(peddpc_fuzz)
target_link_libraries(peddpc_fuzz PRIVATE peddpc_hil_link peddpc_log_formats)

if(CMAKE_CXX_FLAGS MATCHES fuzzer-no-link)
  # The rest of the program would take several times as long to instrument as its parsers.
  get_target_property(parsers peddpc_tools SOURCES)
  list(TRANSFORM parsers REPLACE "^.*/tools/log/" "log/")
  list(FILTER parsers INCLUDE REGEX
    "^(control|log|plant|qp|scenario)/|^io/(child_process|system_posix|text_file|wording)")
  list(TRANSFORM parsers PREPEND ${PROJECT_SOURCE_DIR}/tools/)
  find_package(fmt REQUIRED)
  find_package(tomlplusplus REQUIRED)
  target_sources(peddpc_fuzz PRIVATE ${parsers})
  target_link_libraries(peddpc_fuzz PRIVATE fmt::fmt tomlplusplus::tomlplusplus -fsanitize=fuzzer)
endif()
