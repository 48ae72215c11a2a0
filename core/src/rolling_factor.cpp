#include "peddpc/detail/rolling_factor.hpp"

#include <utility>

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void RollingFactor<T>::clear() {
  restart(current_);
  count_ = behind_ = 0;
}

template <class T>
void RollingFactor<T>::slide(T* entering, T* leaving) {
  if (leaving != nullptr && turn_due()) {
    restart(next_);
    behind_ = count_;
  }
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

template <class T>
void RollingFactor<T>::restart(TriangularFactor<T>& factor) const {
  factor.reset(size_, 1);
  for (int i = 0; i < size_; ++i) factor.inverse_pivots()[i] = 1 / ridges_[i];
}

template class RollingFactor<double>;
template class RollingFactor<float>;

}  // namespace peddpc::detail
