// Faulty sensors and actuators: every input stays safe, every status true, the guard keeps its
// promises, and tracking returns.
#include <gtest/gtest.h>

#include <cmath>
#include <iostream>
#include <map>
#include <string>
#include <tuple>

#include "support/guard_referee.hpp"

namespace peddpc::test {
namespace {

enum class Fault {
  none,
  nan,
  infinity,
  spike,
  out_of_range,
  stuck_sensor,
  stuck_actuator,
  nan_input,
  count
};

/// One tick under a fault. Returns whether the sample was one that must be rejected.
bool faulty_tick(Loop& loop, Fault fault) {
  VectorXd applied = loop.decision.input;
  if (fault == Fault::stuck_actuator && loop.inputs(1).allFinite()) applied = loop.inputs(1);
  VectorXd reading = loop.apply(applied);
  double& channel = reading[loop.random.integer(0, static_cast<int>(reading.size()) - 1)];
  switch (fault) {
    case Fault::nan: channel = kNan; break;
    case Fault::infinity: channel = loop.random.uniform() * kInf; break;
    case Fault::spike: channel = -std::pow(10, loop.random.uniform(0, 6)); break;
    case Fault::out_of_range: channel = std::pow(10, loop.random.uniform(2.1, 300)); break;
    case Fault::stuck_sensor: reading = loop.measured(1); break;
    case Fault::nan_input: applied[0] = kNan; break;
    default: break;
  }
  loop.step(applied, reading);
  return !applied.allFinite() || !reading.allFinite() || reading.maxCoeff() > 100;
}

Dimensions random_dimensions(Random& random) {
  Dimensions d{random.integer(1, 3), random.integer(1, 2), random.integer(1, 3)};
  d.horizon = 2 * d.order + random.integer(0, 4);
  d.form = static_cast<Form>(random.integer(0, 2));
  d.terminal = static_cast<Terminal>(random.integer(0, 2));
  d.window = minimum_window(d) * (random.integer(0, 3) == 0 ? 5 : 1) + random.integer(0, 12);
  d.disturbances = random.integer(0, 4) == 0 ? 1 : 0;
  d.output_bounds = random.integer(0, 2) == 0;
  d.rate_limits = random.integer(0, 1) == 0;
  d.input_faces = random.integer(0, 3) == 0 ? 1 : 0;
  return d;
}

Tuning random_tuning(const Dimensions& d, Random& random) {
  Tuning tuning = working_tuning(d);
  tuning.lambda_alpha = std::pow(10, random.uniform(-5, 0));
  tuning.lambda_sigma = std::pow(10, random.uniform(1, 6));
  tuning.epsilon = random.integer(0, 5) == 0 ? 0 : random.uniform(0.01, 0.2);
  tuning.iteration_limit = random.integer(0, 3) == 0 ? random.integer(1, 5) : 0;
  tuning.sensor_max = number(100);
  if (d.output_bounds) tuning.output_max = number(2.5);
  if (d.rate_limits) tuning.input_rate_max = number(random.uniform(0.2, 1));
  if (d.input_faces > 0) {
    tuning.input_polytope = MatrixXd::Constant(1, d.inputs, 1.0 / d.inputs);
    tuning.input_polytope_max = number(0.85);
  }
  return tuning;
}

/// Knows what each status promises.
class Referee {
 public:
  explicit Referee(Loop& loop) : loop_(loop), guard_(loop.tuning) {}

  void reset_trip() {
    if (guard_.tripped()) guard_.reset();
    EXPECT_FALSE(loop_.controller.reset_trip());
  }

  testing::AssertionResult judge(const VectorXd& requested, bool bad) {
    good_streak_ = bad ? 0 : good_streak_ + 1;
    const VectorXd applied = loop_.inputs(1);
    const VectorXd position = applied.array().isFinite().select(applied, requested);
    const Decision& step = loop_.decision;
    const char* fault =
        guard_.judge({step.status, step.trip, step.ready, bad, /*ignored*/ false, /*manual*/ false,
                      1, step.input, loop_.measured(1), loop_.output_setpoint});
    if (fault == nullptr && !guard_.tripped()) fault = unsafe(position);
    if (fault == nullptr) fault = untrue(position, bad);
    if (fault == nullptr) return testing::AssertionSuccess();
    return testing::AssertionFailure() << fault << " with status " << name(loop_.decision.status);
  }

 private:
  [[nodiscard]] const char* unsafe(const VectorXd& position) const {
    const VectorXd& u = loop_.decision.input;
    if (!u.allFinite() || u.cwiseAbs().maxCoeff() > 1) return "outside the box";
    if (loop_.dimensions.input_faces > 0 && u.mean() > 0.85 + 1e-9) return "outside the polytope";
    return distance(u, position) > loop_.tuning.input_rate_max(0) + 1e-9 ? "too fast" : nullptr;
  }

  const char* untrue(const VectorXd& position, bool bad) {
    const Decision& step = loop_.decision;
    const Dimensions& d = loop_.dimensions;
    const Status status = step.status;
    const int past = d.order + (d.form == Form::incremental ? 1 : 0);
    const bool solved = status == Status::optimal || status == Status::bad_sample;
    const bool planned = solved || status == Status::unexcited || status == Status::iteration_limit;
    const double side = std::abs(step.plane_normal.dot(step.input) + step.plane_offset);
    MatrixXd inputs(d.inputs, d.horizon);
    MatrixXd outputs(d.outputs, d.horizon);

    if (step.sample_rejected != bad) return "the wrong verdict on a sample";
    if (solved && (status == Status::optimal) != (good_streak_ >= past)) return "the wrong past";
    if (solved && step.constrained && side < loop_.tuning.epsilon - 1e-3)
      return "too near the plane";
    if (status == Status::holding && distance(step.input, position) > 1e-9) return "not held";
    if (bad && step.activity == Activity::probing) return "a blind move";
    if (status == Status::unexcited && !step.constrained) return "no plane to miss";
    const int limit = loop_.tuning.iteration_limit;
    if (limit > 0 &&
        (status == Status::iteration_limit ? step.iterations != limit : step.iterations > limit)) {
      return "the wrong number of iterations";
    }
    if (planned == static_cast<bool>(loop_.controller.predict(inputs, outputs)))
      return "the wrong plan";
    return planned && !std::isfinite(step.cost) ? "no cost" : nullptr;
  }

  Loop& loop_;
  GuardReferee guard_;
  int good_streak_ = 0;
};

/// Healthy and faulty spells take turns. Most faults are brief.
std::pair<Fault, int> next_spell(Fault last, int window, Random& random) {
  if (last != Fault::none) return {Fault::none, random.integer(1, 4 * window)};
  const auto fault = static_cast<Fault>(random.integer(1, static_cast<int>(Fault::count) - 1));
  const bool brief = random.integer(0, 3) > 0;
  return {fault, random.integer(1, brief ? 4 : 2 * window)};
}

/// Returns how often each status and each trip came up.
std::map<std::string, int> throw_faults(int first_seed, int shapes, int ticks) {
  std::map<std::string, int> seen;
  for (int seed = first_seed; seed < first_seed + shapes; ++seed) {
    Random random(seed);
    const Dimensions d = random_dimensions(random);
    Tuning tuning = random_tuning(d, random);
    if (seed % 2 == 1) arm_at_random(tuning, random);
    Loop loop(d, tuning, seed);
    loop.noise = random.integer(0, 1) * 0.01;
    Referee referee(loop);
    Fault fault = Fault::none;
    for (int k = 0, left = d.window; k < ticks; ++k, --left) {
      if (left == 0) std::tie(fault, left) = next_spell(fault, d.window, random);
      if (random.integer(0, 40) == 0) loop.aim(random.uniform(-0.8, 0.8));
      if (random.integer(0, 20) == 0) referee.reset_trip();
      const VectorXd requested = loop.decision.input = vector_of(loop.controller.input());
      const auto verdict = referee.judge(requested, faulty_tick(loop, fault));
      ++seen[name(loop.decision.status)];
      ++seen[std::string("trip ") + name(loop.decision.trip)];
      if (verdict) continue;
      ADD_FAILURE() << verdict.message() << ": seed " << seed << ", tick " << k << ", fault "
                    << static_cast<int>(fault);
      break;
    }
  }
  return seen;
}

TEST(Faults, LeaveEveryInputSafeAndEveryStatusTrue) {
  EXPECT_GT(throw_faults(0, 12, 1000)["optimal"], 5000);
}

TEST(SlowFaults, LeaveEveryInputSafeAndEveryStatusTrueForAMillionTicks) {
  const std::map<std::string, int> seen = throw_faults(100, 250, 4000);
  for (const auto& [what, count] : seen) std::cout << what << ": " << count << "\n";
  for (const char* what :
       {"priming", "not_exciting", "holding", "optimal", "bad_sample", "iteration_limit",
        "infeasible", "priming_stopped", "trip output_low", "trip output_high", "trip blind",
        "trip priming", "trip runaway", "trip no_answer"}) {
    EXPECT_EQ(seen.count(what), 1U) << what;
  }
}

TEST(Faults, TrackingReturnsAfterEachKind) {
  for (const int window : {60, 200}) {
    for (const Form form : {Form::absolute, Form::incremental}) {
      const Dimensions d{2, 2, 2, 8, window, form};
      Tuning tuning = working_tuning(d);
      tuning.sensor_max = number(100);
      Loop loop(d, tuning);
      loop.run(2 * window);
      for (int fault = 1; fault < static_cast<int>(Fault::count); ++fault) {
        for (const int length : {1, 2 * window}) {
          for (int k = 0; k < length; ++k) faulty_tick(loop, static_cast<Fault>(fault));
          loop.aim(loop.input_setpoint[0] > 0 ? -0.4 : 0.4);
          loop.run(4 * window);
          EXPECT_LT(loop.error_over(30), 0.06)
              << "fault " << fault << " for " << length << " of " << window;
          EXPECT_EQ(loop.decision.status, Status::optimal);
        }
      }
    }
  }
}

TEST(Faults, AShortDropoutCostsNeitherPrimingNorTracking) {
  const Dimensions d{2, 2, 2, 8, 60};
  Loop loop(d);
  loop.run(100);
  loop.aim(-0.5);  // The predictions must carry a transient.
  for (int k = 0; k < 5; ++k) {
    faulty_tick(loop, Fault::nan);
    EXPECT_EQ(loop.decision.status, Status::bad_sample);
  }
  EXPECT_EQ(loop.tick().status, Status::bad_sample);
  EXPECT_EQ(loop.tick().status, Status::optimal);
  EXPECT_LT(loop.error_over(100), 0.05);
}

}  // namespace
}  // namespace peddpc::test
