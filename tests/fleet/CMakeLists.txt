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
  ruled_pid.cpp
  trials.cpp)
target_link_libraries(peddpc_fleet PRIVATE peddpc::peddpc Threads::Threads)
# A plant must round alike everywhere for the figures to repeat.
target_compile_options(peddpc_fleet PRIVATE -fno-fast-math -ffp-contract=off)
peddpc_warnings(peddpc_fleet)

# The manual's figures, with room for the luck of so few loops.
add_test(NAME Fleet.Double COMMAND peddpc_fleet --first 1000 --count 48
  --most-start 1.55 --most-running 1.05 --most-poor 5 --most-lost 0.5 --most-overshoot 6
  --most-busy 0.9 --guard --most-tripped 0 --most-flagged 0)
add_test(NAME Fleet.Float COMMAND peddpc_fleet --first 1048 --count 24 --float
  --most-start 1.55 --most-running 1.07 --most-poor 5 --most-lost 0.5 --most-overshoot 9
  --most-busy 0.95)
add_test(NAME Fleet.Faster COMMAND peddpc_fleet --first 1072 --count 24 --faster 8
  --most-start 1.4 --most-running 1.07 --most-lost 0.5)
add_test(NAME Fleet.Ramps COMMAND peddpc_fleet --first 1096 --count 36 --ramps
  --most-running 1.05 --most-poor 6 --most-lost 0.5)
add_test(NAME Fleet.FromModel COMMAND peddpc_fleet --first 1132 --count 72 --from-model --float
  --most-start 1.15 --most-running 1.07 --most-lost 0.5)
add_test(NAME Fleet.FromGuess COMMAND peddpc_fleet --first 1156 --count 24 --guess 2
  --most-start 1.4 --most-running 1.07 --most-lost 0.5)
add_test(NAME Fleet.WrongSign COMMAND peddpc_fleet --first 1180 --count 24 --guess -1
  --most-running 1.1 --most-lost 0.5)
add_test(NAME Fleet.PiGains COMMAND peddpc_fleet --ordeal pi_gains --first 1000 --count 120
  --most-failed 5)
add_test(NAME Fleet.PidGains COMMAND peddpc_fleet --ordeal pid_gains --first 1120 --count 240
  --most-failed 5)
add_test(NAME Fleet.FirstLoad COMMAND peddpc_fleet --ordeal first_load --first 1000 --count 240
  --most-failed 1)
add_test(NAME Fleet.BadReadings COMMAND peddpc_fleet --ordeal bad_readings --first 1000 --count 240
  --float --most-failed 2)
add_test(NAME Fleet.OldAge COMMAND peddpc_fleet --ordeal old_age --first 1000 --count 6 --float
  --most-failed 0)
add_test(NAME Fleet.DeadActuator COMMAND peddpc_fleet --ordeal dead_actuator --first 1000
  --count 240 --most-failed 1)
add_test(NAME Fleet.FalseTrip COMMAND peddpc_fleet --ordeal false_trip --first 1000 --count 120
  --float --most-failed 1)
add_test(NAME Fleet.MissedTrip COMMAND peddpc_fleet --ordeal missed_trip --first 1000 --count 240
  --most-failed 1)
# A start that takes the wrong sign from a cooling room must not leave the heater off.
add_test(NAME Fleet.WrongStart COMMAND peddpc_fleet --first 60122 --count 1 --stride
  --most-running 1.2)
# Nor may a load that wanders pass for the opposite sign, once a model has reached the setpoint.
add_test(NAME Fleet.TrueModelStays COMMAND peddpc_fleet --first 1138 --count 1 --from-model --float
  --most-start 1.5)
set_tests_properties(Fleet.Double Fleet.Float Fleet.Faster Fleet.Ramps Fleet.FromModel
  Fleet.FromGuess Fleet.WrongSign Fleet.PiGains Fleet.PidGains Fleet.FirstLoad
  Fleet.BadReadings Fleet.OldAge Fleet.DeadActuator Fleet.FalseTrip Fleet.MissedTrip PROPERTIES LABELS slow)
