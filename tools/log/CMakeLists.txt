target_sources(peddpc_tools PRIVATE
  cells.cpp
  clock.cpp
  columns.cpp
  faults.cpp
  formats.cpp
  grid.cpp
  klipper.cpp
  labelled_table.cpp
  labels.cpp
  layout.cpp
  listing.cpp
  log.cpp
  log_files.cpp
  long_table.cpp
  mat_table.cpp
  numeral.cpp
  resample.cpp
  series_table.cpp
  silence.cpp
  split_numbers.cpp
  stamps.cpp
  stated_time.cpp
  table_series.cpp
  text_table.cpp
  time_columns.cpp
  units.cpp
  values.cpp)

# What the readers of binary logs need. Without it, the program refuses such a file and says why.
add_library(peddpc_log_formats INTERFACE)
target_link_libraries(peddpc_tools PRIVATE peddpc_log_formats)

# peddpc_log_format(NAME SOURCES file... HEADERS header... LIBRARIES name...). Matio has no CMake
# package on Debian, and libzip's fails unless its tools are installed too.
function(peddpc_log_format name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;HEADERS;LIBRARIES")
  set(found false)
  if(PEDDPC_${name})
    set(found true)
    foreach(header library IN ZIP_LISTS arg_HEADERS arg_LIBRARIES)
      find_path(PEDDPC_${library}_INCLUDE_DIR ${header})
      find_library(PEDDPC_${library}_LIBRARY ${library})
      mark_as_advanced(PEDDPC_${library}_INCLUDE_DIR PEDDPC_${library}_LIBRARY)
      list(APPEND includes ${PEDDPC_${library}_INCLUDE_DIR})
      list(APPEND libraries ${PEDDPC_${library}_LIBRARY})
      if(NOT PEDDPC_${library}_INCLUDE_DIR OR NOT PEDDPC_${library}_LIBRARY)
        message(STATUS "lib${library} was not found, so peddpc will not read ${name} files")
        set(found false)
      endif()
    endforeach()
  endif()
  if(found)
    target_sources(peddpc_tools PRIVATE ${arg_SOURCES})
    target_include_directories(peddpc_log_formats SYSTEM INTERFACE ${includes})
    target_link_libraries(peddpc_log_formats INTERFACE ${libraries})
  endif()
  target_compile_definitions(peddpc_log_formats INTERFACE PEDDPC_READS_${name}=${found})
endfunction()

if(WIN32)
  set(PEDDPC_MAT OFF)  # A damaged file can crash matio, so it runs in a child that is forked.
endif()
peddpc_log_format(MAT SOURCES mat_file.cpp HEADERS matio.h zlib.h LIBRARIES matio z)
peddpc_log_format(XLSX SOURCES workbook.cpp xml_archive.cpp HEADERS zip.h expat.h LIBRARIES zip expat)
