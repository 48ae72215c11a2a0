# On your own board, add its file to the sources and link peddpc::cortex_m: see docs/porting.md.
add_executable(bare_metal main.cpp)
target_link_libraries(bare_metal PRIVATE peddpc::mps2)
