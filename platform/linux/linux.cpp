#include "peddpc/linux.hpp"

#include <sched.h>
#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <ctime>

namespace peddpc {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

/// A signal handler can reach nothing but a global.
std::atomic<bool> stop_requested{false};
static_assert(std::atomic<bool>::is_always_lock_free);

nanoseconds monotonic_time() {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return std::chrono::seconds(time.tv_sec) + nanoseconds(time.tv_nsec);
}

bool granted(int result, const char* request, const char* remedy) {
  if (result == 0) return true;
  std::fprintf(stderr, "warning: running without %s (%s), so ticks may be late. %s\n", request,
               std::strerror(errno), remedy);
  return false;
}

int pin_to(int cpu) {
  cpu_set_t cpus;
  CPU_ZERO(&cpus);
  CPU_SET(cpu, &cpus);
  return sched_setaffinity(0, sizeof cpus, &cpus);
}

}  // namespace

bool request_real_time(int priority, int cpu) {
  sched_param scheduling{};
  scheduling.sched_priority = priority;
  const bool scheduled =
      granted(sched_setscheduler(0, SCHED_FIFO, &scheduling), "SCHED_FIFO",
              "It needs a priority of 1 to 99, and CAP_SYS_NICE or a high enough `ulimit -r`.");
  const bool locked = granted(mlockall(MCL_CURRENT | MCL_FUTURE), "locked memory",
                              "It needs CAP_IPC_LOCK or a high enough `ulimit -l`.");
  const bool pinned = cpu < 0 || granted(pin_to(cpu), "CPU affinity",
                                         "Choose a processor that this process may use.");
  return scheduled && locked && pinned;
}

LinuxTicker::LinuxTicker(nanoseconds period) : period_(std::max<nanoseconds>(period, 1us)) {
  stop_requested = false;
  struct sigaction action {};
  action.sa_handler = [](int) { stop_requested = true; };
  action.sa_flags = SA_RESTART;  // The plant's reads and writes carry on; the sleep never does.
  sigaction(SIGINT, &action, &old_interrupt_);
  sigaction(SIGTERM, &action, &old_terminate_);
}

LinuxTicker::~LinuxTicker() {
  sigaction(SIGINT, &old_interrupt_, nullptr);
  sigaction(SIGTERM, &old_terminate_, nullptr);
}

void LinuxTicker::start() {
  origin_ = monotonic_time();
}

nanoseconds LinuxTicker::now() const {
  return monotonic_time() - origin_;
}

bool LinuxTicker::wait_until(nanoseconds tick) const {
  // A signal that goes to another thread does not end the sleep, so a long one is cut into parts.
  constexpr nanoseconds kLongestSleep = 100ms;
  for (nanoseconds time = now(); time < tick && !stop_requested; time = now()) {
    const nanoseconds wake = origin_ + std::min(tick, time + kLongestSleep);
    timespec until{};
    until.tv_sec = wake / 1s;
    until.tv_nsec = (wake % 1s).count();
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, nullptr);
  }
  return !stop_requested;
}

}  // namespace peddpc
