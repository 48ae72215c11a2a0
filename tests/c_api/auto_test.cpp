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

TEST(CAuto, StartsFromAModelAndGivesItBack) {
  peddpc_dimensions dimensions;
  peddpc_settings settings;
  ASSERT_EQ(peddpc_dimensions_init(&dimensions, sizeof dimensions), PEDDPC_OK);
  ASSERT_EQ(peddpc_settings_init(&settings, sizeof settings), PEDDPC_OK);
  dimensions.method = PEDDPC_METHOD_AUTO;
  dimensions.inputs = 1;
  dimensions.outputs = 2;
  const double one = 1;
  settings.input_scale = {&one, 1};
  settings.stride = 1;
  std::vector<double> memory(peddpc_memory_bytes(&dimensions) / sizeof(double) + 1);
  peddpc_controller* controller = nullptr;
  ASSERT_EQ(peddpc_configure(&controller, &dimensions, &settings, memory.data(),
                             memory.size() * sizeof(double), nullptr),
            PEDDPC_OK);

  std::array<peddpc_path, 2> paths{};
  const char* message = nullptr;
  EXPECT_EQ(peddpc_model(controller, 0, 0, paths.data(), nullptr), PEDDPC_WRONG_SIZE);
  EXPECT_EQ(peddpc_start_from(controller, paths.data(), 2, nullptr), PEDDPC_WRONG_SIZE);
  for (peddpc_path& path : paths) ASSERT_EQ(peddpc_path_init(&path, sizeof path), PEDDPC_OK);
  peddpc_path found = paths[0];
  ASSERT_EQ(peddpc_model(controller, 1, 0, &found, nullptr), PEDDPC_OK);
  EXPECT_EQ(found.fit, PEDDPC_FIT_UNKNOWN);
  std::array<double, 14> response{};
  EXPECT_EQ(peddpc_step_response(controller, 1, 0, response.data(), 14, nullptr), PEDDPC_REFUSED);

  paths[0].slope = 0.1;
  paths[1].gain = -2;
  paths[1].dead_time = 3;
  EXPECT_EQ(peddpc_start_from(controller, paths.data(), 2, &message), PEDDPC_REFUSED);
  EXPECT_EQ(std::strncmp(message, "lag ", 4), 0) << message;
  paths[1].lag = 10;
  EXPECT_EQ(peddpc_start_from(controller, paths.data(), 1, nullptr), PEDDPC_WRONG_SIZE);
  EXPECT_EQ(peddpc_start_from(controller, nullptr, 2, nullptr), PEDDPC_NULL_POINTER);
  ASSERT_EQ(peddpc_start_from(controller, paths.data(), 2, nullptr), PEDDPC_OK);

  ASSERT_EQ(peddpc_model(controller, 0, 0, &found, nullptr), PEDDPC_OK);
  EXPECT_STREQ(peddpc_fit_name(found.fit), "integrator");
  EXPECT_EQ(found.fit, PEDDPC_FIT_INTEGRATOR);
  EXPECT_NEAR(found.slope, 0.1, 1e-3);
  ASSERT_EQ(peddpc_step_response(controller, 1, 0, response.data(), 14, nullptr), PEDDPC_OK);
  EXPECT_NEAR(response[3], 0, 1e-12);
  EXPECT_NEAR(response[13], -2 * 0.63212, 2e-3);
  EXPECT_EQ(peddpc_model(controller, 2, 0, &found, &message), PEDDPC_REFUSED);
  EXPECT_EQ(std::strncmp(message, "output ", 7), 0) << message;
  EXPECT_EQ(peddpc_step_response(controller, 0, -1, response.data(), 14, nullptr), PEDDPC_REFUSED);
  EXPECT_STREQ(peddpc_fit_name(PEDDPC_FIT_UNSTABLE), "unstable");
}

}  // namespace
