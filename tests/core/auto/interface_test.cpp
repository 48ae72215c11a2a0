// The auto method's static shape, its refusals and its snapshots.
#include <gtest/gtest.h>

#include <fstream>
#include <functional>
#include <iterator>

#include "peddpc/controller.hpp"
#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

TEST(AutoInterface, TheStaticShapeAndUnsetSpansHaveTheSameDefaults) {
  using Heater = Controller<Auto<1, 1>>;
  static Heater fixed;
  Heater::Settings settings;
  settings.input_min << -1;
  settings.input_max << 3;
  ASSERT_FALSE(fixed.configure(settings));
  ASSERT_FALSE(fixed.set_setpoint(Heater::Output(0.4)));

  Dimensions d{1, 1};
  d.method = Method::automatic;
  DynamicController<> spans;
  DynamicController<>::Settings unset;
  unset.input_min = settings.input_min;
  unset.input_max = settings.input_max;
  std::vector<std::byte> memory(DynamicController<>::memory_bytes(d));
  ASSERT_FALSE(spans.configure(d, unset, memory.data(), memory.size()));
  ASSERT_FALSE(spans.set_setpoint(values({0.4})));

  Tuning spelt_out = auto_tuning();
  spelt_out.input_max = number(3);
  spelt_out.input_scale = number(2);
  spelt_out.move_weight = number(0.1);
  SingleLoop loop(two_lags(), 0.002, spelt_out, 1, auto_dimensions(1, 1, 24, 12));
  loop.want(0.4);
  for (int k = 0; k < 300; ++k) {
    loop.tick();
    ASSERT_EQ(fixed.step(loop.inputs(1), loop.measured(1)).input[0], loop.decision.input[0]);
    ASSERT_EQ(spans.step(loop.inputs(1), loop.measured(1)).input[0], loop.decision.input[0]);
  }
  EXPECT_EQ(loop.decision.status, Status::optimal);
  EXPECT_FALSE(spans.retune(unset));
}

// Which settings these are is the manual's word, through `belongs_to`, and not the validation's.
TEST(AutoInterface, EachMethodRefusesTheOthersSettingsByName) {
  SingleLoop automatic;
  Loop window({1, 1, 2, 5, 24});
  int refused = 0;
  for (Loop* loop : {static_cast<Loop*>(&automatic), &window}) {
    Tuning changed = loop->tuning;
    detail::for_each_setting(
        [&](const char* name, auto& field) {
          if (detail::belongs_to(loop->dimensions.method, name)) return;
          using Field = std::decay_t<decltype(field)>;
          const Field before = field;
          if constexpr (std::is_class_v<Field>) {
            field = number(0.5);
          } else {
            field =
                static_cast<Field>(static_cast<int>(field) + (std::is_integral_v<Field> ? 2 : 1));
          }
          const Error error = loop->controller.retune(view(changed));
          EXPECT_STREQ(error.field(), name);
          EXPECT_NE(std::string(error.message()).find(" method"), std::string::npos) << name;
          ++refused;
          field = before;
        },
        changed);
  }
  EXPECT_EQ(refused, 15);
}

TEST(AutoInterface, BadSettingsAndDimensionsChangeNothing) {
  SingleLoop loop;
  loop.run(200);
  const auto before = loop.snapshot();
  const std::vector<std::pair<const char*, std::function<void(Tuning&)>>> cases = {
      {"move_weight", [](Tuning& t) { t.move_weight = number(0); }},
      {"output_weight", [](Tuning& t) { t.output_weight = number(0); }},
      {"input_scale", [](Tuning& t) { t.input_max = number(kInf); }},
      {"input_scale", [](Tuning& t) { t.input_scale = number(-1); }},
      {"start_input", [](Tuning& t) { t.start_input = number(2); }},
      {"start_input", [](Tuning& t) { t.start_input = number(kNan); }},
      {"stride", [](Tuning& t) { t.stride = -1; }},
      {"priming_min", [](Tuning& t) { t.priming_min = number(1); }},
      {"stride", [](Tuning& t) { t.stride = 2; }},
      {"settings", [](Tuning& t) { t.output_scale = number(2); }},
      {"input_rate_max", [](Tuning& t) { t.input_rate_max = number(1); }}};
  for (const auto& [field, change] : cases) {
    Tuning tuning = loop.tuning;
    change(tuning);
    EXPECT_STREQ(loop.controller.retune(view(tuning)).field(), field);
  }
  EXPECT_EQ(loop.snapshot(), before);

  const auto refusal = [](const std::function<void(Dimensions&)>& change) {
    Dimensions d = auto_dimensions(1, 1, 0);
    change(d);
    return check(d).field();
  };
  EXPECT_STREQ(refusal([](Dimensions& d) { d.window = 100; }), "window");
  EXPECT_STREQ(refusal([](Dimensions& d) { d.form = Form::affine; }), "form");
  EXPECT_STREQ(refusal([](Dimensions& d) { d.terminal = Terminal::none; }), "terminal");
  EXPECT_STREQ(refusal([](Dimensions& d) { d.order = 1023; }), "order");
  EXPECT_STREQ(refusal([](Dimensions& d) { d.horizon = -1; }), "horizon");
  EXPECT_STREQ(refusal([](Dimensions& d) { d.method = static_cast<Method>(2); }), "method");
}

TEST(AutoSnapshots, ServeOtherBoundsAndWeightsButNotAnotherShapeOrMethod) {
  SingleLoop original;
  original.run(400);
  for (const Snapshot kind : {Snapshot::exact, Snapshot::compact}) {
    const auto bytes = original.snapshot(kind);
    Tuning tuning = auto_tuning();
    tuning.input_max = number(0.8);
    tuning.move_weight = number(0.3);
    SingleLoop other(two_lags(), 0.002, tuning);
    ASSERT_FALSE(other.controller.restore(bytes.data(), bytes.size()));
    other.want(0.5);
    EXPECT_EQ(other.tick().status, Status::optimal);
    other.run(60);
    EXPECT_LT(other.error_over(20), 0.01);

    const auto refusal = [&](Loop&& loop) {
      return std::string(loop.controller.restore(bytes.data(), bytes.size()).message());
    };
    EXPECT_NE(refusal(Loop({1, 1, 2, 5, 24})).find("other method"), std::string::npos);
    EXPECT_NE(refusal(Loop(auto_dimensions(1, 1, 8), tuning)).find("shape"), std::string::npos);
    tuning.input_scale = number(3);
    EXPECT_NE(refusal(SingleLoop(two_lags(), 0, tuning)).find("scales"), std::string::npos);
  }
}

/// Written by release 0.2.0 after 200 ticks of this loop. Every later release must read them.
TEST(AutoSnapshots, OfVersion2SpareARebootItsProbes) {
  for (const char* name : {"compact", "exact"}) {
    const std::string path =
        std::string(PEDDPC_SOURCE_DIR "/tests/core/snapshot/v2_auto_") + name + ".bin";
    SingleLoop loop(two_lags(), 0.002, auto_tuning(), 1, auto_dimensions(1, 1, 4));
    std::ifstream file(path, std::ios::binary);
    const std::vector<char> bytes(std::istreambuf_iterator<char>(file), {});
    ASSERT_FALSE(loop.controller.restore(bytes.data(), bytes.size()));
    loop.want(0.5);
    EXPECT_EQ(loop.tick().status, Status::optimal);
    loop.run(60);
    EXPECT_LT(loop.error_over(20), 0.01);
  }
}

}  // namespace
}  // namespace peddpc::test
