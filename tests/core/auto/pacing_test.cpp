// Random steps, holds and rate limits under random calls: the promises hold on every sample, and a
// snapshot goes on bit for bit.
#include <algorithm>
#include <cmath>

#include "support/auto_loop.hpp"

namespace peddpc::test {
namespace {

template <class Value>
Value one_of(Random& random, std::initializer_list<Value> choices) {
  const auto count = static_cast<double>(choices.size());
  return choices.begin()[static_cast<int>(random.uniform(0, count))];
}

class Paced {
 public:
  explicit Paced(std::uint64_t seed)
      : random_(seed),
        dimensions_(draw_dimensions()),
        tuning_(draw_tuning()),
        loop_(dimensions_, tuning_, seed),
        twin_(std::in_place, dimensions_, tuning_, seed),
        waits_(VectorXd::Zero(dimensions_.inputs)) {
    loop_.noise = 0.002;
  }

  void run(int samples) {
    for (int k = 0; k < samples && !testing::Test::HasFailure(); ++k) {
      SCOPED_TRACE(k);
      if (random_.uniform(0, 1) < 0.02) call();
      sample();
    }
  }

 private:
  Dimensions draw_dimensions() {
    const int inputs = one_of(random_, {1, 1, 2});
    Dimensions d = auto_dimensions(inputs, one_of(random_, {1, inputs}), 6);
    d.rate_limits = true;
    return d;
  }
  Tuning draw_tuning() {
    Tuning t = auto_tuning();
    t.input_step = t.input_rate_max = VectorXd(dimensions_.inputs);
    for (int i = 0; i < dimensions_.inputs; ++i) {
      t.input_step(i) = one_of(random_, {0.0, 0.01, 0.3, 2.0});
      t.input_rate_max(i) = one_of(random_, {kInf, kInf, 0.05, 0.7});
    }
    t.input_hold = one_of(random_, {0, 2, 5});
    t.stride = one_of(random_, {0, 0, t.input_hold, t.input_hold + 2});
    t.trip_max = number(50);
    return t;
  }

  void call() {
    const double draw = random_.uniform(0, 1);
    if (draw < 0.3) {
      level_ = random_.uniform(-0.6, 0.6);
      slope_ = one_of(random_, {0.0, -level_ / 100});
    } else if (draw < 0.5) {
      const int missed = one_of(random_, {1, 2, 30});
      for (Loop* each : {&loop_, &*twin_}) ASSERT_FALSE(each->controller.skip(input(), missed));
      waits_.array() += missed;
    } else if (draw < 0.6) {
      manual_ = !manual_ && draw < 0.55;
      for (Loop* each : {&loop_, &*twin_}) ASSERT_FALSE(each->controller.set_manual(manual_));
    } else if (draw < 0.8) {
      fault_ = one_of(random_, {std::nan(""), 3.0});
    } else {
      // A new controller, which has only the snapshot to go by.
      const auto bytes = loop_.snapshot();
      twin_.emplace(dimensions_, tuning_);
      ASSERT_FALSE(twin_->controller.set_manual(manual_));
      ASSERT_FALSE(twin_->controller.restore(bytes.data(), bytes.size(), Recorded::just_now));
      ASSERT_EQ(vector_of(twin_->controller.input()), input());
    }
  }

  void sample() {
    level_ = std::clamp(level_ + slope_, -1.0, 1.0);
    const VectorXd wanted = VectorXd::Constant(dimensions_.outputs, level_);
    const VectorXd before = input();
    const VectorXd reading = loop_.apply(before).array() + std::exchange(fault_, 0);
    for (Loop* each : {&loop_, &*twin_}) {
      ASSERT_FALSE(each->controller.set_setpoint({}, wanted));
      each->step(before, reading);
    }
    ASSERT_EQ(twin_->decision.input, loop_.decision.input);
    waits_.array() += 1;
    for (int i = 0; i < dimensions_.inputs; ++i) check(i, before[i], input()[i]);
  }

  void check(int i, double before, double now) {
    const double step = tuning_.input_step(i);
    const double rate = tuning_.input_rate_max(i);
    ASSERT_LE(std::abs(now), 1);
    ASSERT_NEAR(step > 0 ? std::remainder(now + 1, step) : 0, 0, 1e-9);
    if (now == before) return;
    ASSERT_GE(waits_[i], tuning_.input_hold);
    ASSERT_LE(std::abs(now - before), std::min(std::max(rate, step), rate * waits_[i]) + 1e-9);
    waits_[i] = 0;
  }

  [[nodiscard]] VectorXd input() const { return vector_of(loop_.controller.input()); }

  Random random_;
  Dimensions dimensions_;
  Tuning tuning_;
  Loop loop_;
  std::optional<Loop> twin_;
  VectorXd waits_;  ///< The samples since each input moved.
  double level_ = 0.3;
  double slope_ = 0;
  double fault_ = 0;  ///< Of the next reading.
  bool manual_ = false;
};

TEST(AutoPacing, EveryPromiseHoldsUnderRandomSettingsAndCalls) {
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Paced(seed).run(1200);
  }
}

}  // namespace
}  // namespace peddpc::test
