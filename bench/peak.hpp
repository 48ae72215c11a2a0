// The arithmetic limit of one core for the library, which never fuses a multiply with an add.
#pragma once

namespace peddpc::bench {

struct Peak {
  int vector_bits = 0;
  /// As many multiplies as adds, in double, between registers.
  double operations_per_us = 0;
};

/// Takes about a millisecond.
Peak measure_peak();

}  // namespace peddpc::bench
