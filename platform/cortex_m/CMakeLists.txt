peddpc_platform_library(cortex_m STATIC startup.cpp systick.cpp report.cpp)
target_include_directories(peddpc_cortex_m PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(peddpc_cortex_m PUBLIC peddpc_loop)

# The proof that an image has no heap: each allocator is renamed to a symbol that nothing defines,
# so any use of one fails to link. newlib's own allocations all end in _malloc_r and _sbrk.
set(allocators malloc _malloc_r calloc realloc free _sbrk _Znwj _Znaj)
list(TRANSFORM allocators PREPEND "LINKER:--wrap=")
string(CONCAT linker_script $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
  $<INSTALL_INTERFACE:$<INSTALL_PREFIX>/share/peddpc> /image.ld)
target_link_options(peddpc_cortex_m INTERFACE
  -nostartfiles --specs=nano.specs LINKER:--gc-sections -T${linker_script} ${allocators})
set_target_properties(peddpc_cortex_m PROPERTIES INTERFACE_LINK_DEPENDS ${linker_script})

# Object libraries, because the start-up code refers back to the board.
foreach(board mps2 stm32f405)
  peddpc_platform_library(${board} OBJECT boards/${board}.cpp)
  target_link_libraries(peddpc_${board} PUBLIC peddpc_cortex_m)
endforeach()
