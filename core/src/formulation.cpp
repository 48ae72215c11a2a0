#include "peddpc/detail/formulation.hpp"

#include "arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Formulation<T>::configure(const BasicSettings<T>& settings) {
  lambda_alpha_ = settings.lambda_alpha;
  weigh_inputs(settings.input_weight);
  weigh_outputs(settings.output_weight, settings.lambda_sigma);
  tabulate(settings.lambda_sigma);
}

template <class T>
void Formulation<T>::tabulate(T lambda_sigma) {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  const int n = sizes_.order;
  const int free = sizes_.free_ticks;
  const int bounded = sizes_.planned_output_ticks;
  const Track u{0, m};
  const Track y{sizes_.output_start, p};
  const T slack = std::sqrt(lambda_sigma);

  int row = 0;
  const auto add = [&row](auto& map, Track from, int ticks, T gain, const T* matrix) {
    map.add({{row, from.channels}, from, ticks, gain, matrix});
    row += ticks * from.channels;
  };
  const auto begin = [&row](auto& map) {
    map.clear();
    row = 0;
  };

  begin(equalities_);
  add(equalities_, u, n, 1, nullptr);                 // The past inputs.
  add(equalities_, u.from(n + free), n, 1, nullptr);  // The terminal inputs.

  begin(costs_);
  add(costs_, y, n, slack, nullptr);                 // The past outputs.
  add(costs_, y.from(n + free), n, slack, nullptr);  // The terminal outputs.
  add(costs_, y.from(n), free, 1, output_root_);
  add(costs_, u.from(n), free, 1, input_root_);

  begin(planned_);
  add(planned_, u.from(n), free, 1, nullptr);
  add(planned_, y.from(n), bounded, 1, output_to_row_);

  begin(to_plan_);
  add(to_plan_, {0, m}, free, 1, nullptr);
  add(to_plan_, {sizes_.planned_inputs, p}, bounded, 1, row_to_output_);

  begin(reference_to_plan_);
  add(reference_to_plan_, u.from(n), free, 1, nullptr);
  add(reference_to_plan_, y.from(n), bounded, 1, nullptr);
}

template <class T>
void Formulation<T>::weigh_inputs(Span<const T> weight) {
  const int m = sizes_.inputs;
  diagonalise_weight(weight, m, eigenvalues_, input_root_);
  for (int k = 0; k < m; ++k) {
    for (int i = 0; i < k; ++i) std::swap(input_root_[k * m + i], input_root_[i * m + k]);
  }
  for (int k = 0; k < m; ++k) {
    const T root = std::sqrt(std::max(eigenvalues_[packed_index(k, k)], T{0}));
    for (int i = 0; i < m; ++i) input_root_[i * m + k] *= root;
  }
}

// Along an eigenvector of Q, each of the matrices is one number.
template <class T>
void Formulation<T>::weigh_outputs(Span<const T> weight, T lambda_sigma) {
  const int p = sizes_.outputs;
  diagonalise_weight(weight, p, eigenvalues_, row_to_output_);
  set_zero(output_gain_, p * p);
  for (int k = 0; k < p; ++k) {
    const T q = std::max(eigenvalues_[packed_index(k, k)], T{0});
    const T gain = lambda_sigma / (q + lambda_sigma);
    const T compliance = 1 / std::sqrt(q + lambda_sigma);
    T* vector = row_to_output_ + k * p;
    for (int i = 0; i < p; ++i) {
      output_root_[i * p + k] = std::sqrt(q * gain) * vector[i];
      output_to_row_[i * p + k] = lambda_sigma * compliance * vector[i];
      for (int j = 0; j < p; ++j) output_gain_[i * p + j] += gain * vector[i] * vector[j];
    }
    scale(vector, p, compliance);
  }
}

template <class T>
void Formulation<T>::aim(const T* past_inputs, const T* past_outputs, const T* input,
                         const T* output) {
  const auto fill = [this](const T* past, const T* setpoint, int channels, T* part) {
    copy(past, sizes_.order * channels, part);
    for (int i = 0; i < channels; ++i) {
      for (int tick = sizes_.order; tick < sizes_.depth; ++tick) {
        part[tick * channels + i] = setpoint[i];
      }
    }
  };
  fill(past_inputs, input, sizes_.inputs, reference_);
  fill(past_outputs, output, sizes_.outputs, reference_ + sizes_.output_start);
  rows(reference_, targets_);
}

template <class T>
void Formulation<T>::rows(const T* column, T* rows) const {
  set_zero(rows, padded(sizes_.rows));
  equalities_.add_product(column, rows);
  costs_.add_product(column, rows + sizes_.equality_rows);
  planned_.add_product(column, rows + sizes_.equality_rows + sizes_.cost_rows);
}

template <class T>
void Formulation<T>::planned_rows(const T* column, T* rows) const {
  set_zero(rows, sizes_.planned_rows);
  planned_.add_product(column, rows);
}

template <class T>
void Formulation<T>::spread(const T* weights, T* column) const {
  spread_costs(weights + sizes_.equality_rows, column);
  equalities_.add_transposed_product(weights, column);
  planned_.add_transposed_product(weights + sizes_.equality_rows + sizes_.cost_rows, column);
}

template <class T>
void Formulation<T>::spread_costs(const T* weights, T* column) const {
  set_zero(column, sizes_.column_length);
  costs_.add_transposed_product(weights, column);
}

template <class T>
void Formulation<T>::spread_planned(const T* weights, T* column) const {
  set_zero(column, sizes_.column_length);
  planned_.add_transposed_product(weights, column);
}

template <class T>
void Formulation<T>::plan(const T* distances, T* plan) const {
  set_zero(plan, sizes_.planned_rows);
  reference_to_plan_.add_product(reference_, plan);
  to_plan_.add_product(distances, plan);
}

template <class T>
T Formulation<T>::pull_back(const T* on_plan, T* on_distances) const {
  set_zero(on_distances, sizes_.planned_rows);
  reference_to_plan_.add_product(reference_, on_distances);
  const T constant = dot(on_plan, on_distances, sizes_.planned_rows);
  set_zero(on_distances, sizes_.planned_rows);
  to_plan_.add_transposed_product(on_plan, on_distances);
  return constant;
}

template <class T>
void Formulation<T>::trajectory(const T* plan, T* column, MatrixSpan<T> inputs,
                                MatrixSpan<T> outputs) const {
  const int m = sizes_.inputs;
  const int p = sizes_.outputs;
  for (int i = 0; i < sizes_.column_length; ++i) column[i] -= reference_[i];
  for (int tick = 0; tick < sizes_.horizon; ++tick) {
    const int u = (sizes_.order + tick) * m;
    const int y = sizes_.output_start + (sizes_.order + tick) * p;
    const bool free = tick < sizes_.free_ticks;
    const bool planned = tick < sizes_.planned_output_ticks;
    copy(free ? plan + tick * m : reference_ + u, m, inputs.col(tick).data());
    T* output = outputs.col(tick).data();
    copy(planned ? plan + sizes_.planned_inputs + tick * p : reference_ + y, p, output);
    if (free && !planned) kernels<T>().add_rows({output_gain_, p, p, p}, column + y, output);
  }
}

template class Formulation<double>;
template class Formulation<float>;

}  // namespace peddpc::detail
