// Bad arguments are refused with the field's name, and change nothing.
#include <gtest/gtest.h>

#include <functional>
#include <string>

#include "support/loop.hpp"

namespace peddpc::test {
namespace {

constexpr Dimensions kRefusing{2, 2, 2, 8, 50};

testing::AssertionResult refused(Error error, const std::string& field) {
  if (error && error.field() == field && std::string(error.message()).rfind(field + " ", 0) == 0) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "expected " << field << ", got '" << error.message() << "'";
}

/// A running loop, which after the test must go on as an undisturbed one does.
class Refusal : public testing::Test {
 protected:
  Refusal() { loop.run(70); }

  void TearDown() override {
    Loop twin(kRefusing);
    twin.run(70);
    EXPECT_EQ(loop.snapshot(), twin.snapshot());
    EXPECT_EQ(loop.run(60).input, twin.run(60).input);
  }

  Loop loop{kRefusing};
};

TEST_F(Refusal, OfDimensions) {
  const std::vector<std::pair<std::string, Dimensions>> cases = {
      {"inputs", {0, 2, 2, 8, 50}},
      {"outputs", {2, 17, 2, 8, 50}},
      {"order", {2, 2, 0, 8, 50}},
      {"horizon", {2, 2, 8, 8, 500}},
      {"horizon", {2, 2, 2, 2000, 9000}},
      {"horizon", {2, 2, 2, 2'000'000'000, 50}},
      {"window", {2, 2, 2, 8, 34}},
      {"window", {2, 2, 2, 8, 35, Form::incremental}},
      {"window", {2, 2, 2, 8, 100'001}},
      {"form", {2, 2, 2, 8, 50, static_cast<Form>(3)}},
      {"disturbances", {2, 2, 2, 8, 50, Form::absolute, Terminal::none, 15}}};
  std::vector<std::byte> memory(DynamicController<>::memory_bytes(kRefusing));
  for (const auto& [field, d] : cases) {
    EXPECT_TRUE(refused(
        loop.controller.configure(d, view(loop.tuning), memory.data(), memory.size()), field));
    EXPECT_EQ(DynamicController<>::memory_bytes(d), 0U);
  }
  EXPECT_FALSE(check({2, 2, 2, 8, 35}));
  EXPECT_TRUE(refused(
      loop.controller.configure(kRefusing, view(loop.tuning), memory.data(), memory.size() - 1),
      "memory"));
  EXPECT_TRUE(refused(
      loop.controller.configure(kRefusing, view(loop.tuning), nullptr, memory.size()), "memory"));
}

TEST_F(Refusal, OfSettings) {
  const std::vector<std::pair<std::string, std::function<void(Tuning&)>>> cases = {
      {"lambda_alpha", [](Tuning& t) { t.lambda_alpha = 0; }},
      {"lambda_sigma", [](Tuning& t) { t.lambda_sigma = -1; }},
      {"lambda_sigma", [](Tuning& t) { t.lambda_sigma = kInf; }},
      {"terminal_weight", [](Tuning& t) { t.terminal_weight = kNan; }},
      {"epsilon", [](Tuning& t) { t.epsilon = 1.01; }},
      {"epsilon", [](Tuning& t) { t.epsilon = -0.1; }},
      {"epsilon", [](Tuning& t) { t.input_scale = number(30); }},
      {"excitation_level", [](Tuning& t) { t.excitation_level = 0; }},
      {"iteration_limit", [](Tuning& t) { t.iteration_limit = -1; }},
      {"output_weight",
       [](Tuning& t) {
         t.output_weight = MatrixXd{{1, 2}, {2, 1}};
       }},
      {"output_weight",
       [](Tuning& t) {
         t.output_weight = MatrixXd{{1, 0.1}, {0, 1}};
       }},
      {"input_weight",
       [](Tuning& t) {
         t.input_weight = values({1, 1, 1});
       }},
      {"move_weight", [](Tuning& t) { t.move_weight = number(1); }},
      {"input_min",
       [](Tuning& t) {
         t.input_min = values({0, kNan});
       }},
      {"input_min", [](Tuning& t) { t.input_min = number(1); }},
      {"input_rate_max", [](Tuning& t) { t.input_rate_max = number(1); }},
      {"output_max",
       [](Tuning& t) {
         t.output_max = values({kInf, 5});
       }},
      {"output_margin", [](Tuning& t) { t.output_margin = number(-1); }},
      {"priming_max", [](Tuning& t) { t.input_max = number(kInf); }},
      {"priming_min", [](Tuning& t) { t.priming_min = number(2); }},
      {"output_scale", [](Tuning& t) { t.output_scale = number(0); }},
      {"sensor_min", [](Tuning& t) { t.sensor_min = t.sensor_max = number(1); }}};
  std::vector<std::byte> memory(DynamicController<>::memory_bytes(kRefusing));
  for (const auto& [field, spoil] : cases) {
    Tuning tuning = loop.tuning;
    spoil(tuning);
    EXPECT_TRUE(refused(
        loop.controller.configure(kRefusing, view(tuning), memory.data(), memory.size()), field));
    EXPECT_TRUE(refused(loop.controller.retune(view(tuning)), field));
  }
}

TEST_F(Refusal, OfARetuneThatWouldStrandTheWindowOrTheSetpoint) {
  Tuning tuning = loop.tuning;
  tuning.output_offset = number(1);
  EXPECT_TRUE(refused(loop.controller.retune(view(tuning)), "settings"));
  tuning = loop.tuning;
  tuning.input_max = number(0.2);
  EXPECT_TRUE(refused(loop.controller.retune(view(tuning)), "input_setpoint"));
}

TEST_F(Refusal, OfSetpointsAndBounds) {
  DynamicController<>& c = loop.controller;
  const VectorXd zero = values({0, 0});
  EXPECT_TRUE(refused(c.set_setpoint(values({0, 1.1}), zero), "input_setpoint"));
  EXPECT_TRUE(refused(c.set_setpoint({}, zero), "input_setpoint"));
  EXPECT_TRUE(refused(c.set_setpoint(zero, values({0, kNan})), "output_setpoint"));
  EXPECT_TRUE(refused(c.set_setpoint(zero, values({0})), "output_setpoint"));
  EXPECT_TRUE(refused(c.set_reference(zero, MatrixXd(MatrixXd::Zero(2, 9))), "reference"));
  EXPECT_TRUE(refused(c.set_input_bounds(values({-1}), values({0.2})), "input_setpoint"));
  EXPECT_TRUE(refused(c.set_input_bounds(values({0.26}), values({0.34})), "epsilon"));
  EXPECT_TRUE(refused(c.set_output_bounds(values({-5}), values({5})), "output_min"));
  EXPECT_EQ(c.step(zero, values({0})).status, Status::wrong_size);
  MatrixXd plan(2, 7);
  EXPECT_TRUE(refused(c.predict(plan, plan), "inputs"));
}

TEST_F(Refusal, OfRecordings) {
  MatrixXd inputs = loop.random.matrix(2, 50);
  MatrixXd outputs = loop.random.matrix(2, 50);
  EXPECT_TRUE(refused(loop.controller.load(inputs.leftCols(49), outputs.leftCols(49)), "inputs"));
  EXPECT_TRUE(refused(loop.controller.load(inputs, outputs.leftCols(49)), "measured"));
  inputs.row(1) = 0.5 * inputs.row(0);
  const Error dull = loop.controller.load(inputs, outputs);
  EXPECT_TRUE(refused(dull, "inputs"));
  EXPECT_NE(std::string(dull.message()).find("exciting"), std::string::npos);
  outputs(0, 20) = kInf;
  EXPECT_TRUE(refused(loop.controller.load(inputs, outputs), "measured"));
}

TEST_F(Refusal, OfDamagedOrForeignSnapshots) {
  Loop other(kRefusing);
  other.run(99);
  const std::vector<std::uint8_t> good = other.snapshot(Snapshot::compact);
  for (std::size_t i = 0; i < good.size(); i += i < 100 ? 1 : 37) {
    std::vector<std::uint8_t> damaged = good;
    damaged[i] ^= 0x10U;
    ASSERT_TRUE(refused(loop.controller.restore(damaged.data(), damaged.size()), "snapshot")) << i;
    ASSERT_TRUE(refused(loop.controller.restore(good.data(), i), "snapshot")) << i;
  }
  Tuning scaled = loop.tuning;
  scaled.output_scale = number(2);
  for (const auto& foreign :
       {Loop({2, 2, 2, 8, 51}).snapshot(), Loop({2, 2, 2, 8, 49}).snapshot(Snapshot::compact),
        Loop({2, 2, 2, 8, 50, Form::incremental}).snapshot(), Loop(kRefusing, scaled).snapshot()}) {
    EXPECT_TRUE(refused(loop.controller.restore(foreign.data(), foreign.size()), "snapshot"));
  }
  std::vector<std::uint8_t> room = good;
  EXPECT_TRUE(refused(loop.controller.save(room.data(), room.size()), "snapshot"));
  EXPECT_EQ(room, good);
}

TEST(Unconfigured, RefusesEveryCall) {
  DynamicController<> controller;
  const VectorXd one = values({1});
  EXPECT_EQ(controller.step(one, one).status, Status::not_configured);
  EXPECT_TRUE(refused(controller.set_setpoint(one, one), "controller"));
  EXPECT_TRUE(refused(controller.set_manual(true), "controller"));
  EXPECT_TRUE(refused(controller.load(one, one), "controller"));
  EXPECT_TRUE(refused(controller.restore(one.data(), 8), "controller"));
}

}  // namespace
}  // namespace peddpc::test
