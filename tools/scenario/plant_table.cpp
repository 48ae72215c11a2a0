#include "scenario/plant_table.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "peddpc/shape.hpp"
#include "plant/linear_plant.hpp"
#include "plant/nonlinear_plant.hpp"
#include "scenario/transfer_table.hpp"

namespace peddpc::tools {
namespace {

Extent channels_of(const Entry& entry, int size, const char* each) {
  if (size > kMaxChannels) {
    entry.refuse(fmt::format("makes {} {}s, over the limit of {}", size, each, kMaxChannels));
  }
  return {size, each};
}

Matrix matrix_or_zero(const Entry& entry, Extent rows, Extent cols) {
  return entry.given() ? entry.matrix(rows, cols) : Matrix(rows.size, Vector(cols.size));
}

std::unique_ptr<Plant> read_linear_plant(Table& table) {
  const Entry a = table["A"];
  const Entry b = table["B"];
  const Entry c = table["C"];
  const Entry d = table["D"];
  const Entry b_drift = table["B_drift"];
  const Entry x0 = table["x0"];
  table.refuse_unknown_keys();

  const Extent any{Extent::kAny, ""};
  const Extent states{count(a.matrix(any, any)), "state"};
  LinearModel model;
  model.a = a.matrix(states, states);
  model.b = b.matrix(states, any);
  model.c = c.matrix(any, states);
  const Extent inputs = channels_of(b, count(model.b.front()), "input");
  const Extent outputs = channels_of(c, count(model.c), "output");
  model.d = matrix_or_zero(d, outputs, inputs);
  model.b_drift = matrix_or_zero(b_drift, states, inputs);
  return std::make_unique<LinearPlant>(std::move(model),
                                       x0.given() ? x0.vector(states) : Vector(states.size));
}

template <NonlinearModel (*Model)()>
std::unique_ptr<Plant> read_nonlinear_plant(Table& table) {
  const Entry x0 = table["x0"];
  table.refuse_unknown_keys();

  NonlinearModel model = Model();
  if (x0.given()) model.start = x0.vector({count(model.start), "state"});
  return std::make_unique<NonlinearPlant>(std::move(model));
}

struct PlantKind {
  const char* name;
  std::unique_ptr<Plant> (*read)(Table&);
};

/// The first is the default.
constexpr std::array kPlantKinds = {
    PlantKind{"linear", read_linear_plant},
    PlantKind{"heater", read_nonlinear_plant<heater_model>},
    PlantKind{"reactor", read_nonlinear_plant<reactor_model>},
    PlantKind{"four_tank", read_nonlinear_plant<four_tank_model>},
    PlantKind{"transfer_s", read_continuous_transfer_plant},
    PlantKind{"transfer_z", read_discrete_transfer_plant},
};

}  // namespace

std::unique_ptr<Plant> read_plant(Table& table) {
  std::vector<std::string> names;
  names.reserve(kPlantKinds.size());
  for (const PlantKind& kind : kPlantKinds) names.emplace_back(kind.name);
  const Entry kind = table["kind"];
  return kPlantKinds.at(kind.given() ? kind.choice(names) : 0).read(table);
}

}  // namespace peddpc::tools
