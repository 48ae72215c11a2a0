#include "peddpc/detail/tableau.hpp"

#include <utility>

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// A unit normal closer than this to the members' span depends on them.
template <class T>
constexpr T kIndependence = sizeof(T) == sizeof(double) ? static_cast<T>(1e-11)
                                                        : static_cast<T>(1e-5);

/// The same for its square, where that is a difference of products.
template <class T>
constexpr T kLeastPivot = sizeof(T) == sizeof(double) ? static_cast<T>(1e-10)
                                                      : static_cast<T>(1e-4);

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

/// Column by column.
template <class T>
using Corner = std::array<std::array<T, kPanel>, kPanel>;

/// Turns copies of some columns into the vectors of the reflections that make them triangular, and
/// returns the triangle. The vectors' products are only needed to apply them to `more` columns.
template <class T>
Corner<T> find_reflections(Reflections<T>& reflections, bool more) {
  const Rows<T>& vectors = reflections.vectors;
  Corner<T> corner{};
  for (int r = 0; r < vectors.count; ++r) {
    T* v = vectors[r];
    for (int i = 0; i < r; ++i) corner[r][i] = std::exchange(v[i], 0);
    const T head = std::exchange(v[r], 0);
    std::array<T, kPanel>& products = reflections.products[r];
    products = {};
    const int from = more ? 0 : r;
    kernels<T>().dot_rows({vectors[from], vectors.stride, vectors.count - from, vectors.length}, v,
                          &products[from]);

    const bool needed = products[r] >= std::numeric_limits<T>::min();
    corner[r][r] = needed ? std::copysign(std::sqrt(head * head + products[r]), -head) : head;
    v[r] = head - corner[r][r];
    reflections.factors[r] = needed ? 1 / (corner[r][r] * v[r]) : 0;
    for (int s = 0; s < vectors.count; ++s) products[s] += v[r] * vectors[s][r];
    for (int s = r + 1; s < vectors.count; ++s) {
      const T weight = reflections.factors[r] * products[s];
      add_rows<T>({v, 0, 1, padded(vectors.length)}, &weight, vectors[s]);
    }
  }
  return corner;
}

}  // namespace

template <class T>
void Tableau<T>::load(Constraints<T>& constraints, int dimension, int columns, bool trusted) {
  columns_ = columns;
  stride_ = padded(columns);
  members_ = height_ = 0;
  Gram<T>* gram = constraints.gram();
  gram_ = trusted && gram != nullptr && gram->whole() ? gram : nullptr;
  if (from_products()) {
    panel_ = row(columns - 1) + stride_;
  } else {
    // Few columns leave room for more rows, or for the products. Every target reckons with padding,
    // so that all agree.
    const int widest = (columns + kLanes - 1) / kLanes * kLanes;
    const auto room_in = [widest](int size) { return (size - widest) / (widest + kPanel); };
    int room = room_in(tapered_size(capacity_));
    if (gram == nullptr || 2 * room < 3 * columns + 2) {
      room = std::max(max_height_, room_in(max_height_ * (capacity_ + kPanel) + capacity_));
      if (gram != nullptr) gram->lose();
    }
    load_normals(constraints, dimension, room);
  }
  set_zero(values(), stride_);
}

template <class T>
void Tableau<T>::load_normals(Constraints<T>& constraints, int dimension, int room) {
  const int columns = columns_;
  panel_ = row(room);
  for (int first = 0; first < dimension && columns > 0;) {
    int count = std::min(dimension - first, room - height_);
    if constexpr (kPadding > 1) {
      for (int i = 0; i < count; ++i) set_zero(row(height_ + i) + stride_ - kPadding, kPadding);
    }
    constraints.normals({rows_, columns}, first, {row(height_), stride_, count, columns});
    first += count;
    // Triangular normals end in zeros. A few more rows cost less than to fold them in, which would
    // also fill in the triangle.
    const bool whole = count == dimension;
    while (count > 1 && (whole || height_ > 0) &&
           first_nonzero(row(height_ + count - 1), columns) == columns)
      --count;
    if (whole && count <= columns + columns / 16) {
      height_ = count;
      break;
    }
    for (int j = 0; j < columns; j += kPanel) {
      const int width = std::min(kPanel, columns - j);
      triangularise(j, width, std::max(j + width, height_), height_ + count);
    }
    height_ = columns;
  }
}

template <class T>
T Tableau<T>::select(int column) {
  std::swap(rows_[column], rows_[members_]);
  std::swap(values()[column], values()[members_]);
  T* from = row(0) + column;
  T* to = row(0) + members_;
  const int stride = stride_;
  const int mask = tapering();
  const int height = from_products() ? members_ : height_;
  T* entries = panel_;
  if (kPadding > 1 && from == to) {  // A shortcut that is not worth a microcontroller's flash.
    for (int i = 0; i < height; from += stride - (i++ & mask)) entries[i] = *from;
  } else {
    for (int i = 0; i < height; ++i) {
      entries[i] = std::exchange(*from, *to);
      *to = entries[i];
      from += stride - (i & mask);
      to += stride - (i & mask);
    }
  }
  const T spanned = sum_of_squares(panel_, members_);
  if (from_products()) {
    length_squared_ = std::max(gram_->at(rows_[members_], rows_[members_]), spanned);
    free_length_squared_ = length_squared_ - spanned;
  } else {
    free_length_squared_ = sum_of_squares(panel_ + members_, height_ - members_);
    length_squared_ = spanned + free_length_squared_;
  }
  return std::sqrt(length_squared_);
}

template <class T>
bool Tableau<T>::independent() const {
  const T least = from_products() ? kLeastPivot<T> : kIndependence<T> * kIndependence<T>;
  return free_length_squared_ > least * length_squared_;
}

template <class T>
void Tableau<T>::dependence(T* weights) const {
  copy(panel_, members_, weights);
  unmix(weights);
}

template <class T>
void Tableau<T>::add() {
  if (from_products()) {
    add_from_products();
  } else {
    int last = height_;
    while (panel_[last - 1] == 0) --last;  // It stops within the column, which is not zero.
    if (last > members_ + 1) triangularise(members_, 1, members_ + 1, last);
  }
  inverse_diagonal_[members_] = 1 / row(members_)[members_];
  step_[members_++] = 0;
}

/// The new row is what the members' rows leave of the selected normal's products. Its sign is free,
/// and negative here, so that they can be added.
template <class T>
void Tableau<T>::add_from_products() {
  const int member = members_;
  const T length = std::sqrt(free_length_squared_);
  const T inverse = 1 / length;
  T* entries = row(member);
  const int start = aligned(member + 1);
  if constexpr (kPadding > 1) {
    set_zero(entries + stride_ - kPadding, kPadding);
    if (start < stride_) set_zero(entries + start, kPadding);
  }
  gram_->products(rows_[member], {rows_ + member + 1, columns_ - member - 1}, -inverse,
                  entries + member + 1);
  scale(panel_, member, inverse);
  kernels<T>().add_tapered_rows({row(0) + start, stride_, member, stride_ - start}, panel_,
                                entries + start);
  const int first = std::max((member - 1) & kTapered, 0);
  set_zero(entries + first, member - first);
  entries[member] = -length;
}

/// Zeroes `count` columns below their diagonal, where only rows [first, last) of those below the
/// last one's diagonal are not zero already.
template <class T>
void Tableau<T>::triangularise(int column, int count, int first, int last) {
  const int length = count + last - first;
  const bool more = column + count < columns_;
  Reflections<T> reflections;
  reflections.vectors = {panel_, padded(length), count, length};
  const Rows<T>& vectors = reflections.vectors;
  for (int r = 0; r < count; ++r) {
    T* v = vectors[r];
    for (int i = 0; i < count; ++i) v[i] = row(column + i)[column + r];
    const T* entry = row(first) + column + r;
    const int stride = stride_;
    for (T* to = v + count; to < v + length; entry += stride) *to++ = *entry;
    set_zero(v + length, padded(length) - length);
  }

  const Corner<T> corner = find_reflections(reflections, more);

  if (more) {
    const int start = aligned(column + count);  // This may spoil the columns, which are set below.
    kernels<T>().reflect(reflections, {row(column) + start, stride_, count, stride_ - start},
                         {row(first) + start, stride_, last - first, stride_ - start});
  }
  for (int r = 0; r < count; ++r) {
    for (int i = 0; i < count; ++i) row(column + i)[column + r] = corner[r][i];
  }
  // Rows from the tableau's last on only hold entries on their way in.
  const int kept = std::min(last, columns_);
  for (int i = first; i < kept; ++i) set_zero(row(i) + column, count);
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
  add_rows<T>({row(i) + start, 0, 1, stride_ - start}, &distance, values() + start);
}

template <class T>
void Tableau<T>::multipliers(T* weights) const {
  copy(step_, members_, weights);
  unmix(weights);
}

template <class T>
void Tableau<T>::unmix(T* step) const {
  set_zero(step + members_, padded(members_) - members_);
  kernels<T>().solve_upper({row(0), stride_, members_, members_}, tapering(), inverse_diagonal_,
                           step);
}

template <class T>
T Tableau<T>::cost() const {
  return sum_of_squares(step_, members_);
}

template class Tableau<double>;
template class Tableau<float>;

}  // namespace peddpc::detail
