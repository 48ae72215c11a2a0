// A supervisor and one method of learning and planning. It lives at the start of the controller's
// memory, and trusts its arguments, which the front has checked.
//
// The method is a template argument rather than a virtual class, so that a firmware links only the
// calls that it makes. A method is built on its sizes and the supervisor, and has:
//
//   OwnSizes                      its sizes, derived from `Sizes`
//   configure(settings)           starts afresh, and writes the first input
//   retune(settings)              keeps what it has learned
//   keeps_data(settings)          whether these settings leave that meaningful
//   epsilon()                     the distance that its input must be able to keep from a plane
//   fits(bounds)                  whether its actuators could take these input bounds
//   bounds_changed()
//   reference_ticks()             the most columns of a reference
//   set_reference(in, out)
//   manual_changed()              also when a trip ends
//   skip(ticks)                   they went by without a step
//   turn(output, amount)          moves its levels of a periodic output by whole periods
//   expected()                    its prediction of the next outputs, or null
//   step(report)                  takes the supervisor's sample, and may change its input
//   archive_size(kind)            of its snapshots
//   load, save, restore, predict  as the controller's calls
#pragma once

#include "peddpc/detail/supervisor/supervisor.hpp"

namespace peddpc::detail {

template <class T, class Algorithm>
struct Engine {
  using OwnSizes = typename Algorithm::OwnSizes;

  constexpr Engine(Arena<T>& arena, const OwnSizes& given)
      : sizes(given), supervisor(arena, sizes), method(arena.next_part(), sizes, supervisor) {}
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine() = default;

  void configure(const BasicSettings<T>& settings) {
    supervisor.units().configure(settings);
    supervisor.set_limits(settings);
    method.configure(settings);
    supervisor.admit();
  }

  void retune(const BasicSettings<T>& settings) {
    supervisor.set_limits(settings);
    method.retune(settings);
    supervisor.admit();
  }

  StepReport<T> step(const T* applied_input, const T* measured) {
    StepReport<T> report;
    supervisor.read(applied_input, measured, method.expected(), report);
    for (int i = 0; i < sizes.outputs; ++i) {
      if (const T amount = supervisor.turns()[i]; amount != 0) method.turn(i, amount);
    }
    method.step(report);
    supervisor.conclude(report);
    return report;
  }

  void skip(const T* applied_input, int ticks) {
    const int before = supervisor.skipped();
    supervisor.skip(applied_input, ticks);
    method.skip(supervisor.skipped() - before);
  }

  OwnSizes sizes;
  Supervisor<T> supervisor;
  Algorithm method;
};

}  // namespace peddpc::detail
