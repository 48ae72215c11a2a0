#include "model/model_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "control/controller_config.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

std::string path_text(const BasicModel<double>& path) {
  switch (path.fit) {
    case Fit::unknown: return "not known";
    case Fit::unstable: return "unstable, which lags do not describe";
    case Fit::resonant:
      return fmt::format("gain {:.3g}, and resonant, which lags do not describe", path.gain);
    default: break;
  }
  std::string text = path.lag == kIntegratorLag
                         ? fmt::format("integrator with slope {:.3g}", path.slope)
                         : fmt::format("gain {:.3g}, lag {:g}", path.gain, three_digits(path.lag));
  if (path.second_lag > 0) text += fmt::format(", second lag {:g}", three_digits(path.second_lag));
  return text + fmt::format(", dead time {:.1f} samples; misfit {:.0f} %{}", path.dead_time,
                            100 * path.misfit, path.fit == Fit::poor ? ", which is poor" : "");
}

}  // namespace

ChannelNames ChannelNames::of(const Log& log) {
  ChannelNames names;
  for (const LogChannel& channel : log.inputs) names.inputs.push_back(channel.name);
  for (const LogChannel& channel : log.outputs) names.outputs.push_back(channel.name);
  return names;
}

ChannelNames ChannelNames::numbered(int inputs, int outputs) {
  const std::vector<std::string> all = channel_names({inputs, outputs});
  return {{all.begin(), all.begin() + inputs}, {all.begin() + inputs, all.end()}};
}

std::string ChannelNames::path(int index) const {
  return fmt::format("{:?} to {:?}", excerpt(inputs[index % count(inputs)]),
                     excerpt(outputs[index / count(inputs)]));
}

std::string model_text(const Paths& paths, const ChannelNames& names) {
  std::string text;
  for (int i = 0; i < count(paths); ++i) {
    text += fmt::format("{:<12}{}{}\n", i == 0 ? "Model" : "",
                        paths.size() > 1 ? names.path(i) + ": " : "", path_text(paths[i]));
  }
  return text;
}

std::vector<Json> model_json(const Paths& paths, const ChannelNames& names) {
  std::vector<Json> list(paths.size());
  for (int i = 0; i < count(paths); ++i) {
    Json& json = list[i];
    json.add("input", names.inputs[i % count(names.inputs)])
        .add("output", names.outputs[i / count(names.inputs)]);
    detail::for_each_model_number([&](const char* key, double value) { json.add(key, value); },
                                  paths[i]);
    json.add("fit", std::string(name(paths[i].fit))).add("misfit", paths[i].misfit);
  }
  return list;
}

bool is_complete(const Paths& paths) {
  return !paths.empty() &&
         std::ranges::all_of(paths, [](const auto& path) { return std::isfinite(path.lag); });
}

Paths to_three_digits(Paths paths) {
  for (BasicModel<double>& path : paths) {
    detail::for_each_model_number([](const char*, double& value) { value = three_digits(value); },
                                  path);
    path.dead_time = std::round(10 * path.dead_time) / 10;
  }
  return paths;
}

std::string model_table(const Paths& paths, int inputs) {
  std::string text =
      "\n# It starts from this, in place of pushing the plant. Times are in samples.\n";
  text += "[controller.model]\n";
  const auto add = [&](const char* key, double BasicModel<double>::*field) {
    Matrix rows;
    for (int i = 0; i < count(paths); ++i) {
      if (i % inputs == 0) rows.emplace_back();
      rows.back().push_back(paths[i].*field);
    }
    text += paths.size() == 1 ? fmt::format("{} = {}\n", key, rows[0][0])
                              : fmt::format("{} = {}\n", key, rows);
  };
  add("gain", &BasicModel<double>::gain);
  add("lag", &BasicModel<double>::lag);
  add("second_lag", &BasicModel<double>::second_lag);
  add("dead_time", &BasicModel<double>::dead_time);
  return text + "learned = true  # from data, so its sign needs no test\n";
}

}  // namespace peddpc::tools
