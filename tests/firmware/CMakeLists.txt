# Cortex-M images for test_targets.py and measure.py. They are built only on request.
add_executable(probe EXCLUDE_FROM_ALL probe.cpp)
add_executable(uses_heap EXCLUDE_FROM_ALL uses_heap.cpp)
foreach(image probe uses_heap)
  target_link_libraries(${image} PRIVATE peddpc::mps2)
  peddpc_warnings(${image})
endforeach()

add_executable(stm32_loop EXCLUDE_FROM_ALL stm32_loop.cpp)
target_link_libraries(stm32_loop PRIVATE peddpc::stm32f405)
peddpc_warnings(stm32_loop)

# A board's file as release 0.1 had them, with none of the optional functions.
set(board_file ${PROJECT_SOURCE_DIR}/platform/cortex_m/boards/mps2.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${board_file})
file(READ ${board_file} old_board)
string(REPLACE "make_safe" "own_make_safe" old_board "${old_board}")
string(REPLACE "idle" "own_idle" old_board "${old_board}")
file(CONFIGURE OUTPUT old_board.cpp CONTENT "${old_board}" @ONLY)
add_executable(old_probe EXCLUDE_FROM_ALL probe.cpp ${CMAKE_CURRENT_BINARY_DIR}/old_board.cpp)
target_compile_definitions(old_probe PRIVATE OLD_BOARD)
target_link_libraries(old_probe PRIVATE peddpc::cortex_m)

# The controller linked with nothing else, so that the file's size is the controller's flash. "loop" is
# what a static controller with a short window needs to configure, take a setpoint and step; "all" is
# every call at any size. Those with "auto" are the same for the auto method.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
foreach(scalar double float)
  string(SUBSTRING ${scalar} 0 1 mangled)
  set(front ".text._ZNK6peddpc6detail5FrontI${mangled}NS0_")
  set(window "${front}12WindowMethod*EE")
  set(auto "${front}10AutoMethod*EE")
  set(start ".text._ZN6peddpc6detail14WindowAssemblyI${mangled}")
  set(auto_start ".text._ZN6peddpc6detail12AutoAssemblyI${mangled}E5start*")
  set(kept_all "${window}* ${start}*5start*")
  set(kept_loop "${window}4step* ${window}12set_setpoint* ${start}Lb0EE5start*")
  set(kept_auto_all "${auto}* ${auto_start}")
  set(kept_auto_loop "${auto}4step* ${auto}12set_setpoint* ${auto_start}")
  foreach(use loop all auto_loop auto_all)
    set(image ${use}_${scalar})
    set(kept ${kept_${use}})
    configure_file(controller_only.ld.in ${image}.ld @ONLY)
    add_executable(${image} EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
    target_link_libraries(${image} PRIVATE -Wl,--whole-archive peddpc -Wl,--no-whole-archive)
    target_link_options(${image} PRIVATE -nostartfiles --specs=nano.specs LINKER:--gc-sections
      LINKER:--entry=0 -T${CMAKE_CURRENT_BINARY_DIR}/${image}.ld)
  endforeach()
endforeach()

add_library(lean_controllers STATIC EXCLUDE_FROM_ALL lean_controllers.cpp)
target_link_libraries(lean_controllers PRIVATE peddpc::peddpc)
peddpc_warnings(lean_controllers)

add_custom_target(test_images DEPENDS probe old_probe loop_double loop_float all_double all_float
  auto_loop_double auto_loop_float auto_all_double auto_all_float lean_controllers)
