// The draw of a day's setpoints, loads and noise.
#include "day.hpp"

#include <cmath>

#include "dice.hpp"

namespace peddpc::fleet {
namespace {

using PerPeriod = std::array<double, kPeriods>;

/// One more step follows the phase, to the setpoint at which the loads are met.
bool is_step(int period) {
  return kSteps.holds(period) || period == kSteps.end;
}

/// Where a new setpoint lies in the loop's range. The steps go to its ends in turn.
double draw_part(int period, Dice& dice) {
  if (!kSteps.holds(period)) return dice.uniform(0.3, 0.8);
  return period % 2 == 1 ? dice.uniform(0.6, 1) : dice.uniform(0, 0.4);
}

PerPeriod draw_setpoints(const Loop& l, Dice& dice) {
  PerPeriod wanted{};
  for (int i = 0; i < kPeriods; ++i) {
    const double part = draw_part(i, dice);
    const bool changes = i == 0 || is_step(i) || i == kReturn.first;
    wanted[i] = changes ? l.least + part * (l.most - l.least) : wanted[i - 1];
  }
  if (l.may_be_switched_off()) {
    for (int i = kRest.end; i < kReturn.first; ++i) wanted[i] = kSwitchedOff;
  }
  return wanted;
}

}  // namespace

Day draw_day(const Loop& loop, bool ramps) {
  Dice dice(loop.number + 1000003);
  const PerPeriod wanted = draw_setpoints(loop, dice);
  PerPeriod pushed{};
  pushed[kLoads.first] = -loop.load;
  pushed[kLoads.first + 2] = loop.load * dice.uniform(0.3, 1);

  const int period = loop.period();
  const double memory = period / 4.0;  // Of the wandering load, in ticks.
  double wander = 0;
  Day day;
  for (int k = 0; k < kPeriods * period; ++k) {
    const int i = k / period;
    double setpoint = wanted[i];
    if (ramps && is_step(i)) {
      setpoint += (1 - static_cast<double>(k % period) / period) * (wanted[i - 1] - wanted[i]);
    }
    wander += (loop.wander * std::sqrt(2 * memory) * dice.normal() - wander) / memory;
    day.setpoints.push_back(setpoint);
    day.loads.push_back(pushed[i] + wander + loop.cycle * std::sin(kPi * k / period));
    day.noise.push_back(loop.noise * dice.normal());
  }
  return day;
}

}  // namespace peddpc::fleet
