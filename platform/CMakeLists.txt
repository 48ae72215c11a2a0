function(peddpc_platform_library name type)
  add_library(peddpc_${name} ${type} ${unless_installed} ${ARGN})
  add_library(peddpc::${name} ALIAS peddpc_${name})
  set_target_properties(peddpc_${name} PROPERTIES EXPORT_NAME ${name})
  peddpc_warnings(peddpc_${name})
  peddpc_tick_path(peddpc_${name})
endfunction()

add_library(peddpc_loop INTERFACE)
add_library(peddpc::loop ALIAS peddpc_loop)
set_target_properties(peddpc_loop PROPERTIES EXPORT_NAME loop)
target_include_directories(peddpc_loop INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(peddpc_loop INTERFACE peddpc)

# Internal: the link's frames and the target's server.
peddpc_platform_library(hil_link STATIC hil/frame.cpp)
target_include_directories(peddpc_hil_link PUBLIC .)
target_link_libraries(peddpc_hil_link PUBLIC peddpc)

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  peddpc_platform_library(linux STATIC linux/real_time.cpp linux/ticker.cpp)
  target_include_directories(peddpc_linux PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/linux/include>)
  target_link_libraries(peddpc_linux PUBLIC peddpc_loop pthread)
elseif(CMAKE_SYSTEM_NAME STREQUAL "Generic" AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(arm|ARM|cortex)")
  add_subdirectory(cortex_m)
endif()
