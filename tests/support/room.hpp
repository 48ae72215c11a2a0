// Memory and sizes for a test of one part of the auto method, with no controller around it.
#pragma once

#include <gtest/gtest.h>

#include <array>

#include "peddpc/detail/auto/sizes.hpp"
#include "support/auto_loop.hpp"

namespace peddpc::test {

/// Every scale is 1. A sample is the inputs, and then the outputs.
template <int Inputs, int Outputs, int Order>
class Room : public testing::Test {
 protected:
  static constexpr int kRoom = 8192;

  const detail::AutoSizes sizes{auto_dimensions(Inputs, Outputs, Order)};
  const std::array<double, 4> ones{1, 1, 1, 1};
  alignas(detail::kAlignment) std::array<double, kRoom> kept{};
  alignas(detail::kAlignment) std::array<double, kRoom> scratch{};
  std::array<int, 16> integers{};
  detail::Arena<double> arena{detail::Bank<double>{kept.data()},
                              detail::Bank<double>{scratch.data()},
                              detail::Bank<int>{integers.data()}};
  detail::Bank<double>& bank = arena.kept;
  Random random{1};
};

}  // namespace peddpc::test
