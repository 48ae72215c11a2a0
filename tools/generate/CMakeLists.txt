target_sources(peddpc_tools PRIVATE header.cpp project.cpp)

# The starter's files go into the program, so that an installed copy needs nothing beside it.
set(starter_files "")
foreach(name CMakeLists.txt README.md main.cpp sketch.ino)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS starter/${name}.in)
  file(READ starter/${name}.in text)
  string(APPEND starter_files "StarterFile{\"${name}\", R\"starter(${text})starter\"},\n")
endforeach()
file(CONFIGURE OUTPUT starter_files.inc CONTENT "@starter_files@" @ONLY)
target_include_directories(peddpc_tools PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
