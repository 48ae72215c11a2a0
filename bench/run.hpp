// A closed-loop run of the library's controller, with the time of each tick over repeats.
#pragma once

#include <cstddef>
#include <vector>

#include "scenario/scenario.hpp"
#include "simulation/tick.hpp"
#include "timing.hpp"

namespace peddpc::bench {

class Run {
 public:
  /// Runs the scenario once.
  explicit Run(tools::Scenario scenario);

  /// Runs it again, and throws unless every input is the same.
  void repeat();

  [[nodiscard]] const tools::Scenario& scenario() const { return scenario_; }
  /// The first `window` of them prime, and all the others plan.
  [[nodiscard]] const std::vector<tools::Tick>& ticks() const { return ticks_; }
  /// One for each of `ticks`.
  [[nodiscard]] const std::vector<Time>& times() const { return times_; }
  [[nodiscard]] int window() const { return scenario_.controller.dimensions.window; }
  [[nodiscard]] int planned_ticks() const { return scenario_.steps - window(); }

  [[nodiscard]] Spread priming() const;
  [[nodiscard]] Spread planning() const;
  [[nodiscard]] std::size_t memory_bytes() const;
  [[nodiscard]] int most_iterations() const;
  /// Ticks on which the exclusion constraint moved the input.
  [[nodiscard]] int branched_ticks() const;
  [[nodiscard]] int limited_ticks() const;

 private:
  tools::Scenario scenario_;
  std::vector<tools::Tick> ticks_;
  std::vector<Time> times_;
};

}  // namespace peddpc::bench
