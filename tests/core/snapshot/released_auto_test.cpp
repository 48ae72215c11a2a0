// Snapshots of the auto method that release 0.2.0 wrote. Every later release must go on from them,
// so never write them again.
//
// For each entry of `kSamples`, that release ran a new `Rig` with a seed of 1 for `ticks` samples,
// and saved v2_auto_NAME.bin. It then seeded the noise with 2, and went on. v2_auto_NAME.txt has a
// line for the plant's state at the snapshot and one for the input then due. For an exact snapshot
// of a running controller, a line follows for each of the next 30 inputs.
#include <gtest/gtest.h>

#include <array>
#include <cstddef>
#include <fstream>
#include <iterator>
#include <ostream>
#include <random>
#include <string>
#include <vector>

#include "peddpc/dynamic_controller.hpp"

namespace peddpc::test::released_auto {
namespace {

enum class Stage { probing, running };
enum class Precision { in_double, in_float };
constexpr int kUnset = 0;

struct Sample {
  const char* name;
  Stage stage;
  Snapshot kind;
  int ticks;
  int stride = kUnset;
  int channels = 1;  ///< Inputs, and as many outputs.
  Precision precision = Precision::in_double;
};

std::ostream& operator<<(std::ostream& out, const Sample& sample) {
  return out << sample.name;
}

/// Those with a stride were saved in the middle of one.
constexpr std::array<Sample, 9> kSamples{{
    {"probing_exact", Stage::probing, Snapshot::exact, 10},
    {"probing_compact", Stage::probing, Snapshot::compact, 10},
    {"probing_stride_exact", Stage::probing, Snapshot::exact, 31, 3},
    {"probing_stride_compact", Stage::probing, Snapshot::compact, 32, 3},
    {"running_exact", Stage::running, Snapshot::exact, 400},
    {"running_compact", Stage::running, Snapshot::compact, 400},
    {"running_float_exact", Stage::running, Snapshot::exact, 400, kUnset, 1, Precision::in_float},
    {"two_loops_stride_exact", Stage::running, Snapshot::exact, 901, 3, 2},
    {"two_loops_stride_compact", Stage::running, Snapshot::compact, 902, 3, 2},
}};

using Numbers = std::vector<double>;

/// A controller of order 6 on a lag of 20 samples a channel, with noise of up to 0.002. Of two
/// channels, each also feels the other's input.
template <class Scalar>
class Rig {
 public:
  Rig(const Sample& sample, unsigned seed) : state(sample.channels), noise(seed) {
    Dimensions dimensions{sample.channels, sample.channels, 6};
    dimensions.method = Method::automatic;
    const std::array<Scalar, 1> low{-1};
    const std::array<Scalar, 1> high{1};
    typename DynamicController<Scalar>::Settings settings;
    settings.input_min = low;
    settings.input_max = high;
    if (sample.stride != kUnset) settings.stride = sample.stride;
    memory_.resize(DynamicController<Scalar>::memory_bytes(dimensions));
    EXPECT_FALSE(controller.configure(dimensions, settings, memory_.data(), memory_.size()));
    want({0.5, -0.2});
  }

  void want(const Numbers& outputs) {
    setpoint = outputs;
    setpoint.resize(state.size());
    const std::vector<Scalar> wanted(setpoint.begin(), setpoint.end());
    EXPECT_FALSE(controller.set_setpoint(wanted));
  }

  [[nodiscard]] Numbers input() const {
    return {controller.input().begin(), controller.input().end()};
  }

  StepReport<Scalar> tick() {
    const Numbers u = input();
    std::vector<Scalar> measured(state.size());
    for (std::size_t i = 0; i < state.size(); ++i) {
      // The standard fixes the engine's bits, but not what a distribution makes of them.
      const double error = 0.002 * (static_cast<double>(noise()) / 0x1p31 - 1);
      measured[i] = static_cast<Scalar>(state[i] + error);
      const double coupled = state.size() == 2 ? 0.3 * u[1 - i] : 0;
      state[i] += (u[i] + coupled - state[i]) / 20;
    }
    return controller.step(std::vector<Scalar>(u.begin(), u.end()), measured);
  }

  DynamicController<Scalar> controller;
  Numbers state;
  Numbers setpoint;
  std::mt19937 noise;

 private:
  std::vector<std::byte> memory_;
};

std::string path_of(const Sample& sample, const char* ending) {
  return std::string(PEDDPC_SOURCE_DIR "/tests/core/snapshot/v2_auto_") + sample.name + ending;
}

std::vector<Numbers> read_lines(const Sample& sample) {
  std::ifstream file(path_of(sample, ".txt"));
  const Numbers all(std::istream_iterator<double>(file), {});
  std::vector<Numbers> lines;
  for (auto first = all.begin(); all.end() - first >= sample.channels; first += sample.channels) {
    lines.emplace_back(first, first + sample.channels);
  }
  return lines;
}

void assert_near(const Numbers& found, const Numbers& expected, double tolerance) {
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) ASSERT_NEAR(found[i], expected[i], tolerance);
}

/// Calls `check(rig, lines)` with a rig that has restored the sample, and its plant's state.
template <class Check>
void restore_and(const Sample& sample, Recorded when, const Check& check) {
  std::ifstream file(path_of(sample, ".bin"), std::ios::binary);
  const std::vector<char> bytes(std::istreambuf_iterator<char>(file), {});
  const std::vector<Numbers> lines = read_lines(sample);
  ASSERT_GE(lines.size(), 2U);
  const auto restore = [&](auto&& rig) {
    ASSERT_STREQ(rig.controller.restore(bytes.data(), bytes.size(), when).message(), "");
    rig.state = lines[0];
    check(rig, lines);
  };
  if (sample.precision == Precision::in_float) {
    restore(Rig<float>(sample, 2));
  } else {
    restore(Rig<double>(sample, 2));
  }
}

/// Once it is ready, it must stay so.
template <class Scalar>
void reach_and_hold(Rig<Scalar>& rig, bool ready) {
  constexpr int kToSettle = 800;
  constexpr int kToHold = 200;
  for (int k = 0; k < kToSettle + kToHold; ++k) {
    SCOPED_TRACE(k);
    const StepReport<Scalar> report = rig.tick();
    ASSERT_TRUE(report.ready || !ready);
    ready = report.ready;
    if (k < kToSettle) continue;
    ASSERT_TRUE(ready);
    ASSERT_EQ(report.status, Status::optimal);
    ASSERT_NO_FATAL_FAILURE(assert_near(rig.state, rig.setpoint, 0.01));
  }
}

void goes_on(const Sample& sample, Recorded when) {
  restore_and(sample, when, [&](auto& rig, const std::vector<Numbers>& /*lines*/) {
    ASSERT_NO_FATAL_FAILURE(reach_and_hold(rig, sample.stage == Stage::running));
    // A controller that only held its input would have kept a running plant where it was.
    rig.want({-0.3, 0.3});
    reach_and_hold(rig, true);
  });
}

class ReleasedAuto : public testing::TestWithParam<Sample> {};
class ReleasedAutoExact : public testing::TestWithParam<Sample> {};

TEST_P(ReleasedAuto, GoesOnFromJustNow) {
  goes_on(GetParam(), Recorded::just_now);
}

TEST_P(ReleasedAuto, GoesOnFromEarlier) {
  goes_on(GetParam(), Recorded::earlier);
}

// The input that was due is the same. The next ones differ only by what is learned from then on,
// which is less than the sensor's noise.
TEST_P(ReleasedAutoExact, GivesTheInputsOfTheRelease) {
  restore_and(GetParam(), Recorded::just_now, [](auto& rig, const std::vector<Numbers>& lines) {
    ASSERT_EQ(lines.size(), 32U);
    for (std::size_t line = 1; line < lines.size(); ++line) {
      const double tolerance = line == 1 ? 1e-9 : line == 2 ? 1e-4 : 2e-3;
      ASSERT_NO_FATAL_FAILURE(assert_near(rig.input(), lines[line], tolerance))
          << "line " << line + 1;
      rig.tick();
    }
  });
}

std::vector<Sample> exact_running_samples() {
  std::vector<Sample> samples;
  for (const Sample& sample : kSamples) {
    if (sample.stage == Stage::running && sample.kind == Snapshot::exact) samples.push_back(sample);
  }
  return samples;
}

INSTANTIATE_TEST_SUITE_P(, ReleasedAuto, testing::ValuesIn(kSamples),
                         testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(, ReleasedAutoExact, testing::ValuesIn(exact_running_samples()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace peddpc::test::released_auto
