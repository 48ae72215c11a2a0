#include "plant/linear_plant.hpp"

#include <utility>

namespace peddpc::tools {

LinearPlant::LinearPlant(LinearModel model, Vector state)
    : model_(std::move(model)), state_(std::move(state)), load_(state_.size()) {}

std::unique_ptr<Plant> LinearPlant::clone() const {
  return std::make_unique<LinearPlant>(*this);
}

Vector LinearPlant::output(const Vector& input) const {
  Vector y(outputs());
  for (int i = 0; i < outputs(); ++i) {
    y[i] = ordered_dot(model_.c[i], state_) + ordered_dot(model_.d[i], input);
  }
  return y;
}

void LinearPlant::advance(const Vector& input) {
  Vector next(states());
  for (int i = 0; i < states(); ++i) {
    next[i] = ordered_dot(model_.a[i], state_) + ordered_dot(model_.b[i], input) +
              tick_ * ordered_dot(model_.b_drift[i], input) + load_[i];
  }
  state_ = std::move(next);
  ++tick_;
}

void LinearPlant::apply(const PlantChange& change) {
  if (change.state_matrix) model_.a = *change.state_matrix;
  if (change.input_matrix) model_.b = *change.input_matrix;
  if (change.load) load_ = *change.load;
}

}  // namespace peddpc::tools
