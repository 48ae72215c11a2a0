#include "peddpc/detail/window/formulation.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Writes blocks of rows, one after another.
template <class T, int Capacity>
class Table {
 public:
  explicit Table(LinearMap<T, Capacity>& map) : map_(map) { map.clear(); }

  [[nodiscard]] int rows() const { return rows_; }

  /// gain·matrix·from(tick), for each tick.
  void values(Track from, int ticks, T gain = 1, const T* matrix = nullptr) {
    if (ticks * from.channels > 0) map_.add({{rows_, from.channels}, from, ticks, gain, matrix});
    rows_ += ticks * from.channels;
  }

  /// The same of from(tick) − from(tick − 1), where the first `fresh` ticks have nothing before
  /// them.
  void changes(Track from, int ticks, T gain = 1, const T* matrix = nullptr, int fresh = 0) {
    const Track to{rows_, from.channels};
    if (ticks > fresh)
      map_.add({to.from(fresh), from.from(fresh - 1), ticks - fresh, -gain, matrix});
    values(from, ticks, gain, matrix);
  }

 private:
  LinearMap<T, Capacity>& map_;
  int rows_ = 0;
};

}  // namespace

template <class T>
void Formulation<T>::configure(const BasicSettings<T>& settings) {
  weights_.configure(sizes_, settings, units_.scales());
  tabulate_equalities();
  tabulate_costs();
  tabulate_plan();
}

template <class T>
void Formulation<T>::tabulate_equalities() {
  const Track past{0, sizes_.inputs};
  const Track terminal = past.from(sizes_.horizon);
  Table table(equalities_);
  table.values(past, sizes_.order);
  if (sizes_.pinned) table.values(terminal, sizes_.terminal_ticks);
  still_equalities_.first = table.rows();
  if (!sizes_.pinned) table.changes(terminal, sizes_.terminal_ticks);
  still_equalities_.count = table.rows() - still_equalities_.first;
  if (sizes_.affine()) table.values({sizes_.one_start, 1}, 1);
}

template <class T>
void Formulation<T>::tabulate_costs() {
  const WindowSizes& s = sizes_;
  const Weights<T>& w = weights_;
  const Track inputs = Track{0, s.inputs}.from(s.order);
  const Track past{s.measured_start, s.outputs, s.measured};
  const Track terminal = past.from(s.horizon);
  Table table(costs_);
  table.values(past, s.order, w.slack_root);
  table.values(past.from(s.order), s.output_ticks, 1, w.output_root);
  table.values(inputs, s.weighted_input_ticks, 1, w.input_root);
  // No plan may lean on a disturbance other than the measured one, which is taken to stay.
  table.values({s.measured_start + s.outputs, s.disturbances, s.measured}, s.depth, w.slack_root);
  if (s.steady()) {
    table.values(past.from(s.depth - 1), 1, w.terminal_root, w.output_root);
  } else {
    table.values(terminal, s.terminal_ticks, w.slack_root);
  }

  still_costs_.first = table.rows();
  if (s.steady()) table.changes(terminal, s.terminal_ticks, w.slack_root);
  // In the incremental form the level before the plan is zero, and has no place in the column.
  table.changes(inputs, s.weighted_move_ticks, 1, w.move_root, s.incremental ? 1 : 0);
  still_costs_.count = table.rows() - still_costs_.first;
}

template <class T>
void Formulation<T>::tabulate_plan() {
  const WindowSizes& s = sizes_;
  Table planned(planned_);
  planned.values(Track{0, s.inputs}.from(s.order), s.input_ticks);
  planned.values(Track{s.measured_start, s.outputs, s.measured}.from(s.order),
                 s.planned_output_ticks, 1, weights_.output_to_row);

  Table to_plan(to_plan_);
  to_plan.values({0, s.inputs}, s.input_ticks, 1, weights_.row_to_input);
  to_plan.values({s.planned_inputs, s.outputs}, s.planned_output_ticks, 1, weights_.row_to_output);
}

/// The incremental form's window holds changes. The rows want levels, measured from the last tick
/// of the past; that tick's own level is zero, so the past's ticks stand for the ones before them.
template <class T>
void Formulation<T>::to_levels(T* column) const {
  if (!sizes_.incremental) return;
  const auto sum = [this](T* part, int channels) {
    const int past = sizes_.order * channels;
    scale(part, past, T{-1});
    for (int i = past - channels - 1; i >= 0; --i) part[i] += part[i + channels];
    for (int i = past + channels; i < sizes_.depth * channels; ++i) part[i] += part[i - channels];
  };
  sum(column, sizes_.inputs);
  sum(column + sizes_.measured_start, sizes_.measured);
}

/// The transpose of `to_levels`.
template <class T>
void Formulation<T>::from_levels(T* column) const {
  if (!sizes_.incremental) return;
  const auto sum = [this](T* part, int channels) {
    const int past = sizes_.order * channels;
    scale(part, past, T{-1});
    for (int i = channels; i < past; ++i) part[i] += part[i - channels];
    for (int i = (sizes_.depth - 1) * channels - 1; i >= past; --i) part[i] += part[i + channels];
  };
  sum(column, sizes_.inputs);
  sum(column + sizes_.measured_start, sizes_.measured);
}

template <class T>
void Formulation<T>::rows(T* column, T* rows) const {
  to_levels(column);
  apply(column, rows);
}

template <class T>
void Formulation<T>::apply(const T* levels, T* rows) const {
  set_zero(rows, padded(sizes_.rows));
  equalities_.add_product(levels, rows);
  costs_.add_product(levels, rows + sizes_.equality_rows);
  planned_.add_product(levels, rows + sizes_.first_planned_row);
}

template <class T>
void Formulation<T>::spread(const T* equalities, const T* costs, const T* planned,
                            T* column) const {
  set_zero(column, sizes_.column_length);
  if (equalities != nullptr) equalities_.add_transposed_product(equalities, column);
  if (costs != nullptr) costs_.add_transposed_product(costs, column);
  if (planned != nullptr) planned_.add_transposed_product(planned, column);
  from_levels(column);
}

template <class T>
void Formulation<T>::plan(const T* distances, T* plan) const {
  copy(wanted_plan_, sizes_.planned_rows, plan);
  to_plan_.add_product(distances, plan);
}

template <class T>
void Formulation<T>::plan_change(const T* distances, T* change) const {
  set_zero(change, sizes_.planned_rows);
  to_plan_.add_product(distances, change);
}

template <class T>
void Formulation<T>::pull_back(const T* on_plan, T* on_distances) const {
  set_zero(on_distances, sizes_.planned_rows);
  to_plan_.add_transposed_product(on_plan, on_distances);
}

template <class T>
void Formulation<T>::aim(const Past<T>& past, MatrixSpan<const T> inputs,
                         MatrixSpan<const T> outputs, const T* terminal_input) {
  const WindowSizes& s = sizes_;
  copy(units_.origin(past.latest()), s.channels, origin_);
  // Channels [first, first + count) of the reference, over the column's ticks [begin, end).
  const auto follow = [&](MatrixSpan<const T> wanted, int first, int begin, int end) {
    const int stride = s.stride(first);
    for (int i = 0; i < wanted.rows(); ++i) {
      T* level = reference_ + sizes_.place(begin, first + i);
      T value = 0;
      for (int tick = 0; tick < end - begin; ++tick) {
        if (tick < wanted.cols() && tick <= s.horizon - s.terminal_ticks) {  // A plan ends at rest.
          value = (wanted.col(tick)[i] - origin_[first + i]) / units_.scales()[first + i];
        }
        level[tick * stride] = value;
      }
    }
  };
  for (int tick = 0; tick < s.order; ++tick) {
    follow({past.sample(tick), s.inputs, 1}, 0, tick, tick + 1);
    follow({past.sample(tick) + s.inputs, s.measured, 1}, s.inputs, tick, tick + 1);
  }
  const int disturbance = s.inputs + s.outputs;
  follow(inputs, 0, s.order, s.depth);
  follow(outputs, s.inputs, s.order, s.depth);
  follow({past.latest() + disturbance, s.disturbances, 1}, disturbance, s.order, s.depth);
  if (terminal_input != nullptr) follow({terminal_input, s.inputs, 1}, 0, s.horizon, s.depth);
  reference_[s.one_start] = 1;

  apply(reference_, targets_);
  set_zero(targets_ + still_equalities_.first, still_equalities_.count);
  set_zero(targets_ + s.equality_rows + still_costs_.first, still_costs_.count);

  for (int i = 0; i < s.inputs; ++i) {
    for (int tick = 0; tick < s.input_ticks; ++tick)
      wanted_plan_[tick * s.inputs + i] = wanted(tick, i);
  }
  for (int i = 0; i < s.outputs; ++i) {
    for (int tick = 0; tick < s.planned_output_ticks; ++tick) {
      wanted_plan_[s.planned_inputs + tick * s.outputs + i] = wanted(tick, s.inputs + i);
    }
  }
}

/// The reference at a tick of the plan, in the plant's units.
template <class T>
T Formulation<T>::wanted(int tick, int channel) const {
  return origin_[channel] +
         units_.scales()[channel] * reference_[sizes_.place(sizes_.order + tick, channel)];
}

template <class T>
void Formulation<T>::trajectory(const T* plan, const T* levels, MatrixSpan<T> inputs,
                                MatrixSpan<T> outputs) const {
  const WindowSizes& s = sizes_;
  for (int tick = 0; tick < s.horizon; ++tick) {
    const T* input = plan + std::min(tick, s.input_ticks - 1) * s.inputs;
    for (int i = 0; i < s.inputs; ++i) {
      inputs.col(tick)[i] = s.pinned && tick >= s.input_ticks ? wanted(tick, i) : input[i];
    }
    T* output = outputs.col(tick).data();
    if (tick < s.planned_output_ticks) {
      copy(plan + s.planned_inputs + tick * s.outputs, s.outputs, output);
      continue;
    }
    for (int i = 0; i < s.outputs; ++i) output[i] = wanted(tick, s.inputs + i);
    if (tick < s.output_ticks) free_output(levels, tick, output);
  }
}

/// Adds a free output's distance from the reference, as a B row would have given it.
template <class T>
void Formulation<T>::free_output(const T* levels, int tick, T* output) const {
  const int p = sizes_.outputs;
  const int first = sizes_.place(sizes_.order + tick, sizes_.inputs);
  for (int k = 0; k < p; ++k) {
    T distance = 0;
    for (int j = 0; j < p; ++j) {
      distance += weights_.output_to_row[j * p + k] * (levels[first + j] - reference_[first + j]);
    }
    for (int i = 0; i < p; ++i) output[i] += weights_.row_to_output[k * p + i] * distance;
  }
}

template class Formulation<double>;
template class Formulation<float>;

}  // namespace peddpc::detail
