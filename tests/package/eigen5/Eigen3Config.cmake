# The host's Eigen, offered as Eigen 5 offers itself.
add_library(Eigen3::Eigen INTERFACE IMPORTED)
target_include_directories(Eigen3::Eigen INTERFACE /usr/include/eigen3)
target_compile_definitions(Eigen3::Eigen INTERFACE OFFERED_AS_5)
