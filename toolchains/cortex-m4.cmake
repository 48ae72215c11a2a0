# Cortex-M4F. Its FPU is single-precision, so use float: double runs in software.
set(core_flags "-mcpu=cortex-m4 -mfpu=fpv4-sp-d16")
include(${CMAKE_CURRENT_LIST_DIR}/arm-none-eabi.cmake)
