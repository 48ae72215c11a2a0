# Cortex-M images for test_images.py and measure.py. They are built only on request.
add_executable(probe EXCLUDE_FROM_ALL probe.cpp)
add_executable(uses_heap EXCLUDE_FROM_ALL uses_heap.cpp)
foreach(image probe uses_heap)
  target_link_libraries(${image} PRIVATE peddpc::mps2)
  peddpc_warnings(${image})
endforeach()

# The controller linked with nothing else, so that the file's size is the controller's flash.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
foreach(scalar double float)
  string(SUBSTRING ${scalar} 0 1 mangled)
  configure_file(controller_only.ld.in ${scalar}.ld @ONLY)
  add_executable(only_${scalar} EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
  target_link_libraries(only_${scalar} PRIVATE -Wl,--whole-archive peddpc -Wl,--no-whole-archive)
  target_link_options(only_${scalar} PRIVATE -nostartfiles --specs=nano.specs LINKER:--gc-sections
    LINKER:--entry=0 -T${CMAKE_CURRENT_BINARY_DIR}/${scalar}.ld)
endforeach()

add_custom_target(test_images DEPENDS probe only_double only_float)
