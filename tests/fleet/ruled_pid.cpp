// The PID is written as the manual spells it out.
#include "ruled_pid.hpp"

#include <algorithm>
#include <cmath>

#include "dice.hpp"
#include "peddpc/pid_rule.hpp"
#include "plant.hpp"

namespace peddpc::fleet {
namespace {

class RuledLoop {
 public:
  RuledLoop(const Loop& loop, const detail::PidGains& gains)
      : loop_(loop), gains_(gains), plant_(loop), input_(loop.start_input), integral_(input_) {
    smooth_ = loop.sign * kSpan * plant_.output(0);
  }

  /// Returns the true output.
  double step(double setpoint) {
    const double output = plant_.output(0);
    const double reading = loop_.sign * kSpan * plant_.read(0, loop_.noise * dice_.normal());
    plant_.advance(input_, 0);
    const double error = loop_.sign * kSpan * setpoint - reading;
    const double slope = (reading - smooth_) / (1 + gains_.kd / gains_.kp / 5);
    smooth_ += slope;
    const double rest = gains_.kp * error - gains_.kd * slope;
    integral_ =
        std::clamp(integral_ + gains_.ki * error, std::min(loop_.input_min - rest, integral_),
                   std::max(kInputMax - rest, integral_));
    input_ = std::clamp(rest + integral_, loop_.input_min, kInputMax);
    return output;
  }

 private:
  const Loop& loop_;
  detail::PidGains gains_;
  Plant plant_;
  Dice dice_{5};
  double input_;
  double integral_;
  double smooth_;
};

bool follows(RuledLoop& closed, double from, double to, int ticks) {
  double past = 0;  // In parts of the step.
  double back = 0;
  double squares = 0;
  for (int k = 0; k < ticks; ++k) {
    const double error = (closed.step(to) - to) / (to - from);
    past = std::max(past, error);
    if (past > 0) back = std::max(back, -error);
    if (4 * k >= 3 * ticks) squares += error * error;
  }
  return past <= 0.35 && back <= 0.15 && std::sqrt(4 * squares / ticks) <= 0.1;
}

}  // namespace

bool is_well_damped(const Loop& loop, const Usage& usage, bool derivative) {
  const Model model = model_after(loop, draw_day(loop, false), usage);
  if (std::isnan(model.lag)) return false;
  RuledLoop closed(loop, detail::pid_gains(model, derivative));
  const int ticks = 6 * loop.period();
  const auto level = [&](double part) { return loop.least + part * (loop.most - loop.least); };
  double from = level(0.5);
  for (int k = 0; k < ticks; ++k) closed.step(from);
  for (const double part : {1.0, 0.5, 0.0, 0.5}) {
    if (!follows(closed, from, level(part), ticks)) return false;
    from = level(part);
  }
  return true;
}

}  // namespace peddpc::fleet
