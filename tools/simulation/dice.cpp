#include "simulation/dice.hpp"

#include <cmath>
#include <numbers>

namespace peddpc::tools {
namespace {

/// ln x to a few ulps, for 0 < x < 1. std::log differs in its last bit from one C library to the
/// next.
double portable_log(double x) {
  int halvings = 0;
  while (x < std::numbers::sqrt2 / 2) {
    x *= 2;
    ++halvings;
  }
  // ln x = 2·artanh z, and |z| < 0.172.
  const double z = (x - 1) / (x + 1);
  double series = 0;
  for (int odd = 23; odd > 0; odd -= 2) series = 1.0 / odd + series * z * z;
  return 2 * z * series - halvings * std::numbers::ln2;
}

}  // namespace

/// Marsaglia's polar method.
double Dice::gaussian() {
  for (;;) {
    const double x = symmetric();
    const double y = symmetric();
    const double square = x * x + y * y;
    if (square > 0 && square < 1) return x * std::sqrt(-2 * portable_log(square) / square);
  }
}

}  // namespace peddpc::tools
