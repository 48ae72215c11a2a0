#include "peddpc/linux.hpp"

#include <gmock/gmock.h>
#include <sys/mman.h>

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
