#include "hil/server.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "bytes.hpp"
#include "counting_meter.hpp"

namespace peddpc::hil {
namespace {

class HilServer : public testing::Test {
 protected:
  /// Without the word that it is working, whose count goes into `receipts`.
  ByteVector answer(const Frame& request) {
    ByteVector reply;
    for (const std::uint8_t byte : encoded(request)) {
      server.feed(byte, [&](std::uint8_t sent) { reply.push_back(sent); });
    }
    const ByteVector receipt = encoded({Kind::working, request.sequence, {}});
    if (std::search(reply.begin(), reply.end(), receipt.begin(), receipt.end()) == reply.begin() &&
        !reply.empty()) {
      reply.erase(reply.begin(), reply.begin() + static_cast<int>(receipt.size()));
      ++receipts;
    }
    return reply;
  }

  /// Uses this sequence number and the next.
  void start(std::uint32_t sequence) {
    ASSERT_EQ(answer({Kind::hello, sequence, in_double}),
              encoded({Kind::done, sequence, packed(Target{50'000, 1'000'000})}));
    ASSERT_EQ(answer({Kind::configure, sequence + 1, configuration}),
              encoded({Kind::done, sequence + 1, packed(Error(), Cost())}));
    CountingMeter::calls = receipts = 0;
  }

  static ByteVector small_configuration() {
    const std::vector<double> min{-1};
    const std::vector<double> max{1};
    BasicSettings<double> settings;
    settings.input_min = min;
    settings.input_max = max;
    return packed(Dimensions{1, 1, 1, 3, 12}, settings);
  }

  int receipts = 0;
  const ByteVector in_double{sizeof(double)};
  const ByteVector configuration = small_configuration();
  const ByteVector sample = packed(std::vector<double>{0.5}, std::vector<double>{0.25});
  std::vector<std::byte> pool = std::vector<std::byte>(50'000);
  Server<CountingMeter> server{pool};
};

TEST_F(HilServer, AnswersARepeatFromMemoryEvenAsTheSequenceWraps) {
  start(0xFFFFFFFE);
  const ByteVector first = answer({Kind::step, 0, sample});
  EXPECT_FALSE(first.empty());
  EXPECT_EQ(answer({Kind::step, 0, sample}), first);
  EXPECT_EQ(CountingMeter::calls, 1);
  EXPECT_EQ(receipts, 1);
}

TEST_F(HilServer, IgnoresStaleEarlyAndEchoedFrames) {
  start(10);
  EXPECT_TRUE(answer({Kind::hello, 10, in_double}).empty());
  EXPECT_TRUE(answer({Kind::step, 10, sample}).empty());
  EXPECT_TRUE(answer({Kind::step, 13, sample}).empty());
  EXPECT_TRUE(answer({Kind::done, 12, {}}).empty());
  EXPECT_EQ(CountingMeter::calls, 0);
  EXPECT_FALSE(answer({Kind::step, 12, sample}).empty());
}

TEST_F(HilServer, ANewHostStartsAfresh) {
  start(10);
  const ByteVector first = answer({Kind::step, 12, sample});
  start(500);
  start(10);
  EXPECT_EQ(answer({Kind::step, 12, sample}), first);
}

TEST_F(HilServer, SaysWhatIsWrongWithAnIntactRequest) {
  EXPECT_EQ(answer({Kind::step, 1, sample}), encoded({Kind::no_session, 1, {}}));
  EXPECT_EQ(answer({Kind::hello, 1, in_double, kVersion + 1}),
            encoded({Kind::other_version, 1, {}}));
  EXPECT_EQ(answer({Kind::hello, 1, ByteVector{2}}), encoded({Kind::malformed, 1, {}}));
  start(1);
  EXPECT_EQ(answer({Kind::step, 3, configuration}), encoded({Kind::malformed, 3, {}}));
  EXPECT_EQ(answer({static_cast<Kind>(0x7F), 4, {}}), encoded({Kind::malformed, 4, {}}));
  EXPECT_EQ(CountingMeter::calls, 0);
}

TEST_F(HilServer, AnswersEveryMutatedRequest) {
  start(0);
  std::mt19937 random(1);
  for (std::uint32_t sequence = 2; sequence < 2000; ++sequence) {
    const bool configure = sequence % 50 < 10;
    ByteVector payload = configure ? configuration : sample;
    payload[random() % payload.size()] = static_cast<std::uint8_t>(random());
    ASSERT_FALSE(answer({configure ? Kind::configure : Kind::step, sequence, payload}).empty());
  }
  EXPECT_GT(CountingMeter::calls, 1000);
}

}  // namespace
}  // namespace peddpc::hil
