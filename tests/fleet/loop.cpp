// The draw of each kind of loop. A change to the order of the draws changes every figure.
#include "loop.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "dice.hpp"

namespace peddpc::fleet {
namespace {

void draw_thermal_lags(Loop& l, Dice& dice, double low, double high) {
  l.lag = dice.spread(low, high);
  l.second_lag = l.lag * dice.spread(0.02, 0.2);
  l.delay = l.lag * dice.spread(0.005, 0.08);
}

void draw_heater(Loop& l, Dice& dice) {
  draw_thermal_lags(l, dice, 30, 600);
  l.loss = dice.heads() ? Loss::linear : Loss::radiation;
}

void draw_relay_oven(Loop& l, Dice& dice) {
  draw_thermal_lags(l, dice, 100, 600);
  l.loss = dice.heads() ? Loss::linear : Loss::radiation;
  l.window = static_cast<int>(dice.uniform(4, std::min(l.lag / 15, 20.0)));
}

/// A radiator valve, a thermometer in tenths of a degree, and day and night.
void draw_room(Loop& l, Dice& dice) {
  draw_thermal_lags(l, dice, 60, 400);
  l.second_lag = l.lag * dice.uniform(0.1, 0.3);
  l.dead = dice.uniform(0, 0.15);
  l.bend = -dice.uniform(1, 3);
  l.noise = 5e-4;
  l.quantum = 4e-3;
  l.refresh = static_cast<int>(dice.spread(1, 10));
  l.start = 0.35;
  l.least = 0.4;
  l.cycle = dice.uniform(0.05, 0.15);
}

/// It heats better than it cools.
void draw_peltier(Loop& l, Dice& dice) {
  draw_thermal_lags(l, dice, 20, 200);
  l.input_min = -100;
  l.cooling = dice.uniform(0.25, 0.5);
  l.dead = dice.maybe(dice.uniform(0, 0.08));
  l.least = -0.5 * l.cooling;
  l.most = 0.4;
  l.load = 0.06;
}

/// Flow through an equal-percentage valve that sticks.
void draw_valve(Loop& l, Dice& dice) {
  l.lag = dice.spread(1.5, 10);
  l.second_lag = dice.spread(0.3, 3);
  l.delay = dice.uniform(0, 3);
  l.bend = dice.uniform(1, 3.5);
  l.stiction = dice.spread(0.002, 0.02);
  l.slew = dice.spread(0.02, 0.2);
  l.noise = dice.spread(2e-3, 1e-2);
  l.least = 0.15;
  l.most = 0.75;
}

/// It drains through a hole or a pump. The user's guess of the balance is up to a fifth off.
void draw_tank(Loop& l, Dice& dice) {
  l.lag = dice.spread(30, 400);
  l.second_lag = dice.spread(1, 8);
  l.delay = dice.uniform(0, 5);
  l.loss = dice.heads() ? Loss::root : Loss::constant;
  l.start = 0.4;
  l.start_input = (l.loss == Loss::root ? 63 : 40) * dice.uniform(0.8, 1.2);
  l.play = dice.maybe(dice.spread(0.005, 0.03));
  l.noise = dice.spread(1e-3, 6e-3);
}

/// Its speed, from the counts of an encoder. It needs some voltage to turn at all.
void draw_motor(Loop& l, Dice& dice) {
  l.lag = dice.spread(4, 60);
  l.second_lag = dice.spread(0.2, 2);
  l.delay = dice.uniform(0, 2);
  l.dead = dice.uniform(0.05, 0.35);
  l.bend = -dice.uniform(0, 1.5);
  l.quantum = dice.spread(2e-3, 1.5e-2);
  l.most = 0.75;
}

/// A geared motor with friction.
void draw_position(Loop& l, Dice& dice) {
  l.lag = dice.spread(15, 100);
  l.second_lag = dice.spread(2, 15);
  l.delay = dice.uniform(0, 2);
  l.loss = Loss::constant;
  l.input_min = -100;
  l.dead = dice.uniform(0.02, 0.15);
  l.noise = 0;
  l.quantum = dice.spread(2e-4, 2e-3);
  l.least = -0.4;
  l.most = 0.4;
}

/// More input makes it cooler, by less and less. It starts cold, and warms by itself.
void draw_fan(Loop& l, Dice& dice) {
  draw_thermal_lags(l, dice, 30, 300);
  l.loss = Loss::fan;
  l.dead = dice.uniform(0, 0.25);
  l.start = dice.maybe(0.4);
  l.least = 0.3;
  l.load = 0.04;
}

/// A long pipe, and a probe with the curve of a buffered titration.
void draw_dosing(Loop& l, Dice& dice) {
  l.lag = dice.spread(3, 30);
  l.second_lag = dice.spread(1, 8);
  l.delay = dice.spread(4, 60);
  l.steepness = dice.maybe(dice.uniform(2, 5));
  l.noise = dice.spread(1e-3, 5e-3);
  l.least = 0.3;
  l.most = 0.7;
}

/// An inverter that follows a household's load, through a slow meter.
void draw_export(Loop& l, Dice& dice) {
  l.lag = dice.spread(0.5, 4);
  l.delay = dice.uniform(0, 6);
  l.slew = dice.spread(0.05, 0.5);
  l.sign = -1;
  l.refresh = static_cast<int>(dice.spread(1, 6));
  l.load_at_output = true;
  l.load = 0.2;
  l.wander = 0.03;
  l.least = 0.3;
}

/// A car that is coasting when control begins, and hills.
void draw_cruise(Loop& l, Dice& dice) {
  l.lag = dice.spread(100, 500);
  l.second_lag = dice.spread(2, 10);
  l.delay = dice.uniform(1, 5);
  l.loss = Loss::square;
  l.dead = dice.uniform(0, 0.1);
  l.start = 0.5;
  l.least = 0.4;
  l.most = 0.7;
  l.wander = 0.04;
}

struct Kind {
  std::string_view name;
  void (*draw)(Loop&, Dice&);
};

constexpr std::array<Kind, 12> kKinds{{
    {"heater", draw_heater},
    {"relay_oven", draw_relay_oven},
    {"room", draw_room},
    {"peltier", draw_peltier},
    {"valve", draw_valve},
    {"tank", draw_tank},
    {"motor", draw_motor},
    {"position", draw_position},
    {"fan", draw_fan},
    {"dosing", draw_dosing},
    {"export", draw_export},
    {"cruise", draw_cruise},
}};

}  // namespace

int Loop::period() const {
  return static_cast<int>(std::max(200.0, 2 * lag + 8 * (second_lag + delay + window + refresh)));
}

int Loop::advised_stride() const {
  const double settling = loss == Loss::constant ? lag : 4 * (lag + second_lag) + delay;
  return std::max(
      {window, refresh, static_cast<int>(std::ceil(std::max(delay / 20, settling / 300)))});
}

Loop Loop::sampled_faster(int times) const {
  Loop l = *this;
  l.lag *= times;
  l.second_lag *= times;
  l.delay = std::floor(delay) * times;
  if (slew < 1) l.slew /= times;
  if (window > 1) l.window *= times;
  if (refresh > 1) l.refresh *= times;
  return l;
}

std::vector<std::string_view> kind_names() {
  std::vector<std::string_view> names;
  names.reserve(kKinds.size());
  for (const Kind& kind : kKinds) names.push_back(kind.name);
  return names;
}

Loop draw_loop(int number) {
  const Kind& kind = kKinds[number % kKinds.size()];
  Dice dice(number);
  Loop l;
  l.number = number;
  l.kind = kind.name;
  l.noise = dice.spread(2e-4, 3e-3);
  l.quantum = dice.maybe(dice.spread(1e-3, 4e-3));
  kind.draw(l, dice);
  l.output_scale = 0.3 * dice.spread(0.5, 2);  // The user's guess is up to a factor of 2 off.
  return l;
}

}  // namespace peddpc::fleet
