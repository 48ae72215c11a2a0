#include "peddpc/detail/window/window.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Window<T>::clear() {
  head_ = run_ = turned_away_ = data_.count = excitation_.count = 0;
  was_full_ = false;
}

template <class T>
Slide Window<T>::push(const T* sample) {
  if (run_ == 0 && was_full_ && turned_away_ < sizes_.window &&
      !(has_room(data_) && has_room(excitation_))) {
    ++turned_away_;
    return {};
  }
  for (int i = 0; i < sizes_.channels; ++i) {
    const int end = ring_start(i + 1);
    for (int place = ring_start(i) + head_; place < end; place += capacity_)
      samples_[place] = sample[i];
  }
  run_ = std::min(run_ + 1, capacity_);
  runs_[head_] = run_;
  head_ = wrap(head_ + 1);
  const Slide slide{advance(data_), advance(excitation_)};
  was_full_ = was_full_ || full();
  return slide;
}

template <class T>
void Window<T>::gap() {
  if (run_ < data_.depth) head_ = wrap(head_ - run_);  // Too short to hold a column.
  run_ = turned_away_ = 0;
}

/// Takes in the column that the latest sample completes. The oldest leaves if there are too many,
/// or if the next sample would overwrite it.
template <class T>
Change Window<T>::advance(Queue& queue) const {
  Change change;
  if (run_ >= queue.depth) {
    change.entering = wrap(head_ - queue.depth);
    if (queue.count++ == 0) queue.oldest = change.entering;
  }
  if (queue.count > queue.capacity || (queue.count > 0 && queue.oldest == head_)) {
    change.leaving = queue.oldest;
    if (--queue.count > 0) queue.oldest = next(queue, queue.oldest);
  }
  return change;
}

template <class T>
int Window<T>::next(const Queue& queue, int column) const {
  for (int tries = 0; tries < capacity_; ++tries) {
    column = wrap(column + 1);
    if (runs_[wrap(column + queue.depth - 1)] >= queue.depth) break;
  }
  return column;
}

/// Whether a new run can reach its first column before the ring reaches the queue's oldest.
template <class T>
bool Window<T>::has_room(const Queue& queue) const {
  return queue.count == 0 || wrap(queue.oldest - head_) >= queue.depth;
}

template <class T>
int Window<T>::wrap(int place) const {
  if (place < 0) return place + capacity_;
  return place < capacity_ ? place : place - capacity_;
}

template <class T>
void Window<T>::read(int column, T* out) const {
  if constexpr (kPadding > 1) set_zero(out, sizes_.column_length);
  read_inputs(column, sizes_.depth, out);
  gather(column, sizes_.depth, sizes_.inputs, sizes_.measured, out + sizes_.measured_start);
  out[sizes_.one_start] = 1;
}

/// Tick by tick.
template <class T>
void Window<T>::gather(int place, int ticks, int first_channel, int channels, T* out) const {
  for (int i = 0; i < channels; ++i) {
    const T* signal = ring(first_channel + i) + place;
    for (int tick = 0; tick < ticks; ++tick) out[tick * channels + i] = signal[tick];
  }
}

/// Calls `visit(place, index, count)` for each stretch of columns that are consecutive in memory.
/// The order of the columns does not depend on where the ring wraps, so neither does any sum.
template <class T>
template <class Visit>
void Window<T>::for_each_stretch(const Visit& visit) const {
  int end = wrap(head_ - (run_ < data_.depth ? run_ : 0));
  // Every earlier run holds a column, so each pass finds at least one.
  for (int left = data_.count; left > 0;) {
    const int run = runs_[wrap(end - 1)];
    const int count = std::min(run - data_.depth + 1, left);
    const int first = wrap(end - data_.depth - count + 1);
    const int before_wrap = std::min(count, capacity_ - first);
    left -= count;
    visit(first, left, before_wrap);
    if (before_wrap < count) visit(0, left + before_wrap, count - before_wrap);
    end = wrap(end - run);
  }
}

template <class T>
void Window<T>::correlate(const T* vector, T* out) const {
  // The quicker order rounds differently, as the products do. Shapes without them keep their bits.
  const auto sum = sizes_.keeps_products<T>() ? kernels<T>().correlate : kernels<T>().add_rows;
  std::fill_n(out, data_.count, vector[sizes_.one_start]);
  set_zero(out + data_.count, padded(data_.count) - data_.count);
  for_each_stretch([&](int place, int index, int count) {
    for (int i = 0; i < sizes_.channels; ++i) {
      const T* weights = vector + sizes_.place(0, i);
      const int stride = sizes_.stride(i);
      int first = 0;  // Ticks without a weight at either end cost nothing.
      int last = sizes_.depth;
      while (first < last && weights[first * stride] == 0) ++first;
      while (first < last && weights[(last - 1) * stride] == 0) --last;
      sum({ring(i) + place + first, 1, last - first, count}, weights + first * stride, stride,
          out + index);
    }
  });
}

template <class T>
void Window<T>::combine(const T* weights, T* work, T* column) const {
  set_zero(column, sizes_.column_length);
  for (int i = 0; i < sizes_.channels; ++i) {
    set_zero(work, sizes_.depth);
    for_each_stretch([&](int place, int index, int count) {
      add_rows<T>({ring(i) + place, 1, count, sizes_.depth}, weights + index, work);
    });
    for (int tick = 0; tick < sizes_.depth; ++tick) column[sizes_.place(tick, i)] = work[tick];
  }
}

template class Window<double>;
template class Window<float>;

}  // namespace peddpc::detail
