// Which factor a shape takes, and that the choice shows only in its memory and its speed.
#include <gtest/gtest.h>

#include "support/loop.hpp"

namespace peddpc::test {
namespace {

Dimensions fast(Dimensions d) {
  d.fast_factor = true;
  return d;
}

bool by_rows(const Dimensions& d) {
  return detail::WindowSizes(d).by_rows;
}

TEST(FactorChoice, IsTheSmallerUnlessTheFasterIsAskedForOrCostsLittle) {
  const auto paper = [](int window) { return Dimensions{2, 2, 4, 75, window}; };
  EXPECT_FALSE(by_rows(fast(paper(300))));
  EXPECT_FALSE(by_rows(paper(400)));
  EXPECT_TRUE(by_rows(fast(paper(400))));
  EXPECT_TRUE(by_rows(paper(500)));
  // The same proportions, but of a size that a microcontroller may have been chosen for.
  EXPECT_FALSE(by_rows({2, 2, 2, 30, 200}));
  EXPECT_TRUE(by_rows(Shape<2, 2, 2, 30, 200, FastFactor>::kDimensions));

  Dimensions automatic = fast(Auto<1, 1>::kDimensions);
  EXPECT_STREQ(check(automatic).field(), "fast_factor");
}

TEST(FactorChoice, NeedsNoMoreMemoryThanTheFirstRelease) {
  if (sizeof(void*) != 8) GTEST_SKIP() << "the sizes are those of a 64-bit machine";
  const auto bytes = DynamicController<>::memory_bytes;
  EXPECT_LE(bytes({1, 1, 3, 15, 60}), 44'128U);
  EXPECT_LE(bytes({2, 2, 3, 15, 100}), 119'616U);
  EXPECT_LE(bytes({2, 2, 4, 75, 300}), 1'040'288U);
  EXPECT_LE(bytes({2, 2, 4, 75, 400}), 1'415'392U);
  EXPECT_LE(bytes({2, 2, 4, 75, 700}), 2'253'856U);
}

TEST(FactorChoice, DoesNotKeepASnapshotFromMovingEitherWay) {
  const Dimensions small{2, 2, 2, 20, 140};
  ASSERT_NE(by_rows(small), by_rows(fast(small)));
  for (const bool fast_first : {false, true}) {
    Loop original(fast_first ? fast(small) : small);
    Loop restored(fast_first ? small : fast(small));
    original.noise = restored.noise = 0.002;
    original.run(2 * small.window);
    const auto bytes = original.snapshot();
    ASSERT_FALSE(restored.controller.restore(bytes.data(), bytes.size(), Recorded::just_now));
    restored.plant = original.plant;
    restored.random = original.random;
    restored.decision = original.decision;
    for (Loop* loop : {&original, &restored}) loop->aim(-0.95);
    int iterations = 0;
    for (int tick = 0; tick < 10; ++tick) {
      EXPECT_LT(distance(restored.tick().input, original.tick().input), 1e-6);
      EXPECT_EQ(restored.decision.status, Status::optimal);
      iterations += restored.decision.iterations;
    }
    EXPECT_GT(iterations, 0);
  }
}

}  // namespace
}  // namespace peddpc::test
