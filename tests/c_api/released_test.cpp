// A program that was built against an earlier release passes the structs of that release, which are
// shorter.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "peddpc.h"

namespace {

/// The structs' sizes on a 64-bit machine.
struct Release {
  std::size_t dimensions, settings, report, float_settings, float_report;
};
constexpr Release kFirst{64, 440, 200, 416, 120};
constexpr Release kSecond{72, 576, 232, 552, 136};

/// A struct of an earlier size, in memory that goes on with a pattern.
template <class Struct>
class Earlier {
 public:
  Earlier(int (*init)(Struct*, std::size_t), std::size_t size) : size_(size) {
    bytes_.fill(kPattern);
    EXPECT_EQ(init(get(), size), PEDDPC_OK);
  }

  Struct* get() { return reinterpret_cast<Struct*>(bytes_.data()); }
  Struct* operator->() { return get(); }
  [[nodiscard]] bool rest_untouched() const {
    return std::all_of(bytes_.begin() + size_, bytes_.end(), [](auto b) { return b == kPattern; });
  }

 private:
  static constexpr unsigned char kPattern = 0xA5;
  alignas(Struct) std::array<unsigned char, sizeof(Struct)> bytes_{};
  std::size_t size_;
};

class ReleasedStructs : public testing::TestWithParam<Release> {};
INSTANTIATE_TEST_SUITE_P(, ReleasedStructs, testing::Values(kFirst, kSecond), [](const auto& test) {
  return "Release" + std::to_string(test.index + 1);
});

TEST_P(ReleasedStructs, AreReadAndWrittenOnlyAsFarAsTheyGo) {
  if (sizeof(void*) != 8) GTEST_SKIP() << "the sizes are those of a 64-bit machine";
  const Release& bytes = GetParam();
  Earlier dimensions(peddpc_dimensions_init, bytes.dimensions);
  Earlier settings(peddpc_settings_init, bytes.settings);
  Earlier report(peddpc_report_init, bytes.report);
  dimensions->inputs = dimensions->outputs = dimensions->order = 1;
  dimensions->horizon = 4;
  dimensions->window = 20;
  const std::array<double, 2> bounds{-1, 1};
  settings->input_min = {&bounds.front(), 1};
  settings->input_max = {&bounds.back(), 1};

  std::vector<double> memory(peddpc_memory_bytes(dimensions.get()) / sizeof(double) + 1);
  peddpc_controller* controller = nullptr;
  const char* message = nullptr;
  ASSERT_EQ(peddpc_configure(&controller, dimensions.get(), settings.get(), memory.data(),
                             memory.size() * sizeof(double), &message),
            PEDDPC_OK)
      << message;
  double input = 0;
  const double measured = 0;
  ASSERT_EQ(peddpc_step(controller, &input, 1, &measured, 1, report.get(), nullptr), PEDDPC_OK);
  EXPECT_EQ(report->status, PEDDPC_STATUS_PRIMING);
  EXPECT_TRUE(dimensions.rest_untouched() && settings.rest_untouched() && report.rest_untouched());
  EXPECT_TRUE(Earlier(peddpcf_settings_init, bytes.float_settings).rest_untouched());
  EXPECT_TRUE(Earlier(peddpcf_report_init, bytes.float_report).rest_untouched());
}

}  // namespace
