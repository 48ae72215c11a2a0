#include "peddpc/detail/rolling_factor.hpp"

#include <utility>

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
T* RollingFactor<T>::clear() {
  count_ = behind_ = 0;
  return current_.reset(size_);
}

template <class T>
T* RollingFactor<T>::begin_turn() {
  if (behind_ > 0) return nullptr;
  behind_ = count_;
  return next_.reset(size_);
}

template <class T>
void RollingFactor<T>::slide(T* entering, T* leaving) {
  if (entering != nullptr) {
    ++count_;
    if (behind_ > 0) {
      copy(entering, padded(size_), work_);
      next_.update(work_);
    }
  }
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
