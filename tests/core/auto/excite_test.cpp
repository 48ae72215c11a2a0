// The inputs that the auto method makes while it has no model, each against a closed form.
#include <algorithm>
#include <cmath>
#include <vector>

#include "peddpc/detail/auto/excite/opening.hpp"
#include "peddpc/detail/auto/excite/prober.hpp"
#include "support/room.hpp"

namespace peddpc::test {
namespace {

/// The input is within ±1, and the output has no limit.
class AutoExcite : public Room<1, 1, 8> {
 protected:
  void SetUp() override {
    const double low = -1;
    inputs.set({1, 0, {&low, 1}, {ones.data(), 1}, {}, {}});
    const std::array far{-kInf, kInf};
    outputs.set({1, 0, {far.data(), 1}, {&far[1], 1}, {}, {}});
    BasicSettings<double> settings;
    settings.priming_min = {&low, 1};
    settings.priming_max = {ones.data(), 1};
    range.configure(settings);
    prober.seed(3);
    prober.restart();
    opening.restart();
    record.clear();
  }
  /// On a plant that never answers.
  std::vector<double> probes(double centre, int ticks) {
    std::vector<double> all(static_cast<std::size_t>(ticks));
    for (double& each : all) prober.probe(std::array{centre, 0.0}.data(), false, &each);
    return all;
  }
  /// The lengths of the opening's pushes and rests in turn, on an integrator.
  std::vector<int> rhythm(double gain, double setpoint, int ticks, int pulses = 4) {
    std::vector<int> lengths;
    const double centre = 0;
    for (int k = 0; k < ticks && opening.pulses() < pulses; ++k) {
      record.add(std::array{input, output}.data(), true);
      output += gain * input;
      const double error = setpoint - output;
      const double slope = 0;
      opening.aim(record, &error, &slope);
      opening.step(record, &error, &centre, ticks, &input);
      highest = std::max(highest, input);
      if (lengths.size() % 2 == (input == 0 ? 1 : 0)) lengths.push_back(0);
      ++lengths.back();
    }
    return lengths;
  }

  detail::Region<double> inputs{arena, 1, 0};
  detail::Region<double> outputs{arena, 1, 0};
  detail::PrimingRange<double> range{arena, 1, inputs};
  detail::Prober<double> prober{arena, sizes, ones.data(), range, outputs};
  detail::Opening<double> opening{bank, sizes, ones.data(), ones.data(), range, outputs};
  detail::Record<double> record{bank, sizes, ones.data()};
  double input = 0;
  double output = 0;
  double highest = 0;
};

TEST_F(AutoExcite, EachPairOfProbesLeavesAnIntegratorWhereItWas) {
  double level = 0;
  double last = 0;
  int pairs = 0;
  for (const double probe : probes(0.2, prober.patience() - 1)) {
    // A pulse of another size begins a pair.
    if (std::abs(std::abs(probe - 0.2) - last) > 1e-12) {
      EXPECT_NEAR(level, 0, 1e-12);
      ++pairs;
    }
    last = std::abs(probe - 0.2);
    level += probe - 0.2;
  }
  EXPECT_GT(pairs, 10);
}

TEST_F(AutoExcite, ProbesOnABoundKeepTheirSizeAndMoveInwards) {
  const std::vector<double> all = probes(1, 150);
  EXPECT_NEAR(*std::max_element(all.begin(), all.end()), 1, 1e-15);
  const double lowest = *std::min_element(all.begin(), all.end());
  EXPECT_LT(lowest, 1 - prober.size());
  EXPECT_GE(lowest, 1 - 2 * prober.size());
}

TEST_F(AutoExcite, UnansweredPushesGrowFourfoldInLengthAndRestAsLong) {
  EXPECT_EQ(rhythm(0, 1, 8160), (std::vector{48, 48, 192, 192, 768, 768, 3072, 3072}));
  EXPECT_EQ(highest, 1);
}

TEST_F(AutoExcite, APushEndsAfterTwoFifthsOfTheWay) {
  rhythm(0.02, 1, 8160, 1);
  EXPECT_NEAR(output, 0.4, 0.06);
}

}  // namespace
}  // namespace peddpc::test
