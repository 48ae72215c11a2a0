#include "peddpc/detail/planning/input_set.hpp"

#include "signals/arrays.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void InputSet<T>::configure(const RegionView<T>& region, Span<const T> rates) {
  region_.set(region);
  expand(rates, sizes_.inputs, rates_);
  if (anchored_) anchor(anchor_);
}

template <class T>
bool InputSet<T>::set_box(Span<const T> min, Span<const T> max) {
  if (sizes_.input_faces > 0) {
    expand(min, sizes_.inputs, problem_.lower);
    expand(max, sizes_.inputs, problem_.upper);
    if (!solve(anchor_, nullptr)) return false;
  }
  RegionView<T> region = region_.view();
  region.min = min;
  region.max = max;
  configure(region, {rates_, sizes_.inputs});
  return true;
}

template <class T>
void InputSet<T>::anchor(const T* applied_input) {
  copy(applied_input, sizes_.inputs, anchor_);
  enclose(anchor_);
  anchored_ = true;
}

template <class T>
void InputSet<T>::enclose(T* input) {
  const bool anchored = anchored_;
  anchored_ = false;
  admit(input);
  anchored_ = anchored;
}

template <class T>
Interval<T> InputSet<T>::interval(int channel) const {
  const Interval<T> box{region_.min()[channel], region_.max()[channel]};
  if (!anchored_) return box;
  return {std::max(box.min, anchor_[channel] - rates_[channel]),
          std::min(box.max, anchor_[channel] + rates_[channel])};
}

template <class T>
void InputSet<T>::admit(T* input) {
  const int m = sizes_.inputs;
  if (sizes_.input_faces > 0) {
    bound_by_intervals();
    // Only rounding can empty the set, at a corner that is the anchor.
    if (!solve(input, nullptr, input)) copy(anchor_, m, input);
  }
  for (int i = 0; i < m; ++i) input[i] = std::clamp(input[i], interval(i).min, interval(i).max);
}

template <class T>
void InputSet<T>::approach(const T* target, int ticks, T* input) const {
  T part = 1;  // Of the straight way there, which stays in 𝕌.
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T reach = static_cast<T>(ticks) * rates_[i];
    const T distance = std::abs(target[i] - anchor_[i]);
    if (distance > reach) part = std::min(part, reach / distance);
  }
  for (int i = 0; i < sizes_.inputs; ++i) {
    input[i] = target[i] - (1 - part) * (target[i] - anchor_[i]);
  }
}

template <class T>
bool InputSet<T>::meets(const Plane<T>& plane) {
  const Interval<T> values = range(plane);
  if (values.min > 0 || values.max < 0) return false;
  if (sizes_.input_faces == 0) return true;
  bound_by_intervals();
  return solve(anchor_, &plane);
}

template <class T>
Interval<T> InputSet<T>::range(const Plane<T>& plane) const {
  Interval<T> range{plane.offset, plane.offset};
  for (int i = 0; i < sizes_.inputs; ++i) {
    const T a = plane.normal[i];
    if (a == 0) continue;  // Zero times an infinite bound.
    const auto [min, max] = interval(i);
    range.min += a * (a > 0 ? min : max);
    range.max += a * (a > 0 ? max : min);
  }
  return range;
}

template <class T>
void InputSet<T>::bound_by_intervals() {
  for (int i = 0; i < sizes_.inputs; ++i) {
    problem_.lower[i] = interval(i).min;
    problem_.upper[i] = interval(i).max;
  }
}

/// Finds the point nearest to `point`, once the box's rows have their bounds.
template <class T>
bool InputSet<T>::solve(const T* point, const Plane<T>* plane, T* nearest) {
  const int m = sizes_.inputs;
  const int last = m + sizes_.input_faces;
  plane_ = plane;
  problem_.rows = plane == nullptr ? last : last + 1;
  problem_.tolerance = 16 * kEpsilon<T>;
  for (int i = 0; i < m; ++i) problem_.centre[i] = point[i] / units_.scales()[i];
  std::fill_n(problem_.lower + m, sizes_.input_faces, -kInfinity<T>);
  copy(region_.polytope_max(), sizes_.input_faces, problem_.upper + m);
  if (plane != nullptr) problem_.lower[last] = problem_.upper[last] = -plane->offset;
  for (int row = 0; row < problem_.rows; ++row) {
    T size = 0;
    for (int i = 0; i < m; ++i) size += std::abs(coefficient(row, i));
    problem_.scales[row] = size > 0 ? 1 / size : 1;
  }
  Arena<T> arena{Bank<T>(), Bank<T>(scratch_), Bank<int>(integers_)};
  ActiveSetSolver<T> solver = lay_out_solver(arena);
  if (solver.solve(problem_, nullptr, 10 * problem_.rows) != Outcome::optimal) return false;
  if (nearest != nullptr && solver.cost() > 0) copy(solver.values(), m, nearest);
  return true;
}

template <class T>
T InputSet<T>::coefficient(int row, int channel) const {
  const int face = row - sizes_.inputs;
  const T scale = units_.scales()[channel];
  if (face < 0) return row == channel ? scale : 0;
  if (face == sizes_.input_faces) return scale * plane_->normal[channel];
  return scale * region_.polytope()[channel * sizes_.input_faces + face];
}

template <class T>
void InputSet<T>::normals(Span<const int> rows, int first, const Rows<T>& out) {
  for (int i = 0; i < out.count; ++i) {
    for (int k = 0; k < rows.size(); ++k) out[i][k] = coefficient(rows[k], first + i);
  }
}

template <class T>
void InputSet<T>::add_normals(T* weights, T* x) {
  for (int row = 0; row < problem_.rows; ++row) {
    for (int i = 0; i < sizes_.inputs; ++i) x[i] += weights[row] * coefficient(row, i);
  }
}

template <class T>
void InputSet<T>::evaluate(const T* x, int rows, T* values) {
  for (int row = 0; row < rows; ++row) {
    values[row] = 0;
    for (int i = 0; i < sizes_.inputs; ++i) values[row] += coefficient(row, i) * x[i];
  }
}

template class InputSet<double>;
template class InputSet<float>;

}  // namespace peddpc::detail
