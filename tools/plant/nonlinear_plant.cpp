#include "plant/nonlinear_plant.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace peddpc::tools {
namespace {

constexpr double kNoLeastState = -std::numeric_limits<double>::infinity();
constexpr double kRoomCelsius = 23;

Vector moved(Vector state, double time, const Vector& rate) {
  for (int i = 0; i < count(state); ++i) state[i] += time * rate[i];
  return state;
}

/// e^x to a few ulps. std::exp differs in its last bit from one C library to the next.
double portable_exp(double x) {
  if (std::isnan(x)) return x;
  // ln 2, split so that a product with the first part is exact.
  constexpr double kLn2High = 0x1.62e42feep-1;
  constexpr double kLn2Low = 0x1.a39ef35793c76p-33;
  x = std::clamp(x, -800.0, 800.0);
  const double doublings = std::round(x / kLn2High);
  const double rest = (x - doublings * kLn2High) - doublings * kLn2Low;
  double series = 1;
  for (int term = 14; term > 0; --term) series = 1 + series * rest / term;
  return std::ldexp(series, static_cast<int>(doublings));
}

/// Watts from one body to another, over an area in m², by convection and radiation.
double heat_flow(double area, double from_celsius, double to_celsius) {
  const auto radiated = [](double celsius) {
    const double kelvin = celsius + 273.15;
    return 0.9 * 5.67e-8 * (kelvin * kelvin) * (kelvin * kelvin);
  };
  return area * (10 * (from_celsius - to_celsius) + radiated(from_celsius) - radiated(to_celsius));
}

/// One Runge-Kutta step, which is exact to about 1e-6 K.
Vector heater_next(const Vector& state, const Vector& u) {
  const auto rate = [&](const Vector& t) -> Vector {
    constexpr double kJoulesPerKelvin = 2;
    const double across = heat_flow(2e-4, t[1], t[0]);
    return {(heat_flow(1e-3, kRoomCelsius, t[0]) + across + 0.01 * u[0]) / kJoulesPerKelvin,
            (heat_flow(1e-3, kRoomCelsius, t[1]) - across + 0.0075 * u[1]) / kJoulesPerKelvin};
  };
  constexpr double kTick = 5;
  const Vector k1 = rate(state);
  const Vector k2 = rate(moved(state, kTick / 2, k1));
  const Vector k3 = rate(moved(state, kTick / 2, k2));
  const Vector k4 = rate(moved(state, kTick, k3));
  return moved(state, kTick / 6, moved(moved(k1, 1, k4), 2, moved(k2, 1, k3)));
}

Vector reactor_next(const Vector& x, const Vector& u) {
  const double reaction = 300 * x[0] * portable_exp(-5 / x[1]);
  const double cooling = 0.117 * u[0] * (x[1] - 0.3816);
  return moved(x, 0.2, {(1 - x[0]) / 20 - reaction, (0.3947 - x[1]) / 20 + reaction - cooling});
}

Vector four_tank_next(const Vector& x, const Vector& u) {
  Vector q = {0.233, 0.242, 0.127, 0.127};  // Each outlet's area, and then its flow.
  for (int i = 0; i < count(q); ++i) q[i] *= std::sqrt(2 * 981 * std::max(x[i], 0.0));
  return moved(x, 1.5,
               {(-q[0] + q[2] + 0.4 * u[0]) / 50.27, (-q[1] + q[3] + 0.4 * u[1]) / 50.27,
                (-q[2] + 0.6 * u[1]) / 28.27, (-q[3] + 0.6 * u[0]) / 28.27});
}

}  // namespace

NonlinearModel heater_model() {
  return {2, {kRoomCelsius, kRoomCelsius}, {0, 1}, kNoLeastState, heater_next, 5};
}

NonlinearModel reactor_model() {
  return {1, {0.9492, 0.43}, {1}, kNoLeastState, reactor_next};
}

NonlinearModel four_tank_model() {
  return {2, {0, 0, 0, 0}, {0, 1}, 0, four_tank_next, 1.5};
}

std::unique_ptr<Plant> NonlinearPlant::clone() const {
  return std::make_unique<NonlinearPlant>(*this);
}

Vector NonlinearPlant::output(const Vector& /*input*/) const {
  Vector y;
  for (const int state : model_.measured_states) y.push_back(state_[state]);
  return y;
}

void NonlinearPlant::advance(const Vector& input) {
  state_ = moved(model_.next(state_, input), 1, load_);
  for (double& x : state_) x = std::max(x, model_.least_state);
}

void NonlinearPlant::apply(const PlantChange& change) {
  if (change.load) load_ = *change.load;
}

}  // namespace peddpc::tools
