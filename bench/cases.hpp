// The closed-loop runs that are timed. Nearly all are examples/four_tank.toml with a change or two.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "run.hpp"

namespace peddpc::bench {

enum class Group : std::uint8_t {
  compared,   ///< The paper's example, which the baseline replays.
  limited,    ///< The same under an iteration limit or without ε, which no peer shares.
  growth,     ///< Other shapes.
  automatic,  ///< The auto method, on the plant and the setpoints of another case.
  smoke,      ///< A tiny shape, also replayed, to show that the benchmark works.
};

struct Case {
  Group group;
  std::string name;
  /// Throws if the run is not as hard as its name says.
  std::function<Run()> record;
  /// The window method's case that an automatic one is set beside.
  std::string counterpart{};
};

std::vector<Case> all_cases();

}  // namespace peddpc::bench
