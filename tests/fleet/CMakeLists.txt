# The fleet benchmark. It needs only the library, so `./run fleet` builds it without the tests.
find_package(Threads REQUIRED)

add_executable(peddpc_fleet
  controller.cpp
  day.cpp
  figures.cpp
  loop.cpp
  main.cpp
  options.cpp
  ordeals.cpp
  pid.cpp
  trials.cpp)
target_link_libraries(peddpc_fleet PRIVATE peddpc::peddpc Threads::Threads)
# A plant must round alike everywhere for the figures to repeat.
target_compile_options(peddpc_fleet PRIVATE -fno-fast-math -ffp-contract=off)
peddpc_warnings(peddpc_fleet)

# The manual's figures, with room for the luck of so few loops.
add_test(NAME Fleet.Double COMMAND peddpc_fleet --first 1000 --count 48
  --most-start 1.6 --most-running 1.08 --most-poor 7 --most-lost 1 --most-overshoot 7
  --most-busy 1.1)
add_test(NAME Fleet.Float COMMAND peddpc_fleet --first 1048 --count 24 --float
  --most-start 1.6 --most-running 1.1 --most-poor 9 --most-lost 1 --most-overshoot 9
  --most-busy 1.2)
add_test(NAME Fleet.Faster COMMAND peddpc_fleet --first 1072 --count 24 --faster 8
  --most-start 1.5 --most-running 1.15 --most-lost 2)
set_tests_properties(Fleet.Double Fleet.Float Fleet.Faster PROPERTIES LABELS slow)
