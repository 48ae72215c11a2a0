# Cortex-M images for test_images.py and measure.py. They are built only on request.
add_executable(probe EXCLUDE_FROM_ALL probe.cpp)
add_executable(uses_heap EXCLUDE_FROM_ALL uses_heap.cpp)
foreach(image probe uses_heap)
  target_link_libraries(${image} PRIVATE peddpc::mps2)
  peddpc_warnings(${image})
endforeach()

# The controller linked with nothing else, so that the file's size is the controller's flash. "loop" is
# what a static controller with a short window needs to configure, take a setpoint and step; "all" is
# every call at any size.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
foreach(scalar double float)
  string(SUBSTRING ${scalar} 0 1 mangled)
  set(calls ".text._ZN*6peddpc17DynamicControllerI${mangled}E")
  set(kept_all "${calls}*")
  set(kept_loop
    "${calls}4step* ${calls}12set_setpoint* .text._ZN6peddpc6detail8AssemblyI${mangled}Lb0EE5start*")
  foreach(use loop all)
    set(image ${use}_${scalar})
    set(kept ${kept_${use}})
    configure_file(controller_only.ld.in ${image}.ld @ONLY)
    add_executable(${image} EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
    target_link_libraries(${image} PRIVATE -Wl,--whole-archive peddpc -Wl,--no-whole-archive)
    target_link_options(${image} PRIVATE -nostartfiles --specs=nano.specs LINKER:--gc-sections
      LINKER:--entry=0 -T${CMAKE_CURRENT_BINARY_DIR}/${image}.ld)
  endforeach()
endforeach()

add_custom_target(test_images DEPENDS probe loop_double loop_float all_double all_float)
