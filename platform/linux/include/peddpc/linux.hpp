// The clock and tick of `run_loop` on Linux, and the requests that make a thread real-time.
#pragma once

#include <chrono>
#include <csignal>

#include "peddpc/loop.hpp"

namespace peddpc {

/// Asks for SCHED_FIFO at `priority` (1 to 99) for this thread, for all memory to be locked, and,
/// unless `cpu` is negative, for the thread to stay on that processor. Each refusal prints a
/// warning with its remedy on standard error. Returns true when everything was granted.
/// Under a finite `ulimit -l`, memory that is mapped later is not locked, so call it last.
bool request_real_time(int priority = 80, int cpu = -1);

/// Sleeps to absolute times on the monotonic clock, so the ticks do not drift. While any exists,
/// SIGINT and SIGTERM stop every loop instead of the process. So do SIGHUP, SIGQUIT and SIGPIPE,
/// unless the program ignores or handles them.
class LinuxTicker {
 public:
  /// A period below 1 µs is taken as 1 µs.
  explicit LinuxTicker(std::chrono::nanoseconds period);
  LinuxTicker(const LinuxTicker&) = delete;
  LinuxTicker& operator=(const LinuxTicker&) = delete;
  ~LinuxTicker();

  void start();
  [[nodiscard]] std::chrono::nanoseconds now() const;
  [[nodiscard]] std::chrono::nanoseconds period() const { return period_; }
  [[nodiscard]] bool wait_until(std::chrono::nanoseconds tick) const;

 private:
  std::chrono::nanoseconds period_;
  std::chrono::nanoseconds origin_{};
  unsigned stops_before_;
};

}  // namespace peddpc
