add_executable(linux_loop main.cpp)
target_link_libraries(linux_loop PRIVATE peddpc::linux)
