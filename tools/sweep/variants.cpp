#include "sweep/variants.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>

#include "io/input_error.hpp"
#include "io/wording.hpp"

namespace peddpc::tools {
namespace {

constexpr std::size_t kMaxVariants = 1000;
/// The bands keep four numbers for each, and every thread two.
constexpr double kMaxSamples = 1e7;

using Assignments = std::vector<std::string>;

std::vector<Assignments> combinations(const std::vector<Variation>& variations) {
  std::vector<Assignments> all = {{}};
  std::set<std::string> keys;
  for (const Variation& variation : variations) {
    if (!keys.insert(variation.key).second) {
      throw InputError("--vary " + excerpt(variation.key), "is given twice; list its values once");
    }
    if (all.size() * variation.values.size() > kMaxVariants) {
      throw InputError("--vary", fmt::format("makes over {} combinations", kMaxVariants));
    }
    std::vector<Assignments> longer;
    for (const Assignments& start : all) {
      for (const std::string& value : variation.values) {
        longer.emplace_back(start).push_back(variation.key + '=' + value);
      }
    }
    all = std::move(longer);
  }
  return all;
}

}  // namespace

Variation::Variation(const std::string& text) : key(text.substr(0, text.find('='))), values(1) {
  int depth = 0;
  for (const char c : text.substr(std::min(key.size() + 1, text.size()))) {
    if (c == '[') ++depth;
    if (c == ']') --depth;
    if (c == ',' && depth == 0) {
      values.emplace_back();
    } else if (c != ' ') {
      values.back() += c;
    }
  }
  if (std::ranges::count(values, "") > 0) {
    throw InputError("--vary " + excerpt(text),
                     "write TABLE.KEY=V1,V2,..., such as controller.epsilon=0.01,0.1");
  }
}

std::optional<Vector> Variation::numbers() const {
  Vector numbers;
  for (const std::string& value : values) {
    char* end = nullptr;
    numbers.push_back(std::strtod(value.c_str(), &end));
    if (*end != '\0' || !std::isfinite(numbers.back())) return {};
  }
  return numbers;
}

std::vector<Variant> read_variants(ScenarioSource source,
                                   const std::vector<Variation>& variations) {
  std::vector<Variant> variants;
  double samples = 0;
  for (const Assignments& assignments : combinations(variations)) {
    source.variations = assignments;
    const std::string label = fmt::format("{}", fmt::join(assignments, " "));
    variants.push_back({label.empty() ? "as written" : label, read_scenario(source)});

    const Scenario& scenario = variants.back().scenario;
    const Plant& plant = *scenario.plant;
    const Plant& first = *variants.front().scenario.plant;
    if (plant.inputs() != first.inputs() || plant.outputs() != first.outputs()) {
      throw InputError("--vary " + excerpt(label),
                       "changes the number of inputs or outputs; sweep each plant by itself");
    }
    samples += 1.0 * scenario.steps * (plant.inputs() + plant.outputs());
    if (samples > kMaxSamples) {
      throw InputError(source.path, fmt::format("the bands would hold over {:.0f} samples; lower "
                                                "run.steps or vary fewer values",
                                                kMaxSamples));
    }
  }
  return variants;
}

}  // namespace peddpc::tools
