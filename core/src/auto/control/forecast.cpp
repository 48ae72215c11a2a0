#include "peddpc/detail/auto/control/forecast.hpp"

#include "auto/constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// No entry i of a vector v is larger while vᵀ·weight·v is within a cost, by Gershgorin's bound on
/// the weight. It is not finite if that says nothing.
template <class T>
T largest_entry(T cost, const T* weight, int size, int i) {
  T own = 0;
  for (int k = 0; k < size; ++k) {
    T least = 2 * weight[k * size + k];
    for (int j = 0; j < size; ++j) least -= std::abs(weight[k * size + j]);
    if (least < 0) return kInfinity<T>;
    if (k == i) own = least;
  }
  return std::sqrt(cost / own);
}

template <class T>
bool within(const Region<T>& box, int i, T centre, T reach) {
  return centre - reach >= box.min()[i] && centre + reach <= box.max()[i];
}

}  // namespace

template <class T>
void Forecast<T>::observe(const History<T>& history, const T* past) {
  if (past == nullptr) {
    dynamics_.follow(history.column(), state_);
  } else {
    dynamics_.observe(past, state_);
  }
  copy(history.levels(), sizes_.inputs + sizes_.outputs, origin_);
}

template <class T>
void Forecast<T>::expect(const T* input, T* outputs) const {
  const int m = sizes_.inputs;
  std::array<T, kMaxChannels> moves;
  for (int i = 0; i < m; ++i) moves[i] = (input[i] - origin_[i]) / scales_[i];
  for (int i = 0; i < sizes_.outputs; ++i) {
    outputs[i] = origin_[m + i] + scales_[m + i] * dynamics_.change(i, state_, moves.data());
  }
}

/// weighted ← Q·errors. Returns errorsᵀ·Q·errors.
template <class T>
T Forecast<T>::weigh(const T* errors, T* weighted) const {
  const int p = sizes_.outputs;
  T sum = 0;
  for (int i = 0; i < p; ++i) {
    weighted[i] = 0;
    for (int j = 0; j < p; ++j) weighted[i] += regulator_.output_weight()[i * p + j] * errors[j];
    sum += weighted[i] * errors[i];
  }
  return sum;
}

template <class T>
auto Forecast<T>::progress(const T* shifts) const -> Progress {
  const int p = sizes_.outputs;
  std::array<T, kMaxChannels> before;
  std::array<T, kMaxChannels> weighted;
  for (int i = 0; i < p; ++i) before[i] = errors()[i] - shifts[i];
  const T largest = largest_magnitude(regulator_.output_weight(), p * p);
  const auto size = [&](const T* vector) {
    return std::sqrt(std::max(weigh(vector, weighted.data()), T{0}) / largest);
  };
  const T now = size(errors());
  return {now, now - size(before.data())};
}

template <class T>
T Forecast<T>::aim(const Target<T>& target, T part) {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  for (int i = 0; i < p; ++i) {
    const T first = target.at(0, i);
    const T last = target.at(target.ticks() - 1, i);
    const T error =
        part < 1 ? part * (origin_[m + i] - first) + (first - last) : origin_[m + i] - last;
    state_[dynamics_.first_error() + i] =
        error / scales_[m + i] - target.lead(i) - target.offset(i);
  }

  set_zero(moving_, padded(sizes_.states));
  if (pushed_) set_zero(pushes_, sizes_.planned_inputs);
  pushed_ = target.moves();
  const T constant = pushed_ ? preview(target) : 0;
  regulator_.cost().add_product(state_, moving_);
  return constant + dot(moving_, state_, sizes_.states);
}

template <class T>
bool Forecast<T>::stays_clear(T cost, const InputSet<T>& inputs) {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  // With more outputs than inputs, the cost is discounted.
  if (pushed_ || !regulator_.settled() || p > m || sizes_.input_faces + sizes_.output_faces > 0)
    return false;
  for (int i = 0; sizes_.output_bounds && i < p; ++i) {
    const T error = std::abs(errors()[i]) + largest_entry(cost, regulator_.output_weight(), p, i);
    const T reach = limits_.margins()[i] + scales_[m + i] * error;
    if (!within(limits_.outputs(), i, origin_[m + i], reach)) return false;
  }
  feed_back(state_, pushes_, 0, free_);
  for (int i = 0; i < m; ++i) {
    const T move =
        scales_[i] * largest_entry(cost / regulator_.share(), regulator_.move_weight(), m, i);
    const T reach = std::sqrt(static_cast<T>(sizes_.horizon)) * move;
    const auto [min, max] = inputs.interval(i);
    free_[i] = origin_[i] + scales_[i] * free_[i];
    if (!(free_[i] > min && free_[i] < max && move < inputs.rates()[i] &&
          within(inputs.region(), i, origin_[i], reach)))
      return false;
  }
  return true;
}

template <class T>
void Forecast<T>::pose() {
  const int p = sizes_.outputs;
  limits_.output_sizes(give_);
  scale(give_, sizes_.output_limit_rows(),
        1 / std::sqrt(kLimitWeight<T> * largest_magnitude(regulator_.output_weight(), p * p)));
  has_responses_ = false;
  copy(state_, padded(sizes_.states), moving_);
  roll_plan(pushes_, sizes_.planned_inputs, origin_, free_);
}

/// The cost from a state on is xᵀPx + 2sᵀx + a constant, and at the target's last tick only a ramp
/// has an s. Works back from there. Returns the constant, and adds 2s to the zeros in moving_.
template <class T>
T Forecast<T>::preview(const Target<T>& target) {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  const int last = target.ticks() - 1;
  T* linear = moving_;
  T constant = 0;
  target.ramp().add_to(linear, pushes_ + last * m, sizes_.horizon - last);
  for (int tick = last - 1; tick >= 0; --tick) {
    std::array<T, 2 * kMaxChannels> work;
    for (int i = 0; i < p; ++i) {
      work[i] = (target.at(tick, i) - target.at(last, i)) / scales_[m + i] - target.lead(i);
    }
    constant += weigh(work.data(), work.data() + p);
    for (int i = 0; i < p; ++i) linear[dynamics_.first_error() + i] -= work[p + i];

    T* push = pushes_ + tick * m;
    regulator_.step_back(linear, push);
    for (int i = 0; i < m; ++i) constant -= push[i] * push[i];
  }
  scale(linear, sizes_.states, T{2});
  return constant;
}

/// The scaled moves at a state, with pushes on the first `count`.
template <class T>
void Forecast<T>::feed_back(const T* state, const T* pushes, int count, T* moves) const {
  const int m = sizes_.inputs;
  for (int i = 0; i < m; ++i) moves[i] = i < count ? -pushes[i] : 0;
  kernels<T>().dot_rows(regulator_.feedback(), state, moves);
  for (int i = 0; i < m; ++i) moves[i] = -moves[i];
  regulator_.colour(moves);
}

/// Runs the feedback from the state in moving_, with `count` pushes on its first moves. Writes the
/// signals in the plant's units, from an origin or else from zero.
template <class T>
void Forecast<T>::roll(const T* pushes, int count, const T* origin, const Rows<T>& inputs,
                       const Rows<T>& outputs) {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  std::array<T, 2 * kMaxChannels> drive;
  T* moves = drive.data() + p;
  const auto before = [origin](const Rows<T>& rows, int tick, int i, int first) {
    if (tick > 0) return rows[tick - 1][i];
    return origin == nullptr ? T{0} : origin[first + i];
  };
  for (int tick = 0; tick < sizes_.horizon; ++tick) {
    feed_back(moving_, pushes + std::min(tick * m, count), count - tick * m, moves);
    for (int i = 0; i < m; ++i)
      inputs[tick][i] = before(inputs, tick, i, 0) + scales_[i] * moves[i];
    for (int i = 0; tick < outputs.count && i < p; ++i) {
      outputs[tick][i] =
          before(outputs, tick, i, m) + scales_[m + i] * dynamics_.change(i, moving_, moves);
    }
    if (tick + 1 < sizes_.horizon) dynamics_.advance(moving_, drive.data());
  }
}

template <class T>
void Forecast<T>::roll_plan(const T* pushes, int count, const T* origin, T* plan) {
  roll(pushes, count, origin, {plan, sizes_.inputs},
       {plan + sizes_.planned_inputs, sizes_.outputs, sizes_.planned_output_ticks});
}

template <class T>
void Forecast<T>::find_responses() {
  const int m = sizes_.inputs;
  for (int i = 0; i < m; ++i) {
    std::array<T, kMaxChannels> push;
    for (int k = 0; k < m; ++k) push[k] = k == i ? 1 : 0;
    set_zero(moving_, padded(sizes_.states));
    roll_plan(push.data(), m, nullptr, responses_ + i * padded(sizes_.planned_rows));
  }
  has_responses_ = true;
}

template <class T>
void Forecast<T>::evaluate(const T* x, int /*rows*/, T* values) {
  const int m = sizes_.inputs;
  const int first_output = sizes_.planned_inputs;
  copy(free_, sizes_.planned_rows, plan_);
  for (int k = 0; k < sizes_.planned_inputs; ++k) {
    const T weight = x[k];
    if (weight == 0) continue;
    const auto add = [weight](const T* change, T* to, const T* end) {
      while (to < end) *to++ += weight * *change++;
    };
    const T* change = response(k % m);
    add(change, plan_ + k / m * m, plan_ + first_output);
    const int outputs = std::min(first_output + k / m * sizes_.outputs, sizes_.planned_rows);
    add(change + first_output, plan_ + outputs, plan_ + sizes_.planned_rows);
  }
  limits_.values(plan_, values);
  for (int k = sizes_.planned_inputs, row = first_soft_row(); k < sizes_.qp_dimension; ++k, ++row) {
    values[row] += x[k] * give_[k - sizes_.planned_inputs];
  }
}

/// Adds to x the normal of the linear function of the plan that is in plan_.
template <class T>
void Forecast<T>::add_plan_normal(T* x) {
  const int m = sizes_.inputs;
  for (int entry = 0; entry < sizes_.planned_rows; ++entry) {
    const T weight = plan_[entry];
    if (weight == 0) continue;
    const bool of_input = entry < sizes_.planned_inputs;
    const int stride = of_input ? m : sizes_.outputs;
    const int ticks = (of_input ? entry : entry - sizes_.planned_inputs) / stride + 1;
    for (int i = 0; i < m; ++i) {
      const T* change = response(i) + entry;
      for (int tick = 0; tick < ticks; ++tick) x[tick * m + i] += weight * change[-tick * stride];
    }
  }
}

template <class T>
void Forecast<T>::add_normals(T* weights, T* x) {
  limits_.combine(weights, plan_);
  add_plan_normal(x);
  for (int k = sizes_.planned_inputs, row = first_soft_row(); k < sizes_.qp_dimension; ++k, ++row) {
    x[k] += weights[row] * give_[k - sizes_.planned_inputs];
  }
}

template <class T>
void Forecast<T>::normals(Span<const int> rows, int first, const Rows<T>& out) {
  const int m = sizes_.inputs;
  for (int k = 0; k < rows.size(); ++k) {
    set_zero(normal_, sizes_.qp_dimension);
    if (rows[k] < sizes_.planned_inputs) {  // A bound, whose normal is the responses backwards.
      for (int i = 0; i < m; ++i) {
        const T* change = response(i) + rows[k];
        for (int j = 0; j <= rows[k]; j += m) normal_[j + i] = change[-j];
      }
    } else {
      limits_.row(rows[k], plan_);
      add_plan_normal(normal_);
    }
    const int slack = sizes_.planned_inputs + rows[k] - first_soft_row();
    if (slack >= sizes_.planned_inputs && slack < sizes_.qp_dimension) {
      normal_[slack] = give_[slack - sizes_.planned_inputs];
    }
    for (int i = 0; i < out.count; ++i) out[i][k] = normal_[first + i];
  }
}

template <class T>
void Forecast<T>::trajectory(const T* x, MatrixSpan<T> inputs, MatrixSpan<T> outputs) {
  for (int i = 0; i < sizes_.planned_inputs; ++i) normal_[i] = x[i] + pushes_[i];
  copy(state_, padded(sizes_.states), moving_);
  roll(normal_, sizes_.planned_inputs, origin_, {inputs.col(0).data(), inputs.stride()},
       {outputs.col(0).data(), outputs.stride(), sizes_.horizon});
}

template class Forecast<double>;
template class Forecast<float>;

}  // namespace peddpc::detail
