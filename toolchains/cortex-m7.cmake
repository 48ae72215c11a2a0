# Cortex-M7 with the double-precision FPU, as in the STM32H743 and the Teensy 4.
set(core_flags "-mcpu=cortex-m7 -mfpu=fpv5-d16")
include(${CMAKE_CURRENT_LIST_DIR}/arm-none-eabi.cmake)
