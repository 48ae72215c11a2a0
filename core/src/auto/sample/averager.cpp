#include "peddpc/detail/auto/sample/averager.hpp"

namespace peddpc::detail {

template <class T>
bool Averager<T>::add(const T* sample, bool good) {
  if (taken_ == 0) good_ = read_ = 0;
  ++read_;
  for (int i = 0; good && i < sizes_.channels; ++i) {
    if (good_ == 0) mean_[i] = sample[i];
    sum_[i] = good_ == 0 ? 0 : sum_[i] + (sample[i] - mean_[i]);
  }
  good_ += good ? 1 : 0;
  if (++taken_ < stride_) return false;

  taken_ = 0;
  for (int i = 0; i < sizes_.channels; ++i) {
    mean_[i] = enough() ? mean_[i] + sum_[i] / static_cast<T>(good_) : sample[i];
  }
  return true;
}

template <class T>
int Averager<T>::skip(int samples) {
  const int strides = samples / stride_;
  if (taken_ == 0 || strides > 0) good_ = read_ = 0;
  taken_ = std::min(taken_ + samples % stride_, stride_ - 1);
  return strides;
}

template class Averager<double>;
template class Averager<float>;

}  // namespace peddpc::detail
