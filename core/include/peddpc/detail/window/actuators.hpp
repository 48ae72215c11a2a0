// Tells which actuators move in steps. Such a one loses every move smaller than a step, so what it
// leaves out of one request has to go into the next. That would only wind up an actuator that is
// stuck, and would undo a dither that the user adds.
#pragma once

#include <cstdint>

namespace peddpc::detail {

class Actuators {
 public:
  /// Takes note of a tick: whether the actuator moved, and whether it is where it was asked to be.
  void note(int input, bool moved, bool met) {
    const Kind before = kind(input);
    Kind now = before;
    if (moved && met && before == unknown) now = exact;
    if (moved && !met && before != stepped) now = inexact;
    if (!moved && !met && before != exact) now = stepped;
    bits ^= static_cast<std::uint32_t>(before ^ now) << (2 * input);
  }

  [[nodiscard]] bool moves_in_steps(int input) const { return kind(input) == stepped; }

  std::uint32_t bits = 0;  ///< Two for each input.

 private:
  enum Kind { unknown, exact, inexact, stepped };

  [[nodiscard]] Kind kind(int input) const { return static_cast<Kind>(bits >> (2 * input) & 3U); }
};

}  // namespace peddpc::detail
