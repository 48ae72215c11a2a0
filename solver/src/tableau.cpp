#include "peddpc/detail/tableau.hpp"

#include <utility>

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// A unit normal closer than this to the members' span depends on them.
template <class T>
constexpr T kIndependence = sizeof(T) == sizeof(double) ? static_cast<T>(1e-11)
                                                        : static_cast<T>(1e-5);

/// Where a pass over a row may start, if the row is zero before this column.
constexpr int aligned(int column) {
  return column / kPadding * kPadding;
}

template <class T>
void rotate_left(T* x, int first, int last) {
  const T moved = x[first];
  copy(x + first + 1, last - first, x + first);
  x[last] = moved;
}

template <class T>
T sum_of_squares(const T* x, int count) {
  T even = 0;
  T odd = count % 2 == 0 ? 0 : x[count - 1] * x[count - 1];
  for (int i = 0; i + 1 < count; i += 2) {
    even += x[i] * x[i];
    odd += x[i + 1] * x[i + 1];
  }
  return even + odd;
}

}  // namespace

template <class T>
void Tableau<T>::load(Constraints<T>& constraints, int dimension, int columns) {
  columns_ = columns;
  stride_ = padded(columns);
  members_ = height_ = 0;
  // Few columns leave room for more rows. Every target reckons with padding, so that all agree.
  const int room = std::max(max_height_, (max_height_ + 1) * max_columns_ / (columns + 7) - 1);
  for (int first = 0; first < dimension && columns > 0;) {
    const int count = std::min(dimension - first, room - height_);
    if constexpr (kPadding > 1) {
      for (int i = 0; i < count; ++i) set_zero(row(height_ + i) + stride_ - kPadding, kPadding);
    }
    constraints.normals({rows_, columns}, first, {row(height_), stride_, count, columns});
    first += count;
    if (count == dimension) {
      height_ = count;
      break;
    }
    for (int j = 0; j < columns; ++j) {
      const int top = std::max(j + 1, height_);
      column_[j] = row(j)[j];
      for (int i = top; i < height_ + count; ++i) column_[i] = row(i)[j];
      reflect(j, top, height_ + count);
    }
    height_ = columns;
  }
  set_zero(values(), stride_);
}

template <class T>
T Tableau<T>::select(int column) {
  std::swap(rows_[column], rows_[members_]);
  std::swap(values()[column], values()[members_]);
  for (int i = 0; i < height_; ++i) {
    T* entries = row(i);
    column_[i] = entries[column];
    entries[column] = entries[members_];
    entries[members_] = column_[i];
  }
  free_length_squared_ = sum_of_squares(column_ + members_, height_ - members_);
  length_squared_ = sum_of_squares(column_, members_) + free_length_squared_;
  return std::sqrt(length_squared_);
}

template <class T>
bool Tableau<T>::independent() const {
  return free_length_squared_ > kIndependence<T> * kIndependence<T> * length_squared_;
}

template <class T>
void Tableau<T>::dependence(T* weights) const {
  copy(column_, members_, weights);
  unmix(weights);
}

template <class T>
void Tableau<T>::add() {
  reflect(members_, members_ + 1, height_);
  inverse_diagonal_[members_] = 1 / row(members_)[members_];
  step_[members_++] = 0;
}

/// Zeroes rows [first, last) of a column, of which column_ is a copy, into its diagonal entry.
template <class T>
void Tableau<T>::reflect(int column, int first, int last) {
  while (last > first && column_[last - 1] == 0) --last;
  const T below = sum_of_squares(column_ + first, last - first);
  const T head = column_[column];
  T diagonal = head;
  if (below >= std::numeric_limits<T>::min()) {
    diagonal = std::copysign(std::sqrt(head * head + below), -head);
    const int start = aligned(column + 1);
    const Rows<T> rows{row(first) + start, stride_, last - first, stride_ - start};
    kernels<T>().reflect(rows, column_ + first, row(column) + start, head - diagonal,
                         1 / (diagonal * (head - diagonal)));
  }
  row(column)[column] = diagonal;
  for (int i = first; i < last; ++i) row(i)[column] = 0;
}

template <class T>
void Tableau<T>::remove(int member) {
  const int last = members_ - 1;
  rotate_left(rows_, member, last);
  rotate_left(values(), member, last);
  for (int i = 0; i <= last; ++i) rotate_left(row(i), std::max(member, i - 1), last);

  // The later members now stick out one row below the diagonal.
  for (int i = member; i < last; ++i) {
    const T a = row(i)[i];
    const T b = row(i + 1)[i];
    const T inverse = 1 / std::sqrt(a * a + b * b);
    const T cosine = a * inverse;
    const T sine = b * inverse;
    const int start = aligned(i);
    kernels<T>().turn(row(i) + start, row(i + 1) + start, stride_ - start, cosine, sine);
    row(i + 1)[i] = 0;
    inverse_diagonal_[i] = inverse;
    const T entry = step_[i];
    step_[i] = cosine * entry + sine * step_[i + 1];
    step_[i + 1] = cosine * step_[i + 1] - sine * entry;
  }
  truncate(last);
}

template <class T>
void Tableau<T>::truncate(int member) {
  for (; members_ > member; --members_) move_along(members_ - 1, -step_[members_ - 1]);
}

template <class T>
T Tableau<T>::hold(int member, T value) {
  const T distance = (value - values()[member]) * inverse_diagonal_[member];
  if (distance != 0) move_along(member, distance);
  values()[member] = value;
  step_[member] += distance;
  return distance;
}

template <class T>
void Tableau<T>::move_along(int i, T distance) const {
  const int start = aligned(i);
  kernels<T>().add_rows({row(i) + start, 0, 1, stride_ - start}, &distance, values() + start);
}

template <class T>
void Tableau<T>::multipliers(T* weights) const {
  copy(step_, members_, weights);
  unmix(weights);
}

template <class T>
void Tableau<T>::unmix(T* step) const {
  set_zero(step + members_, padded(members_) - members_);
  kernels<T>().solve_upper({row(0), stride_, members_, members_}, inverse_diagonal_, step);
}

template <class T>
T Tableau<T>::cost() const {
  return sum_of_squares(step_, members_);
}

template class Tableau<double>;
template class Tableau<float>;

}  // namespace peddpc::detail
