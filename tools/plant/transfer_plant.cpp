#include "plant/transfer_plant.hpp"

#include <algorithm>
#include <utility>

namespace peddpc::tools {
namespace {

int greatest_of(const std::vector<TransferPath>& paths, int TransferPath::*field) {
  int greatest = 0;
  for (const TransferPath& path : paths) greatest = std::max(greatest, path.*field);
  return greatest;
}

}  // namespace

TransferPlant::TransferPlant(std::vector<TransferPath> paths)
    : paths_(std::move(paths)),
      inputs_(greatest_of(paths_, &TransferPath::input) + 1),
      outputs_(greatest_of(paths_, &TransferPath::output) + 1),
      history_(greatest_of(paths_, &TransferPath::delay_ticks) + 1) {
  for (const TransferPath& path : paths_) states_.emplace_back(path.form.a.size());
}

std::unique_ptr<Plant> TransferPlant::clone() const {
  return std::make_unique<TransferPlant>(*this);
}

Vector TransferPlant::output(const Vector& input) const {
  Vector y(outputs_);
  for (int p = 0; p < count(paths_); ++p) {
    const auto& [from, to, delay, form] = paths_[p];
    y[to] += ordered_dot(form.c, states_[p]) + form.d * history_.before(input, from, delay) +
             form.d_late * history_.before(input, from, delay + 1);
  }
  return y;
}

void TransferPlant::advance(const Vector& input) {
  for (int p = 0; p < count(paths_); ++p) {
    const auto& [from, to, delay, form] = paths_[p];
    const double arriving = history_.before(input, from, delay);
    const double leaving = history_.before(input, from, delay + 1);
    Vector next(states_[p].size());
    for (int i = 0; i < count(next); ++i) {
      next[i] =
          ordered_dot(form.a[i], states_[p]) + form.b[i] * arriving + form.b_late[i] * leaving;
    }
    states_[p] = std::move(next);
  }
  history_.push(input);
}

}  // namespace peddpc::tools
