#include "simulation/drive.hpp"

#include <algorithm>
#include <utility>

namespace peddpc::tools {

Drive::Drive(std::vector<int> delay_ticks)
    : delay_ticks_(std::move(delay_ticks)),
      history_(delay_ticks_.empty() ? 0 : std::ranges::max(delay_ticks_)) {}

void Drive::apply(const Event& event) {
  if (event.input_gain) gain_ = *event.input_gain;
  if (event.input_load) load_ = *event.input_load;
}

Vector Drive::deliver(Vector input, const std::vector<Fault>& faults) {
  for (const Fault& fault : faults) {
    if (fault.dead_actuator) input[*fault.dead_actuator] = fault.dead_value;
  }
  for (int i = 0; i < count(gain_); ++i) input[i] *= gain_[i];
  for (int i = 0; i < count(load_); ++i) input[i] += load_[i];
  Vector arriving = input;
  for (int i = 0; i < count(delay_ticks_); ++i) {
    arriving[i] = history_.before(input, i, delay_ticks_[i]);
  }
  history_.push(input);
  return arriving;
}

}  // namespace peddpc::tools
