target_sources(peddpc_tools PRIVATE client.cpp port.cpp process.cpp qemu.cpp remote_controller.cpp)
target_link_libraries(peddpc_tools PUBLIC peddpc_hil_link)
