// A user's model: its fit against closed forms, and a start from any numbers at all.
#include <array>
#include <cmath>

#include "peddpc/controller.hpp"
#include "peddpc/detail/auto/describe/curve.hpp"
#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

/// `response(t)` is sampled, and averaged over each stride.
template <class Response>
BasicModel<double> fit_to(int stride, const Response& response) {
  std::array<double, 125> means{};
  std::array<double, 125> work{};
  for (int k = 0; k < 125 * stride; ++k) means.at(k / stride) += response(k) / stride;
  const auto size = detail::size_of_response<double>(means);
  return detail::model_of_response<double>(means, size, stride, 24, work.data());
}

TEST(AutoCurve, FindsTheTimesOfTwoLagsToAThirdOfAStride) {
  for (const int stride : {1, 3, 10}) {
    const auto model = fit_to(stride, [](double sample) {
      const double t = std::max(sample - 13.4, 0.0);
      return -3 * (1 - (90 * std::exp(-t / 90) - 12 * std::exp(-t / 12)) / 78);
    });
    EXPECT_EQ(model.fit, Fit::lags);
    EXPECT_NEAR(model.gain, -3, 0.05);
    EXPECT_NEAR(model.lag, 90, 2);
    EXPECT_NEAR(model.second_lag, 12, 0.5 + stride / 3.0);
    EXPECT_NEAR(model.dead_time, 13.4, 0.5 + stride / 3.0);
    EXPECT_NEAR(model.second_lag + model.dead_time, 25.4, 1);
  }
}

TEST(AutoCurve, NamesWhatLagsDoNotDescribe) {
  EXPECT_EQ(fit_to(2, [](double t) { return t / 7; }).fit, Fit::integrator);
  EXPECT_NEAR(fit_to(2, [](double t) { return t / 7; }).slope, 1.0 / 7, 2e-3);
  EXPECT_EQ(fit_to(1, [](double t) { return t * t; }).fit, Fit::unstable);
  EXPECT_EQ(fit_to(1, [](double t) { return std::expm1(t / 150); }).fit, Fit::unstable);
  EXPECT_EQ(fit_to(1, [](double) { return 0.0; }).fit, Fit::lags);
  const auto swing = [](double t) { return 1 - std::exp(-t / 15) * std::cos(t / 3); };
  EXPECT_EQ(fit_to(1, swing).fit, Fit::resonant);
  const auto damped = [](double t) {  // A damping ratio of 0.3.
    return 1 - std::exp(-0.075 * t) * (std::cos(0.2385 * t) + 0.3145 * std::sin(0.2385 * t));
  };
  EXPECT_EQ(fit_to(1, damped).fit, Fit::resonant);
  const auto inverse = [](double t) { return 1 - std::exp(-t / 5) * (1 + t / 2); };
  EXPECT_EQ(fit_to(1, inverse).fit, Fit::poor);
}

TEST(AutoModel, AStaticControllerControlsAtOnceAndAMeasuredDisturbanceLeavesTheMargins) {
  static Controller<Auto<1, 1>, float> plain;
  static Controller<Auto<1, 1, Disturbances<1>>, float> measuring;
  const auto start = [](auto& controller) {
    typename std::decay_t<decltype(controller)>::Settings settings;
    settings.input_min << 0;
    settings.input_max << 100;
    settings.output_scale << 30;
    EXPECT_EQ(controller.model().fit, Fit::unknown);
    EXPECT_FALSE(controller.configure(settings) || controller.start_from({0.8F, 200, 0, 20}));
    EXPECT_EQ(controller.model(1, 0).fit, Fit::unknown);
    return controller.model();
  };
  const auto model = start(plain);
  const auto other = start(measuring);
  EXPECT_NEAR(model.lag, 200, 2);
  EXPECT_GT(model.gain_margin, 1.3);
  EXPECT_NEAR(other.gain_margin, model.gain_margin, 1e-3);
  EXPECT_NEAR(other.delay_margin, model.delay_margin, 1e-2);
  EXPECT_LT(sizeof model, 64U);

  using Vector = Eigen::Matrix<float, 1, 1>;
  ASSERT_FALSE(plain.set_setpoint(Vector(60)));
  const auto step = plain.step(Vector(0), Vector(20));
  EXPECT_EQ(step.status, Status::optimal);
  EXPECT_GT(step.input[0], 50);
}

TEST(AutoModel, AnyNumbersAreRefusedOrKeepTheInputWithinItsBounds) {
  int taken = 0;
  for (int seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const auto any = [&](double low, double high) {
      return random.uniform(0, 1) < 0.1 ? 0 : std::pow(10, random.uniform(low, high));
    };
    const int inputs = 1 + seed % 3;
    const int outputs = 1 + seed % 2;
    Loop loop(auto_dimensions(inputs, outputs, 1 + seed % 7), auto_tuning(), seed);
    loop.run(seed % 5 * 20);
    std::vector<BasicModel<double>> paths(inputs * outputs);
    for (auto& path : paths)
      path = {any(-9, 6) * random.uniform(-1, 1), any(-4, 10), any(-4, 6), any(-2, 4), any(-9, 2)};
    if (loop.controller.start_from({paths.data(), inputs * outputs})) continue;
    ++taken;
    for (int k = 0; k < 60; ++k) {
      loop.run(1);
      ASSERT_LE(loop.decision.input.cwiseAbs().maxCoeff(), 1) << seed;
    }
    BasicModel<double> model;
    ASSERT_FALSE(loop.controller.model(outputs - 1, inputs - 1, model));
    EXPECT_EQ(std::isfinite(model.lag), model.fit != Fit::unknown && model.fit < Fit::resonant)
        << seed;
  }
  EXPECT_GT(taken, 75);
}

/// A wrong sign makes the answer to the test's step look wild. Its stand-in shows the error
/// growing, and the reading that follows must take that back.
TEST(AutoModel, AQuickPlantsAnswerToATestIsNotHiddenByAStandIn) {
  Tuning tuning = auto_tuning();
  tuning.input_min = number(0);
  tuning.output_scale = number(0.3);
  SingleLoop loop(single_loop(MatrixXd::Zero(1, 1), values({1})), 0.001, tuning);
  ASSERT_FALSE(loop.controller.start_from({-1, 0.3, 0, 0}));
  loop.want(0.5);
  loop.run(600);
  EXPECT_NEAR(loop.decision.input[0], 0.5, 0.02);
}

}  // namespace
}  // namespace peddpc::test
