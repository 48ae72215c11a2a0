#include "peak.hpp"

#include <array>

#include "timing.hpp"

namespace peddpc::bench {

Peak measure_peak() {
  // As many independent chains of each operation as the registers hold, to hide their latency.
#if defined(__AVX512F__)
  constexpr int kBytes = 64;
  constexpr int kChains = 12;
#elif defined(__AVX__)
  constexpr int kBytes = 32;
  constexpr int kChains = 7;
#else
  constexpr int kBytes = 16;
  constexpr int kChains = 7;
#endif
  constexpr int kLanes = kBytes / sizeof(double);
  constexpr int kRounds = 500'000;
  using Register [[gnu::vector_size(kBytes)]] = double;
  struct Chain {
    Register product;
    Register sum;
  };

  // The compiler can neither know these values nor move the work past them.
  volatile double opaque = 1;
  const double us = time_us([&] {
    const Register one = Register{} + opaque;
    std::array<Chain, kChains> chains{};
    for (Chain& chain : chains) chain = {Register{} + opaque, Register{} + opaque};
    for (int round = 0; round < kRounds; ++round) {
#pragma GCC unroll 12
      for (Chain& chain : chains) chain = {chain.product * one, chain.sum + one};
    }
    Register total{};
    for (const Chain& chain : chains) total += chain.product + chain.sum;
    for (int lane = 0; lane < kLanes; ++lane) opaque = total[lane];
  });
  return {8 * kBytes, 2.0 * kChains * kLanes * kRounds / us};
}

}  // namespace peddpc::bench
