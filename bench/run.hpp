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
  /// Those before `first_planned` prime, and all the others plan.
  [[nodiscard]] const std::vector<tools::Tick>& ticks() const { return ticks_; }
  /// One for each of `ticks`.
  [[nodiscard]] const std::vector<Time>& times() const { return times_; }
  [[nodiscard]] int first_planned() const { return first_planned_; }
  [[nodiscard]] int planned_ticks() const { return scenario_.steps - first_planned_; }

  [[nodiscard]] Spread priming() const;
  [[nodiscard]] Spread planning() const;
  /// Of the optimal ticks that learn as usual: the auto method may also rest, relearn or probe.
  [[nodiscard]] std::vector<Time> learning_times() const;
  [[nodiscard]] std::size_t memory_bytes() const;
  [[nodiscard]] int most_iterations() const;
  /// Ticks on which the exclusion constraint moved the input.
  [[nodiscard]] int branched_ticks() const;
  [[nodiscard]] int limited_ticks() const;

 private:
  tools::Scenario scenario_;
  std::vector<tools::Tick> ticks_;
  std::vector<Time> times_;
  int first_planned_ = 0;
};

}  // namespace peddpc::bench
