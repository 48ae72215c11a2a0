// The auto method under every kind of fault, in both precisions: each input is safe and each status
// true, the guard keeps its promises, a snapshot goes on bit for bit, and long rest costs nothing.
#include <gtest/gtest.h>

#include <deque>
#include <iostream>
#include <map>

#include "support/auto_loop.hpp"
#include "support/guard_referee.hpp"

namespace peddpc::test {
namespace {

/// A controller in either precision, behind vectors of double.
template <class T>
class Subject {
 public:
  Subject(const Dimensions& d, const Tuning& tuning)
      : dimensions_(d), memory_(DynamicController<T>::memory_bytes(d)) {
    std::deque<Vector> arrays;
    typename DynamicController<T>::Settings settings;
    detail::for_each_setting(
        [&](const char*, auto& to, const auto& from) {
          if constexpr (std::is_class_v<std::decay_t<decltype(to)>>) {
            to = arrays.emplace_back(from.reshaped().template cast<T>());
          } else {
            to = static_cast<std::decay_t<decltype(to)>>(from);
          }
        },
        settings, tuning);
    EXPECT_STREQ(controller.configure(d, settings, memory_.data(), memory_.size()).message(), "");
  }

  void want(const VectorXd& outputs) {
    EXPECT_FALSE(controller.set_setpoint({}, Vector(outputs.cast<T>())));
  }
  StepReport<T> step(const VectorXd& applied, const VectorXd& reading) {
    return controller.step(Vector(applied.cast<T>()), Vector(reading.cast<T>()));
  }
  [[nodiscard]] VectorXd input() const {
    return Eigen::Map<const Vector>(controller.input().data(), dimensions_.inputs)
        .template cast<double>();
  }
  [[nodiscard]] bool has_plan() {
    Eigen::Matrix<T, -1, -1> inputs(dimensions_.inputs, dimensions_.horizon);
    Eigen::Matrix<T, -1, -1> outputs(dimensions_.outputs, dimensions_.horizon);
    return !controller.predict(inputs, outputs);
  }
  [[nodiscard]] std::vector<std::uint8_t> snapshot() const {
    std::vector<std::uint8_t> bytes(DynamicController<T>::snapshot_bytes(dimensions_));
    EXPECT_FALSE(controller.save(bytes.data(), bytes.size()));
    return bytes;
  }

  DynamicController<T> controller;

 private:
  using Vector = Eigen::Matrix<T, -1, 1>;

  Dimensions dimensions_;
  std::vector<std::byte> memory_;
};

enum class Mishap {
  none,
  nan,
  spike,
  out_of_range,
  stuck_sensor,
  stuck_actuator,
  dead_actuator,
  nan_input,
  manual,
  pause,
  late,
  count
};

Dimensions random_shape(Random& random) {
  Dimensions d = auto_dimensions(random.integer(1, 3), random.integer(1, 2), random.integer(2, 8),
                                 random.integer(1, 10));
  d.disturbances = random.integer(0, 4) == 0 ? 1 : 0;
  d.output_bounds = random.integer(0, 2) == 0;
  d.rate_limits = random.integer(0, 1) == 0;
  d.input_faces = random.integer(0, 3) == 0 ? 1 : 0;
  d.output_faces = random.integer(0, 5) == 0 ? 1 : 0;
  return d;
}

Tuning random_settings(const Dimensions& d, Random& random) {
  Tuning tuning = auto_tuning();
  tuning.move_weight = number(std::pow(10, random.uniform(-3, 1)));
  tuning.stride = random.integer(0, 3) == 0 ? 3 : 1;
  tuning.iteration_limit = random.integer(0, 3) == 0 ? random.integer(1, 5) : 0;
  tuning.sensor_max = number(100);
  if (d.output_bounds) tuning.output_max = number(0.5);
  if (d.rate_limits) tuning.input_rate_max = number(random.uniform(0.05, 1));
  if (d.input_faces > 0) {
    tuning.input_polytope = MatrixXd::Constant(1, d.inputs, 1.0 / d.inputs);
    tuning.input_polytope_max = number(0.85);
  }
  if (d.output_faces > 0) {
    tuning.output_polytope = MatrixXd::Ones(1, d.outputs);
    tuning.output_polytope_max = number(0.7);
  }
  if (random.integer(0, 1) == 0) arm_at_random(tuning, random);
  return tuning;
}

/// A random controller and plant. A twin is restored from its snapshot now and then.
template <class T>
class Ordeal {
 public:
  explicit Ordeal(int seed)
      : random_(seed),
        d_(random_shape(random_)),
        rig_(d_, random_settings(d_, random_), seed),
        subject_(d_, rig_.tuning),
        twin_(d_, rig_.tuning),
        guard_(rig_.tuning),
        applied_(subject_.input()),
        reading_(VectorXd::Zero(d_.outputs + d_.disturbances)) {
    rig_.noise = random_.integer(0, 1) * 0.01;
    aim();
  }

  /// Returns what was wrong with the tick, or null.
  const char* tick(std::map<Status, int>& seen) {
    if (--left_ == 0) next_spell();
    if (random_.integer(0, 60) == 0) aim();
    if (random_.integer(0, 200) == 0) {
      const auto bytes = subject_.snapshot();
      if (twin_.controller.restore(bytes.data(), bytes.size(), Recorded::just_now))
        return "a refused snapshot";
    }
    if (random_.integer(0, 20) == 0) reset_trip();
    const int skipped = mishap_ == Mishap::late ? skip() : 0;
    const VectorXd told = sample();
    const StepReport<T> step = subject_.step(told, reading_);
    const StepReport<T> twins = twin_.step(told, reading_);
    ++seen[step.status];
    if (twin_.input() != subject_.input() || twins.status != step.status)
      return "a twin that differs";
    if (step.sample_rejected != (!told.allFinite() || !(reading_.array() <= 100).all()))
      return "the wrong verdict on a sample";
    const char* fault =
        guard_.judge({step.status, step.trip, step.ready, step.sample_rejected, step.spike_ignored,
                      mishap_ == Mishap::manual, 1 + skipped, subject_.input(),
                      reading_.cast<T>().template cast<double>(), wanted_});
    if (fault != nullptr || guard_.tripped()) return fault;
    fault = unsafe();
    return fault != nullptr ? fault : untrue(step);
  }

  /// Whether its spikes reach millions of scales.
  [[nodiscard]] bool absurd() const { return most_digits_ > 1; }

 private:
  void reset_trip() {
    if (guard_.tripped()) guard_.reset();
    for (Subject<T>* each : {&subject_, &twin_}) EXPECT_FALSE(each->controller.reset_trip());
  }

  /// Returns how many ticks went by.
  int skip() {
    const int ticks = random_.integer(1, random_.integer(0, 5) == 0 ? 30 : 2);
    for (int k = 0; k < ticks; ++k) rig_.apply(subject_.input());
    for (Subject<T>* each : {&subject_, &twin_}) {
      EXPECT_FALSE(each->controller.skip(each->controller.input(), ticks));
    }
    return ticks;
  }

  void aim() {
    wanted_ = rig_.plant.equilibrium(VectorXd::Constant(d_.inputs, random_.uniform(-0.8, 0.8)));
    subject_.want(wanted_);
    twin_.want(wanted_);
  }

  /// Healthy and faulty spells take turns. Most faults are brief.
  void next_spell() {
    const bool healthy = mishap_ != Mishap::none;
    mishap_ = healthy
                  ? Mishap::none
                  : static_cast<Mishap>(random_.integer(1, static_cast<int>(Mishap::count) - 1));
    left_ = random_.integer(1, healthy || random_.integer(0, 3) == 0 ? 300 : 4);
    for (Subject<T>* each : {&subject_, &twin_}) {
      EXPECT_FALSE(each->controller.set_manual(mishap_ == Mishap::manual));
      EXPECT_FALSE(each->controller.set_learning(mishap_ != Mishap::pause));
    }
  }

  /// Moves the plant on, and returns the input that the controller is told of.
  VectorXd sample() {
    if (mishap_ != Mishap::stuck_actuator) applied_ = subject_.input();
    const VectorXd reading = rig_.apply((mishap_ == Mishap::dead_actuator ? 0 : 1) * applied_);
    if (mishap_ != Mishap::stuck_sensor) reading_ = reading;
    double& channel = reading_[random_.integer(0, static_cast<int>(reading.size()) - 1)];
    if (mishap_ == Mishap::nan) channel = kNan;
    if (mishap_ == Mishap::spike) channel = -std::pow(10, random_.uniform(0, most_digits_));
    if (mishap_ == Mishap::out_of_range) channel = std::pow(10, random_.uniform(2.1, 30));
    VectorXd told = applied_;
    if (mishap_ == Mishap::nan_input) told[0] = kNan;
    return told;
  }

  [[nodiscard]] const char* unsafe() const {
    const VectorXd u = subject_.input();
    if (!u.allFinite() || u.cwiseAbs().maxCoeff() > 1) return "an input outside the box";
    if (d_.input_faces > 0 && u.mean() > 0.85 + kRounding) return "an input outside the polytope";
    return distance(u, applied_) > rig_.tuning.input_rate_max(0) + kRounding ? "an input too fast"
                                                                             : nullptr;
  }

  const char* untrue(const StepReport<T>& step) {
    const Status status = step.status;
    const bool planned = status >= Status::optimal && status <= Status::iteration_limit;
    if ((status == Status::manual) != (mishap_ == Mishap::manual)) return "the wrong mode";
    if (status == Status::manual && distance(subject_.input(), applied_) > kRounding)
      return "a move in manual mode";
    if (planned && (!step.ready || !subject_.has_plan()) && rig_.tuning.stride == 1)
      return "a missing plan";
    if (!std::isfinite(step.cost + step.noise + step.innovation))
      return "a report that is not finite";
    const int limit = rig_.tuning.iteration_limit;
    if (limit > 0 && step.iterations > limit) return "too many iterations";
    const bool quiet = rig_.tuning.stride > 1 || step.activity == Activity::resting;
    return mishap_ == Mishap::pause && !quiet ? "learning while paused" : nullptr;
  }

  static constexpr double kRounding = sizeof(T) == sizeof(double) ? 1e-9 : 1e-5;

  Random random_;
  Dimensions d_;
  Loop rig_;  ///< For its plant.
  Subject<T> subject_;
  Subject<T> twin_;
  GuardReferee guard_;
  VectorXd wanted_;
  VectorXd applied_;
  VectorXd reading_;
  Mishap mishap_ = Mishap::none;
  int left_ = 200;
  double most_digits_ = random_.integer(0, 1) == 0 ? 1 : 11;  ///< Of a spike.
};

struct Tally {
  std::map<Status, int> ordinary;
  std::map<Status, int> absurd;
};

template <class T>
Tally put_through(int first_seed, int shapes, int ticks) {
  Tally seen;
  for (int seed = first_seed; seed < first_seed + shapes; ++seed) {
    Ordeal<T> ordeal(seed);
    for (int k = 0; k < ticks; ++k) {
      const char* fault = ordeal.tick(ordeal.absurd() ? seen.absurd : seen.ordinary);
      if (fault == nullptr) continue;
      ADD_FAILURE() << fault << ": seed " << seed << ", tick " << k;
      break;
    }
  }
  return seen;
}

template <class T>
class AutoFaults : public testing::Test {};
template <class T>
class SlowAutoFaults : public testing::Test {};
using Precisions = testing::Types<double, float>;
TYPED_TEST_SUITE(AutoFaults, Precisions, );
TYPED_TEST_SUITE(SlowAutoFaults, Precisions, );

TYPED_TEST(AutoFaults, LeaveEveryInputSafeAndEveryStatusTrue) {
  Tally seen = put_through<TypeParam>(0, 8, 1500);
  EXPECT_GT(seen.ordinary[Status::optimal] + seen.absurd[Status::optimal], 3000);
}

TYPED_TEST(SlowAutoFaults, LeaveEveryInputSafeAndEveryStatusTrueForAMillionTicks) {
  auto [seen, absurd] = put_through<TypeParam>(100, 250, 4000);
  for (const auto& [status, count] : seen) std::cout << name(status) << ": " << count << "\n";
  EXPECT_LT(seen[Status::infeasible] + seen[Status::numerical_failure], 50);
  // Rounding can swamp a plan after readings that are millions of scales off, and the status then
  // says so. That is half of the runs, and it must stay under 1 % of their ticks.
  EXPECT_LT(absurd[Status::infeasible] + absurd[Status::numerical_failure], 5000);
  for (const Status status : {Status::priming, Status::holding, Status::manual, Status::optimal,
                              Status::bad_sample, Status::iteration_limit, Status::tripped}) {
    EXPECT_EQ(seen.count(status), 1U) << name(status);
  }
}

TYPED_TEST(SlowAutoFaults, AStepIsFollowedAsWellAfterAMillionTicksOfRest) {
  for (const double noise : {0.0, 0.005}) {
    SingleLoop rig(two_lags(), noise);
    Subject<TypeParam> subject(rig.dimensions, rig.tuning);
    int probes = 0;
    const auto cost = [&](double setpoint, int ticks) {
      subject.want(values({setpoint}));
      double sum = 0;
      for (int k = 0; k < ticks; ++k) {
        const VectorXd input = subject.input();
        probes += subject.step(input, rig.apply(input)).activity == Activity::probing ? 1 : 0;
        sum += std::pow(rig.output[0] - setpoint, 2);
      }
      return sum;
    };
    cost(0, 1000);
    const double first = cost(0.3, 200);
    probes = 0;
    cost(0, 1000000);
    EXPECT_EQ(probes, 0);
    EXPECT_LT(cost(0.3, 200), 1.03 * first) << noise;
  }
}

}  // namespace
}  // namespace peddpc::test
