target_sources(peddpc_tools PRIVATE client.cpp port.cpp process.cpp qemu.cpp remote_controller.cpp)
target_link_libraries(peddpc_tools PUBLIC peddpc_hil_link)
# Where `hil --qemu` builds its images from, and where it puts them. `generate` reads them too.
target_compile_definitions(peddpc_tools PRIVATE
  PEDDPC_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PEDDPC_BINARY_DIR="${PROJECT_BINARY_DIR}")
