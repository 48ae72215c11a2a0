// The paper's example in C: 300 ticks of priming, and then control.
#include <peddpc.h>
#include <stdio.h>
#include <stdlib.h>

#include "tanks.h"

static int fail(const char* message) {
  fprintf(stderr, "%s\n", message);
  return 2;
}

static int run(const peddpc_dimensions* dimensions, void* memory, size_t bytes) {
  peddpc_settings settings;
  peddpc_settings_init(&settings, sizeof settings);
  settings.output_weight = (peddpc_array){(const double[]){50, 50}, 2};
  settings.input_weight = (peddpc_array){(const double[]){1e-5, 1e-5}, 2};
  settings.input_min = (peddpc_array){(const double[]){-1, -1}, 2};
  settings.input_max = (peddpc_array){(const double[]){1.5, 1.5}, 2};
  settings.priming_min = (peddpc_array){(const double[]){0, 0}, 2};
  settings.priming_max = (peddpc_array){(const double[]){1, 1}, 2};
  settings.epsilon = 0.0698;
  const double setpoint[2] = {0.65, 0.77};

  peddpc_controller* controller = NULL;
  const char* message = NULL;
  double pumps[2];
  if (peddpc_configure(&controller, dimensions, &settings, memory, bytes, &message) ||
      peddpc_set_setpoint(controller, (const double[]){1.04, 0.99}, 2, setpoint, 2, &message) ||
      peddpc_input(controller, pumps, 2, &message)) {
    return fail(message);
  }

  double levels[4] = {0.4, 0.4, 0, 0};
  peddpc_report report;
  peddpc_report_init(&report, sizeof report);
  for (int tick = 0; tick < 600; ++tick) {
    const double measured[2] = {levels[0], levels[1]};
    tanks_advance(levels, pumps);
    if (peddpc_step(controller, pumps, 2, measured, 2, &report, &message)) return fail(message);
  }
  return tanks_verdict(peddpc_status_name(report.status), levels, setpoint);
}

int main(void) {
  peddpc_dimensions dimensions;
  peddpc_dimensions_init(&dimensions, sizeof dimensions);
  dimensions.inputs = 2;
  dimensions.outputs = 2;
  dimensions.order = 4;
  dimensions.horizon = 75;
  dimensions.window = 300;

  // Firmware would use a static array of double.
  const size_t bytes = peddpc_memory_bytes(&dimensions);
  void* memory = malloc(bytes);
  const int status = run(&dimensions, memory, bytes);
  free(memory);
  return status;
}
