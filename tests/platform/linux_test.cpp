#include "peddpc/linux.hpp"

#include <gmock/gmock.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <optional>

namespace peddpc {
namespace {

using namespace std::chrono_literals;

TEST(LinuxTicker, NeverWakesEarly) {
  LinuxTicker ticker(500us);
  const auto before = std::chrono::steady_clock::now();
  ticker.start();
  for (int tick = 0; tick <= 10; ++tick) {
    ASSERT_TRUE(ticker.wait_until(tick * ticker.period()));
    EXPECT_GE(std::chrono::steady_clock::now() - before, tick * 500us);
  }
}

TEST(LinuxTicker, ASignalStopsItAndTheOldHandlerComesBack) {
  for (const int signal : {SIGINT, SIGTERM}) {
    const auto original = std::signal(signal, SIG_IGN);
    {
      LinuxTicker ticker(1h);
      ticker.start();
      EXPECT_TRUE(ticker.wait_until(0h));
      std::raise(signal);
      EXPECT_FALSE(ticker.wait_until(1h));
    }
    EXPECT_EQ(std::signal(signal, original), SIG_IGN);
  }
}

TEST(LinuxTicker, EverySignalThatWouldEndTheProcessStopsIt) {
  for (const int signal : {SIGHUP, SIGQUIT, SIGPIPE}) {
    const auto original = std::signal(signal, SIG_DFL);
    {
      const LinuxTicker ticker(1h);
      std::raise(signal);
      EXPECT_FALSE(ticker.wait_until(0h));
    }
    EXPECT_EQ(std::signal(signal, original), SIG_DFL);
  }
}

TEST(LinuxTicker, GoesOnThroughAHangUpThatTheProgramIgnores) {
  const auto original = std::signal(SIGHUP, SIG_IGN);
  {
    const LinuxTicker ticker(1h);
    std::raise(SIGHUP);
    EXPECT_TRUE(ticker.wait_until(0h));
  }
  EXPECT_EQ(std::signal(SIGHUP, original), SIG_IGN);
}

TEST(LinuxTicker, KeepsItsHandlersWhenAnotherIsDestroyed) {
  const auto original = std::signal(SIGTERM, SIG_IGN);
  std::optional<LinuxTicker> first(1h);
  std::optional<LinuxTicker> second(1h);
  first.reset();
  std::raise(SIGTERM);
  EXPECT_FALSE(second->wait_until(0h));

  first.emplace(1h);
  EXPECT_TRUE(first->wait_until(0h));
  EXPECT_FALSE(second->wait_until(0h));
  second.reset();
  first.reset();
  EXPECT_EQ(std::signal(SIGTERM, original), SIG_IGN);
}

/// As a user with no privileges, and as much locked memory as is to be had. Exits with 0 if as much
/// again can then be mapped.
[[noreturn]] void map_after_locking() {
  constexpr uid_t kNobody = 65534;
  constexpr rlim_t kSize = 64 << 20;
  rlimit limit{kSize, kSize};
  if (setrlimit(RLIMIT_MEMLOCK, &limit) != 0) {
    getrlimit(RLIMIT_MEMLOCK, &limit);
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_MEMLOCK, &limit);
  }
  [[maybe_unused]] const int refused = setuid(kNobody);
  request_real_time(/*priority*/ 100);
  _exit(mmap(nullptr, kSize, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED ? 1 : 0);
}

TEST(RealTime, LeavesRoomForALaterThreadsStack) {
  EXPECT_EXIT(map_after_locking(), testing::ExitedWithCode(0), "");
}

TEST(RealTime, EachRefusalIsAWarning) {
  testing::internal::CaptureStderr();
  EXPECT_FALSE(request_real_time(/*priority*/ 100, /*cpu*/ 100000));
  munlockall();
  const std::string warnings = testing::internal::GetCapturedStderr();
  EXPECT_THAT(warnings, testing::HasSubstr("warning: running without SCHED_FIFO"));
  EXPECT_THAT(warnings, testing::HasSubstr("warning: running without CPU affinity"));
}

}  // namespace
}  // namespace peddpc
