#include "report/run_charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "control/method.hpp"

namespace peddpc::tools {

RunCharts::RunCharts(const Scenario& scenario, std::vector<std::string> names)
    : names_(names.empty() ? channel_names(scenario.controller.dimensions) : std::move(names)),
      inputs_(scenario.plant->inputs()),
      shows_learning_(is_auto(scenario.controller.dimensions)),
      blank_(0, scenario.steps),
      channels_(names_.size(), {blank_, blank_, blank_, blank_, blank_, blank_}),
      disturbances_(scenario.disturbances(), blank_) {}

void RunCharts::Channel::add_targets(int k, int index, const Vector& setpoints,
                                     const Bounds& bounds) {
  if (!setpoints.empty()) setpoint.add(k, setpoints[index]);
  min.add(k, bounds.min[index]);
  max.add(k, bounds.max[index]);
}

void RunCharts::add(const Tick& tick) {
  const int k = tick.k;
  const Decision& decision = tick.decision;
  for (int i = 0; i < inputs_; ++i) {
    Channel& channel = channels_[i];
    channel.value.add(k, tick.input[i]);
    if (decision.input[i] != tick.input[i]) channel.seen.add(k, decision.input[i]);
    if (decision.branch != Branch::none) channel.marks.add(k, tick.input[i]);
    channel.add_targets(k, i, tick.setpoint.input, tick.input_bounds);
  }
  double error = 0;
  for (int i = 0; i < count(tick.output); ++i) {
    Channel& channel = channels_[inputs_ + i];
    channel.value.add(k, tick.true_output[i]);
    if (tick.output[i] != tick.true_output[i]) channel.seen.add(k, tick.output[i]);
    channel.add_targets(k, i, tick.setpoint.output, tick.output_bounds);
    error = std::max(error, std::abs(tick.true_output[i] - tick.setpoint.output[i]));
  }
  for (int i = 0; i < count(disturbances_); ++i) disturbances_[i].add(k, tick.disturbance[i]);

  if (decision.status == Status::priming) {
    priming_.add(k, 1);
  } else if (decision.status == Status::manual) {
    manual_.add(k, 1);
  } else if (decision.status != Status::optimal) {
    troubled_.add(k, 1);
  }
  error_.add(k, error);
  // Each of these is 0 on a tick that does not have it.
  if (decision.innovation > 0) innovation_.add(k, decision.innovation);
  if (decision.prediction_error > 0) prediction_error_.add(k, decision.prediction_error);
  if (decision.step_us > 0) step_us_.add(k, decision.step_us);
  if (decision.constrained) constrained_.add(k, decision.innovation);
  if (shows_learning_) add_learning(tick);
}

void RunCharts::add_learning(const Tick& tick) {
  const int k = tick.k;
  const Decision& decision = tick.decision;
  if (decision.activity == Activity::probing && decision.ready) probing_.add(k, 1);
  if (decision.activity == Activity::relearning) relearning_.add(k, 1);
  if (decision.noise > 0) noise_.add(k, decision.noise);
  for (int i = 0; decision.spike_ignored && i < count(tick.true_output); ++i) {
    channels_[inputs_ + i].marks.add(k, tick.true_output[i]);
  }
}

Chart RunCharts::chart(std::string title, const std::vector<Trace>& traces, Scale scale) const {
  Chart chart{std::move(title),
              {{"priming", Style::span, Trace::kGrey, priming_.points()},
               {"manual", Style::span, 2, manual_.points()},
               {"not optimal", Style::span, 1, troubled_.points()},
               {"probing", Style::span, 4, probing_.points()},
               {"relearning", Style::span, 5, relearning_.points()}},
              scale};
  chart.traces.insert(chart.traces.end(), traces.begin(), traces.end());
  return chart;
}

Chart RunCharts::channel_chart(int index, const char* value, const char* seen,
                               const char* marks) const {
  const Channel& channel = channels_[index];
  return chart(names_[index],
               {{seen, Style::faint, 3, channel.seen.points()},
                {value, Style::line, 0, channel.value.points()},
                {"setpoint", Style::target, Trace::kBlack, channel.setpoint.points()},
                {"bounds", Style::limit, 1, channel.min.points()},
                {"bounds", Style::limit, 1, channel.max.points()},
                {marks, Style::dots, index < inputs_ ? 4 : 1, channel.marks.points()}});
}

std::vector<Section> RunCharts::sections() const {
  Section outputs{"Outputs", ""};
  Section inputs{"Inputs", ""};
  Section disturbances{"Disturbances", ""};
  for (int i = 0; i < inputs_; ++i) {
    inputs.charts.push_back(
        channel_chart(i, "applied", "requested", "moved by the exclusion constraint"));
  }
  for (int i = inputs_; i < count(channels_); ++i) {
    outputs.charts.push_back(channel_chart(i, "true", "measured", "spike ignored"));
  }
  for (int i = 0; i < count(disturbances_); ++i) {
    disturbances.charts.push_back(chart(fmt::format("d{}", i + 1),
                                        {{"measured", Style::line, 0, disturbances_[i].points()}}));
  }
  const auto figure = [&](const char* title, const Envelope& signal) {
    return chart(title, {{"", Style::line, 0, signal.points()}}, Scale::logarithmic);
  };
  Chart innovation = figure("Innovation", innovation_);
  innovation.traces.push_back({"constraint applied", Style::dots, 4, constrained_.points()});
  Chart prediction = figure("Prediction error", prediction_error_);
  prediction.traces.push_back({"noise", Style::target, Trace::kBlack, noise_.points()});
  const Section health{
      "Health",
      fmt::format(
          "The errors are those of the worst output. The innovation is how much of the input the "
          "{} could not predict from its own past.",
          shows_learning_ ? "data" : "window"),
      {figure("Tracking error", error_), prediction, innovation, figure("Step time, µs", step_us_)},
      2};
  return {outputs, inputs, disturbances, health};
}

}  // namespace peddpc::tools
