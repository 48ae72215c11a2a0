// Runs the paper's four-tank example at 1 kHz for 10 s, or until Ctrl-C, and reports its timing.
// The tanks are simulated: replace the bodies of `Tanks` with your sensors and your pumps.
#include <chrono>
#include <cinttypes>
#include <cstdint>
#include <cstdio>
#include <peddpc/controller.hpp>
#include <peddpc/linux.hpp>

namespace {

using namespace std::chrono_literals;

using Controller = peddpc::Controller<
    peddpc::Shape</*inputs*/ 2, /*outputs*/ 2, /*order*/ 4, /*horizon*/ 75, /*window*/ 300>>;

class Tanks {
 public:
  void sample(std::int64_t tick, Controller::Input& applied, Controller::Measured& measured) {
    applied = pumps_;
    // Like real tanks, these keep flowing through the ticks that the loop skips.
    for (; tick_ < tick; ++tick_) levels_ = a_ * levels_ + b_ * pumps_;
    measured = levels_.head<2>();
  }
  bool actuate(const Controller::Step& step) {
    pumps_ = step.input;
    return step.status != peddpc::Status::tripped;  // False ends the loop.
  }
  void apply_safe_input() { pumps_.setZero(); }

  void print() const {
    std::printf("levels     %.4f, %.4f\n", levels_[0], levels_[1]);
    std::printf("pumps      %g, %g\n", pumps_[0], pumps_[1]);
  }

 private:
  Eigen::Matrix4d a_{
      {0.921, 0, 0.041, 0}, {0, 0.918, 0, 0.033}, {0, 0, 0.924, 0}, {0, 0, 0, 0.937}};
  Eigen::Matrix<double, 4, 2> b_{{0.017, 0.001}, {0.001, 0.023}, {0, 0.061}, {0.072, 0}};
  Eigen::Vector4d levels_{0.4, 0.4, 0, 0};
  Eigen::Vector2d pumps_{0, 0};
  std::int64_t tick_ = 0;
};

peddpc::Error set_up(Controller& controller) {
  Controller::Settings settings;
  settings.output_weight.diagonal().setConstant(50);
  settings.input_weight.diagonal().setConstant(1e-5);
  settings.lambda_alpha = 0.1;
  settings.lambda_sigma = 1000;
  settings.input_min << -1, -1;
  settings.input_max << 1.5, 1.5;
  settings.priming_min << 0, 0;
  settings.priming_max << 1, 1;
  settings.epsilon = 0.0698;
  settings.trip_max << 2, 2;  // The tanks would overflow.
  settings.blind_limit = 50;
  if (auto error = controller.configure(settings)) return error;
  return controller.set_setpoint({1.04, 0.99}, {0.65, 0.77});
}

void print(const char* name, const peddpc::Durations& times) {
  using Microseconds = std::chrono::duration<double, std::micro>;
  std::printf("%-10s median %.0f us, p99 %.0f us, max %.0f us\n", name,
              Microseconds(times.percentile(50)).count(),
              Microseconds(times.percentile(99)).count(), Microseconds(times.max()).count());
}

}  // namespace

int main() {
  static Controller controller;
  if (auto error = set_up(controller)) {
    std::fprintf(stderr, "%s\n", error.message());
    return 1;
  }

  Tanks tanks;
  peddpc::LoopStats stats;
  peddpc::LinuxTicker ticker(1ms);
  peddpc::request_real_time(/*priority*/ 80, /*cpu*/ 0);
  std::puts("running at 1 kHz for 10 s; Ctrl-C stops");
  std::fflush(stdout);
  const auto end = peddpc::run_loop(ticker, controller, tanks, stats, 10s / ticker.period());

  std::printf("ended      %s\n", name(end));
  std::printf("steps      %" PRId64 "\n", stats.steps);
  std::printf("misses     %" PRId64 "\n", stats.misses);
  std::printf("skipped    %" PRId64 "\n", stats.skipped);
  print("jitter", stats.jitter);
  print("step time", stats.step_time);
  tanks.print();
  return 0;
}
