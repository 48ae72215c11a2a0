#include "model/pid_text.hpp"

#include <fmt/format.h>

#include "model/model_text.hpp"
#include "peddpc/pid_rule.hpp"

namespace peddpc::tools {

void add_pid_gains(const Paths& paths, std::optional<double> sample_time, std::string& text,
                   Json& json) {
  if (paths.size() != 1 || !is_complete(paths)) return;
  const double tick = sample_time.value_or(1);
  for (const bool derivative : {false, true}) {
    const auto [kp, ki, kd] = detail::pid_gains(paths.front(), derivative);
    text += fmt::format("{:<12}kp {:.3g}, ki {:.3g}{}\n", derivative ? "PID" : "PI", kp, ki / tick,
                        derivative ? fmt::format(", kd {:.3g}", kd * tick) : "");
    json.add(derivative ? "pid" : "pi",
             Json().add("kp", kp).add("ki", ki / tick).add("kd", kd * tick));
  }
  text += fmt::format(
      "            by Skogestad's SIMC rule, for u = kp * e + ki * integral(e dt) - kd * dy/dt,\n"
      "            where e = setpoint - y, t is in {}, and dy/dt is smoothed over kd / kp / 5\n",
      sample_time ? "seconds" : "samples");
}

}  // namespace peddpc::tools
