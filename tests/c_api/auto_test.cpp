// The auto method and the guard from C.
#include <gtest/gtest.h>

#include <array>
#include <cstring>
#include <vector>

#include "peddpc.h"

namespace {

TEST(CAuto, NeedsOnlyTheMethodAndTheBoundsAndHasTheGuard) {
  peddpc_dimensions dimensions;
  peddpcf_settings settings;
  peddpcf_report report;
  ASSERT_EQ(peddpc_dimensions_init(&dimensions, sizeof dimensions), PEDDPC_OK);
  ASSERT_EQ(peddpcf_settings_init(&settings, sizeof settings), PEDDPC_OK);
  ASSERT_EQ(peddpcf_report_init(&report, sizeof report), PEDDPC_OK);
  dimensions.method = PEDDPC_METHOD_AUTO;
  dimensions.inputs = dimensions.outputs = 1;
  const std::array<float, 3> numbers{0, 100, 20};
  settings.input_min = {numbers.data(), 1};
  settings.input_max = {&numbers[1], 1};
  settings.output_scale = {&numbers[2], 1};

  std::vector<double> memory(peddpcf_memory_bytes(&dimensions) / sizeof(double) + 1);
  peddpcf_controller* controller = nullptr;
  const char* message = nullptr;
  ASSERT_EQ(peddpcf_configure(&controller, &dimensions, &settings, memory.data(),
                              memory.size() * sizeof(double), &message),
            PEDDPC_OK)
      << message;
  ASSERT_EQ(peddpcf_set_setpoint(controller, nullptr, 0, &numbers[2], 1, nullptr), PEDDPC_OK);
  float input = 0;
  float output = 0;
  for (int k = 0; k < 400; ++k) {
    const float measured = output;
    output = 0.9F * output + 0.04F * input;
    ASSERT_EQ(peddpcf_step(controller, &input, 1, &measured, 1, &report, nullptr), PEDDPC_OK);
  }
  EXPECT_NEAR(output, 20, 0.01);
  EXPECT_TRUE(report.ready);
  EXPECT_EQ(report.activity, PEDDPC_ACTIVITY_RESTING);
  std::array<float, 12> plan{};
  EXPECT_EQ(peddpcf_predict(controller, plan.data(), 12, plan.data(), 12, nullptr), PEDDPC_OK);
  EXPECT_NE(std::strstr(peddpc_status_advice(PEDDPC_STATUS_NO_RESPONSE), "stride"), nullptr);

  // The sensor now stays at 0.
  EXPECT_EQ(report.health, PEDDPC_HEALTH_OK);
  const float cold = 0;
  for (int k = 0; k < 2000 && report.health == PEDDPC_HEALTH_OK; ++k)
    ASSERT_EQ(peddpcf_step(controller, &input, 1, &cold, 1, &report, nullptr), PEDDPC_OK);
  EXPECT_EQ(report.health, PEDDPC_HEALTH_STALLED);
  EXPECT_STREQ(peddpc_health_name(PEDDPC_HEALTH_SWINGING), "swinging");
  EXPECT_NE(std::strstr(peddpc_health_advice(report.health), "within reach"), nullptr);

  settings.trip_max = {&numbers[1], 1};
  ASSERT_EQ(peddpcf_retune(controller, &settings, nullptr), PEDDPC_OK);
  const float hot = 101;
  ASSERT_EQ(peddpcf_step(controller, &input, 1, &hot, 1, &report, nullptr), PEDDPC_OK);
  EXPECT_EQ(report.status, PEDDPC_STATUS_TRIPPED);
  EXPECT_STREQ(peddpc_trip_advice(report.trip), "an output was above trip_max");
  EXPECT_EQ(input, 0);
  EXPECT_EQ(peddpcf_skip(controller, &input, 1, -1, nullptr), PEDDPC_REFUSED);
  ASSERT_EQ(peddpcf_skip(controller, &input, 1, 100, nullptr), PEDDPC_OK);
  ASSERT_EQ(peddpcf_reset_trip(controller, nullptr), PEDDPC_OK);
  ASSERT_EQ(peddpcf_step(controller, &input, 1, numbers.data(), 1, &report, nullptr), PEDDPC_OK);
  EXPECT_EQ(report.status, PEDDPC_STATUS_OPTIMAL);
  EXPECT_GT(input, 50);

  // The heater is now behind a relay.
  settings.input_step = {&numbers[1], 1};
  settings.input_hold = -1;
  EXPECT_EQ(peddpcf_retune(controller, &settings, nullptr), PEDDPC_REFUSED);
  settings.input_hold = 1;
  ASSERT_EQ(peddpcf_retune(controller, &settings, nullptr), PEDDPC_OK);
  ASSERT_EQ(peddpcf_step(controller, &input, 1, numbers.data(), 1, &report, nullptr), PEDDPC_OK);
  EXPECT_EQ(input, 100);
}

}  // namespace
