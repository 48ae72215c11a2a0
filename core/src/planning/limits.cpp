#include "peddpc/detail/planning/limits.hpp"

#include "signals/arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Limits<T>::configure(const RegionView<T>& outputs, Span<const T> margins) {
  const Sizes& s = sizes_;
  outputs_.set(outputs);
  expand(margins, s.outputs, margins_);

  int next = 0;
  map_.clear();
  const auto add = [&](Kind kind, int width, Track from, int ticks, const T* matrix) {
    blocks_[kind] = {static_cast<std::int16_t>(next),
                     static_cast<std::int16_t>(next + width * ticks),
                     static_cast<std::int16_t>(width)};
    if (width * ticks > 0) map_.add({{next, width}, from, ticks, 1, matrix});
    next += width * ticks;
  };
  const Track u{0, s.inputs};
  const Track y{s.planned_inputs, s.outputs};
  add(input_box, s.inputs, u, s.input_ticks, nullptr);
  add(input_faces, s.input_faces, u, s.input_ticks, inputs_.region().polytope());
  add(rates, s.rate_limits ? s.inputs : 0, u.from(1), s.input_ticks - 1, nullptr);
  if (s.rate_limits) map_.add({{blocks_[rates].start, s.inputs}, u, s.input_ticks - 1, -1});
  add(output_box, s.output_bounds ? s.outputs : 0, y, s.output_ticks, nullptr);
  add(output_faces, s.output_faces, y, s.output_ticks, outputs_.polytope());
  add(exclusion, 1, u, 1, plane_normal_);
  add(first_output, s.outputs, y, 1, nullptr);
}

template <class T>
typename Limits<T>::Bound Limits<T>::bound(int kind, int index) const {
  const Region<T>& u = inputs_.region();
  const T* input_scales = units_.scales();
  const T* output_scales = input_scales + sizes_.inputs;
  switch (kind) {
    case input_box: return {u.min()[index], u.max()[index], input_scales[index]};
    case input_faces:
      return {-kInfinity<T>, u.polytope_max()[index], u.face_span(index, input_scales)};
    case rates: return {-inputs_.rates()[index], inputs_.rates()[index], input_scales[index]};
    case output_box:
      return {outputs_.min()[index] + margins_[index], outputs_.max()[index] - margins_[index],
              output_scales[index]};
    case output_faces:
      return {-kInfinity<T>, outputs_.polytope_max()[index] - outputs_.face_span(index, margins_),
              outputs_.face_span(index, output_scales)};
    case exclusion:
      return {-kInfinity<T>, kInfinity<T>, largest_magnitude(input_scales, sizes_.inputs)};
    default: return {-kInfinity<T>, kInfinity<T>, kInfinity<T>};
  }
}

template <class T>
void Limits<T>::bounds(const T* terminal_input, T* lower, T* upper, T* scales) const {
  for (int kind = 0; kind < kinds; ++kind) {
    const auto [start, end, width] = blocks_[kind];
    for (int i = 0; i < width; ++i) {
      const Bound limit = bound(kind, i);
      const T scale = limit.size > 0 ? 1 / limit.size : 1;
      for (int row = start + i; row < end; row += width) {
        lower[row] = limit.lower;
        upper[row] = limit.upper;
        scales[row] = scale;
      }
    }
  }
  // The moves into and out of the free inputs have one end fixed, so they only narrow the box.
  for (int i = 0; i < sizes_.inputs; ++i) {
    lower[i] = inputs_.interval(i).min;
    upper[i] = inputs_.interval(i).max;
    if (terminal_input == nullptr) continue;
    const int last = sizes_.planned_inputs - sizes_.inputs + i;
    lower[last] = std::max(lower[last], terminal_input[i] - inputs_.rates()[i]);
    upper[last] = std::min(upper[last], terminal_input[i] + inputs_.rates()[i]);
  }
}

template <class T>
void Limits<T>::output_sizes(T* sizes) const {
  for (const Kind kind : {output_box, output_faces}) {
    const auto [start, end, width] = blocks_[kind];
    for (int i = 0; i < end - start; ++i) {
      const T size = i < width ? bound(kind, i).size : sizes[-width];
      *sizes++ = size > 0 ? size : 1;
    }
  }
}

template <class T>
void Limits<T>::shift(int* states) const {
  for (const auto [start, end, width] : blocks_) {
    for (int row = start; row < end - width; ++row) {
      const int next = states[row + width];
      states[row] = next == kIgnored && states[row] != kIgnored ? kWatched : next;
    }
  }
}

template <class T>
void Limits<T>::values(const T* plan, T* values) const {
  set_zero(values, sizes_.limit_rows);
  map_.add_product(plan, values);
}

template <class T>
void Limits<T>::combine(const T* weights, T* on_plan) const {
  set_zero(on_plan, sizes_.planned_rows);
  map_.add_transposed_product(weights, on_plan);
}

template <class T>
void Limits<T>::row(int row, T* on_plan) const {
  set_zero(on_plan, sizes_.planned_rows);
  map_.add_row(row, on_plan);
}

template class Limits<double>;
template class Limits<float>;

}  // namespace peddpc::detail
