# The program's libraries in a cross build. Each also works as headers alone, so the host's copies
# serve. They are linked into a folder of their own, away from the host's C library.
set(cross_headers ${PROJECT_BINARY_DIR}/cross_headers)
file(MAKE_DIRECTORY ${cross_headers})

function(peddpc_cross_library target folder header)
  find_path(PEDDPC_HEADERS_${target} ${folder}/${header} PATHS /usr/local/include /usr/include
    NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  file(CREATE_LINK ${PEDDPC_HEADERS_${target}}/${folder} ${cross_headers}/${folder} SYMBOLIC)
  add_library(${target}::${target} INTERFACE IMPORTED)
  target_include_directories(${target}::${target} INTERFACE ${cross_headers})
endfunction()

peddpc_cross_library(CLI11 CLI App.hpp)
peddpc_cross_library(fmt fmt format.h)
peddpc_cross_library(nlohmann_json nlohmann json.hpp)
peddpc_cross_library(tomlplusplus toml++ toml.h)
target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY)
