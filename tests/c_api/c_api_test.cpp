// The C API against the C++ API, and its own checks. `.ci/run package` calls it from real C.
#include <gtest/gtest.h>
#include <peddpc.h>

#include <array>
#include <cmath>
#include <cstring>
#include <peddpc/dynamic_controller.hpp>
#include <string>
#include <vector>

#include "tanks.h"

namespace peddpc {
namespace {

using Numbers = std::vector<double>;

bool same_bits(const void* a, const void* b, std::size_t bytes) {
  return std::memcmp(a, b, bytes) == 0;
}

/// The same controller twice, once behind each API, on the four tanks.
class CApi : public testing::Test {
 protected:
  void SetUp() override { start({2, 2, 4, 12, 70}); }

  void start(const Dimensions& d) {
    ASSERT_EQ(peddpc_dimensions_init(&dimensions, sizeof dimensions), PEDDPC_OK);
    ASSERT_EQ(peddpc_settings_init(&settings, sizeof settings), PEDDPC_OK);
    ASSERT_EQ(peddpc_report_init(&report, sizeof report), PEDDPC_OK);
    dimensions.inputs = dimensions.outputs = 2;
    dimensions.order = d.order;
    dimensions.horizon = d.horizon;
    dimensions.window = d.window;
    dimensions.output_bounds = d.output_bounds ? 7 : 0;
    const auto both = [](peddpc_array& array, Span<const double>& span, const double& value) {
      array = {&value, 1};
      span = Span<const double>(&value, 1);
    };
    static constexpr std::array kValues{50.0, 1e-5, -1.0, 1.5, 0.0, 1.0};
    both(settings.output_weight, cpp_settings.output_weight, kValues[0]);
    both(settings.input_weight, cpp_settings.input_weight, kValues[1]);
    both(settings.input_min, cpp_settings.input_min, kValues[2]);
    both(settings.input_max, cpp_settings.input_max, kValues[3]);
    both(settings.priming_min, cpp_settings.priming_min, kValues[4]);
    both(settings.priming_max, cpp_settings.priming_max, kValues[5]);
    settings.epsilon = cpp_settings.epsilon = 0.0698;

    bytes = peddpc_memory_bytes(&dimensions);
    memory.resize(bytes / sizeof(double) + 2);
    cpp_memory.resize(DynamicController<>::memory_bytes(d));
    ASSERT_EQ(configure(), PEDDPC_OK) << message;
    ASSERT_FALSE(cpp.configure(d, cpp_settings, cpp_memory.data(), cpp_memory.size()));
    ASSERT_EQ(peddpc_set_setpoint(c, rest.data(), 2, wanted.data(), 2, &message), PEDDPC_OK);
    ASSERT_FALSE(cpp.set_setpoint(rest, wanted));
    ASSERT_EQ(peddpc_input(c, pumps.data(), 2, &message), PEDDPC_OK);
    ASSERT_EQ(pumps, Numbers(cpp.input().begin(), cpp.input().end()));
  }

  int configure() {
    return peddpc_configure(&c, &dimensions, &settings, memory.data(), bytes, &message);
  }

  /// Steps both, and expects the same bits from them.
  void run(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) {
      const std::array measured{levels[0], levels[1]};
      inputs_log.insert(inputs_log.end(), pumps.begin(), pumps.end());
      outputs_log.insert(outputs_log.end(), measured.begin(), measured.end());
      tanks_advance(levels.data(), pumps.data());
      const auto step = cpp.step(pumps, measured);
      ASSERT_EQ(peddpc_step(c, pumps.data(), 2, measured.data(), 2, &report, &message), PEDDPC_OK);
      ASSERT_TRUE(same_bits(pumps.data(), step.input.data(), 2 * sizeof(double))) << tick;
      ASSERT_TRUE(same_bits(report.plane_normal, step.plane_normal.data(), 2 * sizeof(double)));
      detail::for_each_report_field(
          [](const char* name, auto a, auto b) {
            EXPECT_EQ(a, static_cast<decltype(a)>(b)) << name;
          },
          report, step);
    }
  }

  void expect_error(int actual, int code, const std::string& field) const {
    EXPECT_EQ(actual, code) << message;
    EXPECT_EQ(std::string(message).rfind(field + " ", 0), 0) << message << ", not " << field;
  }

  [[nodiscard]] double* misaligned() {
    return reinterpret_cast<double*>(reinterpret_cast<char*>(memory.data()) + 1);
  }

  peddpc_dimensions dimensions{};
  peddpc_settings settings{};
  peddpc_report report{};
  peddpc_controller* c = nullptr;
  const char* message = nullptr;
  Numbers memory;
  std::size_t bytes = 0;

  DynamicController<> cpp;
  DynamicController<>::Settings cpp_settings;
  std::vector<std::byte> cpp_memory;

  Numbers rest{1.04, 0.99}, wanted{0.65, 0.77}, pumps{0, 0}, levels{0.4, 0.4, 0, 0};
  Numbers inputs_log, outputs_log;
};

using SlowCApi = CApi;

TEST_F(SlowCApi, GivesTheSameBitsOnThePapersExample) {
  start({2, 2, 4, 75, 300});
  run(1000);
  EXPECT_EQ(tanks_verdict(peddpc_status_name(report.status), levels.data(), wanted.data()), 0);
}

TEST_F(CApi, EveryCallDoesWhatItsNamesakeDoes) {
  Dimensions d{2, 2, 4, 12, 70};
  d.output_bounds = true;
  start(d);
  run(80);
  EXPECT_EQ(report.status, PEDDPC_STATUS_OPTIMAL);
  const auto both = [this](int code, Error error) {
    EXPECT_EQ(code, PEDDPC_OK) << message;
    EXPECT_FALSE(error) << error.message();
    run(6);
  };

  Numbers plan(48);
  Numbers cpp_plan(48);
  both(peddpc_predict(c, plan.data(), 24, &plan[24], 24, &message),
       cpp.predict({cpp_plan.data(), 2, 12}, {&cpp_plan[24], 2, 12}));
  EXPECT_EQ(plan, cpp_plan);

  const Numbers ramp{0.6, 0.7, 0.5, 0.6, 0.4, 0.5};
  both(peddpc_set_reference(c, rest.data(), 2, ramp.data(), 6, &message),
       cpp.set_reference({rest.data(), 2, 1}, {ramp.data(), 2, 3}));
  const Numbers low{0.1, 0.2};
  const Numbers high{1.1, 1.2};
  both(peddpc_set_input_bounds(c, low.data(), high.data(), 2, &message),
       cpp.set_input_bounds(low, high));
  both(peddpc_set_output_bounds(c, low.data(), ramp.data(), 1, &message),
       cpp.set_output_bounds({low.data(), 1}, {ramp.data(), 1}));
  both(peddpc_set_learning(c, 0, &message), cpp.set_learning(false));
  both(peddpc_set_manual(c, 1, &message), cpp.set_manual(true));
  EXPECT_EQ(report.status, PEDDPC_STATUS_MANUAL);
  both(peddpc_set_manual(c, 0, &message), cpp.set_manual(false));
  settings.lambda_alpha = cpp_settings.lambda_alpha = 0.5;
  both(peddpc_retune(c, &settings, &message), cpp.retune(cpp_settings));
  both(peddpc_load(c, inputs_log.data(), 140, outputs_log.data(), 140, PEDDPC_RECORDED_EARLIER,
                   &message),
       cpp.load({inputs_log.data(), 2, 70}, {outputs_log.data(), 2, 70}));

  for (const auto& [kind, cpp_kind] : {std::pair(PEDDPC_SNAPSHOT_EXACT, Snapshot::exact),
                                       std::pair(PEDDPC_SNAPSHOT_COMPACT, Snapshot::compact)}) {
    const std::size_t size = peddpc_snapshot_bytes(&dimensions, kind);
    std::vector<char> saved(size);
    std::vector<char> cpp_saved(DynamicController<>::snapshot_bytes(d, cpp_kind));
    both(peddpc_save(c, saved.data(), size, kind, &message),
         cpp.save(cpp_saved.data(), cpp_saved.size(), cpp_kind));
    EXPECT_TRUE(saved == cpp_saved);
    both(peddpc_restore(c, saved.data(), size, PEDDPC_RECORDED_JUST_NOW, &message),
         cpp.restore(saved.data(), size, Recorded::just_now));
  }
}

TEST_F(CApi, RefusedConfigureLeavesARunningControllerAlone) {
  run(75);
  const auto in = [this](void* place, std::size_t size) {
    return peddpc_configure(&c, &dimensions, &settings, place, size, &message);
  };
  expect_error(in(nullptr, bytes), PEDDPC_NULL_POINTER, "memory");
  expect_error(in(misaligned(), bytes), PEDDPC_MISALIGNED, "memory");
  expect_error(in(memory.data(), bytes - 1), PEDDPC_WRONG_SIZE, "memory");
  expect_error(peddpc_configure(nullptr, &dimensions, &settings, memory.data(), bytes, &message),
               PEDDPC_NULL_POINTER, "controller");
  expect_error(peddpc_configure(&c, nullptr, &settings, memory.data(), bytes, &message),
               PEDDPC_NULL_POINTER, "dimensions");

  settings.data = 256;
  expect_error(configure(), PEDDPC_REFUSED, "data");
  settings.input_scale = {nullptr, 2};
  expect_error(configure(), PEDDPC_NULL_POINTER, "input_scale");
  settings.input_scale = {misaligned(), 2};
  expect_error(configure(), PEDDPC_MISALIGNED, "input_scale");
  settings.input_scale = {levels.data(), -1};
  expect_error(configure(), PEDDPC_REFUSED, "input_scale");
  settings.size += 8;
  expect_error(configure(), PEDDPC_WRONG_SIZE, "settings");
  dimensions.form = 256;
  expect_error(configure(), PEDDPC_REFUSED, "form");
  EXPECT_EQ(peddpc_memory_bytes(&dimensions), 0);
  EXPECT_EQ(peddpc_snapshot_bytes(&dimensions, PEDDPC_SNAPSHOT_EXACT), 0);
  run(5);
}

TEST_F(CApi, BadArgumentsAreNamedAndChangeNothing) {
  run(75);
  double* u = pumps.data();
  double* y = levels.data();
  expect_error(peddpc_step(nullptr, u, 2, y, 2, nullptr, &message), PEDDPC_NULL_POINTER,
               "controller");
  expect_error(peddpc_step(c, nullptr, 2, y, 2, nullptr, &message), PEDDPC_NULL_POINTER, "input");
  expect_error(peddpc_step(c, u, 2, y, 1, nullptr, &message), PEDDPC_WRONG_SIZE, "measured");
  expect_error(peddpc_step(c, u, 2, misaligned(), 2, nullptr, &message), PEDDPC_MISALIGNED,
               "measured");
  peddpc_report unsized{};
  expect_error(peddpc_step(c, u, 2, y, 2, &unsized, &message), PEDDPC_WRONG_SIZE, "report");
  expect_error(peddpc_input(c, u, 1, &message), PEDDPC_WRONG_SIZE, "input");
  expect_error(peddpc_predict(c, u, 2, y, 24, &message), PEDDPC_WRONG_SIZE, "inputs");
  expect_error(peddpc_set_setpoint(c, nullptr, 0, y, 2, &message), PEDDPC_REFUSED,
               "input_setpoint");
  expect_error(peddpc_set_reference(c, u, 2, y, 3, &message), PEDDPC_WRONG_SIZE, "outputs");
  expect_error(peddpc_set_input_bounds(c, u, nullptr, 2, &message), PEDDPC_NULL_POINTER, "max");
  expect_error(peddpc_load(c, u, -2, y, 2, 0, &message), PEDDPC_WRONG_SIZE, "inputs");
  expect_error(peddpc_load(c, u, 2, y, 2, 2, &message), PEDDPC_REFUSED, "when");
  expect_error(peddpc_save(c, y, 32, 0, &message), PEDDPC_WRONG_SIZE, "snapshot");
  expect_error(peddpc_save(c, y, 32, -1, &message), PEDDPC_REFUSED, "kind");
  expect_error(peddpc_restore(c, nullptr, 32, 0, &message), PEDDPC_NULL_POINTER, "snapshot");
  expect_error(peddpc_restore(c, y, 32, 0, &message), PEDDPC_REFUSED, "snapshot");
  expect_error(peddpcf_set_manual(reinterpret_cast<peddpcf_controller*>(c), 1, &message),
               PEDDPC_NOT_CONFIGURED, "controller");
  EXPECT_EQ(peddpc_retune(c, nullptr, nullptr), PEDDPC_NULL_POINTER);
  EXPECT_EQ(peddpc_settings_init(&settings, sizeof settings - 8), PEDDPC_WRONG_SIZE);
  EXPECT_EQ(peddpc_report_init(nullptr, sizeof report), PEDDPC_NULL_POINTER);
  run(5);
  EXPECT_STREQ(message, "");
}

TEST(CApiConstants, HaveTheValuesOfTheEnumerators) {
  const auto same = [](int constant, auto value) { EXPECT_EQ(constant, static_cast<int>(value)); };
  same(PEDDPC_FORM_AFFINE, Form::affine);
  same(PEDDPC_FORM_INCREMENTAL, Form::incremental);
  same(PEDDPC_TERMINAL_STEADY, Terminal::steady);
  same(PEDDPC_TERMINAL_NONE, Terminal::none);
  same(PEDDPC_DATA_FIXED, Data::fixed);
  same(PEDDPC_RECORDED_JUST_NOW, Recorded::just_now);

  std::string names;
  for (const int status :
       {PEDDPC_STATUS_NOT_CONFIGURED, PEDDPC_STATUS_WRONG_SIZE, PEDDPC_STATUS_PRIMING,
        PEDDPC_STATUS_NOT_EXCITING, PEDDPC_STATUS_NO_SETPOINT, PEDDPC_STATUS_HOLDING,
        PEDDPC_STATUS_MANUAL, PEDDPC_STATUS_OPTIMAL, PEDDPC_STATUS_BAD_SAMPLE,
        PEDDPC_STATUS_UNEXCITED, PEDDPC_STATUS_ITERATION_LIMIT, PEDDPC_STATUS_INFEASIBLE,
        PEDDPC_STATUS_NUMERICAL_FAILURE, PEDDPC_STATUS_NO_RESPONSE, PEDDPC_STATUS_PRIMING_STOPPED,
        PEDDPC_STATUS_TRIPPED}) {
    names.append(peddpc_status_name(status)).append(" ");
  }
  EXPECT_EQ(names,
            "not_configured wrong_size priming not_exciting no_setpoint holding manual optimal "
            "bad_sample unexcited iteration_limit infeasible numerical_failure no_response "
            "priming_stopped tripped ");
  EXPECT_STREQ(peddpc_status_name(PEDDPC_STATUS_TRIPPED + 1), "unknown");
  EXPECT_STREQ(peddpc_status_name(256), "unknown");

  names.clear();
  for (const int trip :
       {PEDDPC_TRIP_NONE, PEDDPC_TRIP_OUTPUT_LOW, PEDDPC_TRIP_OUTPUT_HIGH, PEDDPC_TRIP_BLIND,
        PEDDPC_TRIP_PRIMING, PEDDPC_TRIP_RUNAWAY, PEDDPC_TRIP_NO_ANSWER}) {
    names.append(peddpc_trip_name(trip)).append(" ");
  }
  EXPECT_EQ(names, "none output_low output_high blind priming runaway no_answer ");
}

}  // namespace
}  // namespace peddpc
