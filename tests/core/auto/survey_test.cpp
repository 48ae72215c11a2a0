// The parts of the auto method that find a process model, each against a closed form.
#include "peddpc/detail/auto/estimate/survey.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "peddpc/detail/auto/estimate/prior.hpp"
#include "support/process.hpp"

namespace peddpc::test {
namespace {

/// One input and one output, both with a scale of 1.
class AutoSurvey : public testing::Test {
 protected:
  /// Gives it samples of one input, and searches after each.
  void feed(Process& process, double input, int samples) {
    for (int k = 0; k < samples; ++k) {
      add(input, process.apply(input) + random.uniform(-0.002, 0.002));
      survey.search(8);
      if (survey.finding() == detail::Finding::none) continue;
      last = survey.finding();
      survey.take_finding();
    }
  }
  detail::Quality add(double input, double output) {
    const std::array sample{input, output};
    return survey.add(sample.data(), std::isfinite(output));
  }
  void SetUp() override { survey.clear(); }

  const detail::AutoSizes sizes{auto_dimensions(1, 1, 0)};
  const std::array<double, 2> ones{1, 1};
  alignas(detail::kAlignment) std::array<double, 1024> memory{};
  detail::Bank<double> bank{memory.data()};
  detail::Survey<double> survey{bank, bank, sizes, ones.data(), ones.data()};
  const detail::Record<double>& record = survey.record();
  detail::Finding last = detail::Finding::none;
  Random random{1};
};

TEST_F(AutoSurvey, TheRecordOfARampHoldsItsMeansAcrossGapsAndSpikes) {
  for (int k = 0; k < 1000; ++k) {
    const double output = k % 97 == 50 ? kNan : k % 89 == 40 ? 9 : 5 + 0.001 * k;
    const auto quality = add(3, output);
    EXPECT_EQ(quality == detail::Quality::replaced, output == 9) << k;
  }
  ASSERT_EQ(record.span(), 16);
  // A spike's place is taken by a neighbour, which is one step off.
  for (int i = 0; i < 62; ++i)
    EXPECT_NEAR(record.entries(1)[i], 0.001 * (16 * i + 7.5), 0.002 / 16) << i;
  EXPECT_NEAR(record.unscaled(1, record.mean(1, 200, 160)), 5 + 0.001 * 719.5, 1e-4);
  EXPECT_NEAR(record.range(1), 0.001 * 16 * 61, 1e-4);
  EXPECT_EQ(record.range(0), 0);
}

TEST_F(AutoSurvey, TheRecordTellsASlowSensorFromACoarseOne) {
  for (int k = 0; k < 200; ++k) add(0, 0.01 * std::floor(k / 5.0));
  EXPECT_EQ(record.refresh(), 1);
  survey.clear();
  for (int k = 0; k < 200; ++k) add(0, 1e-4 * std::pow(std::floor(k / 5.0), 2));
  EXPECT_EQ(record.refresh(), 5);
}

TEST_F(AutoSurvey, ALagOverABlockIsThatOverItsSamples) {
  for (const double time : {0.3, 20.0, 1e6}) {
    detail::Lag<double> lag(time, 13);
    lag.advance(1);
    EXPECT_NEAR(lag.state / -std::expm1(-13 * std::log1p(1 / time)), 1, 1e-9) << time;
  }
  detail::Lag<float> slow(1e6F, 13);
  EXPECT_NEAR(slow.rise / 13e-6F, 1, 1e-4);
}

TEST_F(AutoSurvey, FindsThePlantThatMadeAPulsesAnswer) {
  for (const double gain : {2.0, -0.7}) {
    survey.clear();
    Process process(gain, 200, 25, 40);
    process.inner = process.output = 0.3;  // It is not at rest.
    feed(process, 0, 1);
    feed(process, 0.5, 400);
    feed(process, 0, 600);
    ASSERT_EQ(last, detail::Finding::model);
    const auto model = survey.model(0);
    EXPECT_NEAR(model.gain(0) / gain, 1, 0.1);
    EXPECT_NEAR(model.lag(), 200, 30);
    EXPECT_NEAR(model.second_lag() + model.delay(0), 65, 10);
  }
}

TEST_F(AutoSurvey, FindsNothingInADriftThatIgnoresTheInput) {
  Process process(0, 200, 25, 0);
  process.load = 1;
  for (int pulse = 0; pulse < 6; ++pulse) feed(process, pulse % 2, 100);
  EXPECT_EQ(last, detail::Finding::none);
}

TEST_F(AutoSurvey, ThePredictorOfAModelHasItsGainAndItsDeadTime) {
  std::array<double, detail::ProcessModel<double>::size(1)> numbers{};
  const detail::ProcessModel<double> model(numbers.data(), 1);
  model.gain(0) = -1.5;
  model.lag() = 60;
  model.second_lag() = 8;
  model.delay(0) = 20;
  std::vector<double> coefficients(static_cast<std::size_t>(sizes.regressors));
  detail::write_coefficients(sizes, model, 0, /*stride*/ 4, 1.0, coefficients.data());

  // A lasting change is in each lag once, and in the tail 1 / (1 − decay) times.
  const auto sum = [&](int channel) {
    const double* past = coefficients.data() + sizes.past_of(channel);
    return std::accumulate(past, past + sizes.order,
                           past[sizes.order] / (1 - detail::kTailDecay<double>));
  };
  EXPECT_NEAR(sum(0) / (1 - sum(1)), -1.5, 1e-9);
  const double* of_input = coefficients.data() + sizes.past_of(0);
  EXPECT_EQ(coefficients.at(static_cast<std::size_t>(sizes.present_of(0))), 0);
  for (int lag = 1; lag <= 5; ++lag) EXPECT_EQ(of_input[lag - 1] != 0, lag == 5) << lag;
}

}  // namespace
}  // namespace peddpc::test
