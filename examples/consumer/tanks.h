// The paper's four tanks, simulated, for the C loop and the C++ loop alike. Two pumps fill four
// tanks, and the levels of the first two are measured.
#ifndef TANKS_H
#define TANKS_H

// NOLINTBEGIN(modernize-*): this is C.
#include <math.h>
#include <stdio.h>

/// One tick with the pumps held.
static inline void tanks_advance(double levels[4], const double pumps[2]) {
  levels[0] = 0.921 * levels[0] + 0.041 * levels[2] + 0.017 * pumps[0] + 0.001 * pumps[1];
  levels[1] = 0.918 * levels[1] + 0.033 * levels[3] + 0.001 * pumps[0] + 0.023 * pumps[1];
  levels[2] = 0.924 * levels[2] + 0.061 * pumps[1];
  levels[3] = 0.937 * levels[3] + 0.072 * pumps[0];
}

/// Prints the outcome. Returns an exit status: 0 if the levels have reached the setpoint.
static inline int tanks_verdict(const char* status, const double levels[4],
                                const double setpoint[2]) {
  printf("%s: levels %.17g and %.17g\n", status, levels[0], levels[1]);
  return fabs(levels[0] - setpoint[0]) + fabs(levels[1] - setpoint[1]) < 0.01 ? 0 : 1;
}
// NOLINTEND(modernize-*)

#endif
