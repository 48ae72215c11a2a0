// What lies between the input that the controller is told of and the one that reaches the plant:
// dead actuators, a change of gain, a load and dead time, in that order.
#pragma once

#include <vector>

#include "plant/input_history.hpp"
#include "scenario/event.hpp"

namespace peddpc::tools {

class Drive {
 public:
  /// The dead time of each input. It may be empty.
  explicit Drive(std::vector<int> delay_ticks);

  void apply(const Event& event);
  /// What reaches the plant on this tick. Call it once a tick.
  Vector deliver(Vector input, const std::vector<Fault>& faults);

 private:
  std::vector<int> delay_ticks_;
  InputHistory history_;
  // Empty until an event sets them.
  Vector gain_;
  Vector load_;
};

}  // namespace peddpc::tools
