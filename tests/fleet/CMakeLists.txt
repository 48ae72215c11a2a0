# The fleet benchmark. It needs only the library, so `./run fleet` builds it without the tests.
find_package(Threads REQUIRED)

add_executable(peddpc_fleet
  controller.cpp
  day.cpp
  figures.cpp
  loop.cpp
  main.cpp
  options.cpp
  pid.cpp
  trials.cpp)
target_link_libraries(peddpc_fleet PRIVATE peddpc::peddpc Threads::Threads)
# A plant must round alike everywhere for the figures to repeat.
target_compile_options(peddpc_fleet PRIVATE -fno-fast-math -ffp-contract=off)
peddpc_warnings(peddpc_fleet)

add_test(NAME Fleet.Double COMMAND peddpc_fleet --first 1000 --count 48
  --most-start 4.8 --most-running 1.5 --most-poor 21 --most-lost 13 --most-overshoot 30
  --most-busy 2)
add_test(NAME Fleet.Float COMMAND peddpc_fleet --first 1048 --count 24 --float
  --most-start 5.5 --most-running 1.35 --most-poor 17 --most-lost 9 --most-overshoot 30
  --most-busy 1.9)
set_tests_properties(Fleet.Double Fleet.Float PROPERTIES LABELS slow)
