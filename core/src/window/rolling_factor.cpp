#include "peddpc/detail/window/rolling_factor.hpp"

#include <utility>

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
T* RollingFactor<T>::clear() {
  count_ = behind_ = 0;
  next_.reset(size_);  // For the zeros in its padding.
  return current_.reset(size_);
}

template <class T>
T* RollingFactor<T>::begin_turn() {
  if (behind_ > 0) return nullptr;
  behind_ = count_;
  return next_.resize(size_);
}

template <class T>
void RollingFactor<T>::slide(T* entering, T* leaving) {
  if (behind_ > 0) {
    set_zero(work_, padded(size_));
    if (entering != nullptr) copy(entering, size_, work_);
    if (behind_ == count_) {
      next_.start(work_);  // One pass, where to empty it first would take two.
    } else if (entering != nullptr) {
      next_.update(work_);
    }
  }
  if (entering != nullptr) ++count_;
  if (leaving == nullptr) {
    if (entering != nullptr) current_.update(entering);
    return;
  }
  --count_;
  if (--behind_ == 0) {
    std::swap(current_, next_);
  } else if (entering != nullptr) {
    current_.replace(entering, leaving);
  } else {
    set_zero(work_, padded(size_));
    current_.replace(work_, leaving);
  }
}

template class RollingFactor<double>;
template class RollingFactor<float>;

}  // namespace peddpc::detail
