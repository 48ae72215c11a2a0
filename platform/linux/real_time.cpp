// The requests that make a thread real-time.
#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "peddpc/linux.hpp"

namespace peddpc {
namespace {

/// `error` is an errno value, or 0.
bool granted(int error, const char* request, const char* remedy) {
  if (error == 0) return true;
  std::fprintf(stderr, "warning: running without %s (%s), so ticks may be late. %s\n", request,
               std::strerror(error), remedy);
  return false;
}

/// CAP_IPC_LOCK lifts the limit too. A locked mapping beyond it, with no pages behind it, shows
/// that.
bool may_lock_any_amount() {
  rlimit limit{};
  if (getrlimit(RLIMIT_MEMLOCK, &limit) != 0) return false;
  if (limit.rlim_cur == RLIM_INFINITY) return true;
  const auto size = static_cast<std::size_t>(limit.rlim_cur) + 1;
  void* trial = mmap(nullptr, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_LOCKED, -1, 0);
  if (trial == MAP_FAILED) return false;
  munmap(trial, size);
  return true;
}

/// With MCL_FUTURE, a mapping that passes the limit fails, and one thread's stack is enough.
int lock_memory() {
  return mlockall(may_lock_any_amount() ? MCL_CURRENT | MCL_FUTURE : MCL_CURRENT) == 0 ? 0 : errno;
}

int pin_to(int cpu) {
  cpu_set_t cpus;
  CPU_ZERO(&cpus);
  CPU_SET(cpu, &cpus);
  return sched_setaffinity(0, sizeof cpus, &cpus) == 0 ? 0 : errno;
}

}  // namespace

bool request_real_time(int priority, int cpu) {
  sched_param scheduling{};
  scheduling.sched_priority = priority;
  // Not sched_setscheduler, which always fails with musl.
  const bool scheduled =
      granted(pthread_setschedparam(pthread_self(), SCHED_FIFO, &scheduling), "SCHED_FIFO",
              "It needs a priority of 1 to 99, and CAP_SYS_NICE or a high enough `ulimit -r`.");
  const bool locked = granted(lock_memory(), "locked memory",
                              "It needs CAP_IPC_LOCK or a high enough `ulimit -l`.");
  const bool pinned = cpu < 0 || granted(pin_to(cpu), "CPU affinity",
                                         "Choose a processor that this process may use.");
  return scheduled && locked && pinned;
}

}  // namespace peddpc
