// Closes a loop in float from C, across a snapshot. The exit status is 0, or the part that failed.
#include <peddpc.h>

static double memory[4096];
static unsigned char snapshot[2048];

int main(void) {
  peddpc_dimensions dimensions;
  peddpc_dimensions_init(&dimensions, sizeof dimensions);
  dimensions.inputs = dimensions.outputs = 1;
  dimensions.order = 3;
  dimensions.horizon = 15;
  dimensions.window = 60;

  peddpcf_settings settings;
  peddpcf_settings_init(&settings, sizeof settings);
  settings.input_min = (peddpcf_array){(const float[]){-1}, 1};
  settings.input_max = (peddpcf_array){(const float[]){1}, 1};
  settings.input_weight = (peddpcf_array){(const float[]){0.01F}, 1};
  settings.lambda_alpha = 0.01F;
  settings.lambda_sigma = 100;
  settings.epsilon = 0.02F;

  const float setpoint = 0.5F;
  float voltage = 0;
  float speed = 0;
  peddpcf_controller* controller = NULL;
  // The second run is too short to prime, so it settles only on what the first has learned.
  for (int run = 0; run < 2; ++run) {
    if (peddpcf_configure(&controller, &dimensions, &settings, memory, sizeof memory, NULL) ||
        peddpcf_set_setpoint(controller, &setpoint, 1, &setpoint, 1, NULL)) {
      return 1;
    }
    if (run == 1 &&
        peddpcf_restore(controller, snapshot, sizeof snapshot, PEDDPC_RECORDED_EARLIER, NULL)) {
      return 2;
    }
    for (int tick = 0; tick < (run == 0 ? 60 : 40); ++tick) {
      const float measured = speed;
      speed += (voltage - speed) / 5;
      if (peddpcf_step(controller, &voltage, 1, &measured, 1, NULL, NULL)) return 3;
    }
    if (peddpcf_save(controller, snapshot, sizeof snapshot, PEDDPC_SNAPSHOT_COMPACT, NULL))
      return 4;
  }
  return speed > 0.48F && speed < 0.52F ? 0 : 5;
}
