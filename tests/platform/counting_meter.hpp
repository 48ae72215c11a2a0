// The hil server's meter on a host. It counts the controller's calls, and measures nothing.
#pragma once

#include <cstdint>

#include "hil/messages.hpp"

namespace peddpc::hil {

struct CountingMeter {
  static inline int calls = 0;

  static std::uint32_t clock_hz() { return 1'000'000; }
  static std::uint32_t wait(int /*ticks*/) { return 0; }  // It has no ticker.

  template <class Call>
  static Cost measure(Call call) {
    ++calls;
    call();
    return {};
  }
};

}  // namespace peddpc::hil
