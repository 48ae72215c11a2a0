#include "peddpc/detail/supervisor/screen.hpp"

#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
Verdict Screen<T>::judge(T* residuals, const T* limits, Severity severity) {
  bool outlying = false;
  bool steady = true;
  for (int i = 0; i < sizes_.outputs; ++i) {
    if (std::abs(residuals[i]) <= limits[i]) residuals[i] = 0;
    outlying = outlying || residuals[i] != 0;
    steady = steady && std::abs(residuals[i] - offsets_[i]) <= limits[i] / 2;
  }
  const int ignored = ignored_;
  ignored_ = 0;
  if (!outlying) {
    pass();
    return Verdict::believe;
  }

  const bool faulty = first_ == Severity::gross || (first_ == Severity::outlier && steady);
  if (ignored == 0 ? wary_ < kMostWariness : faulty && ignored < kPatience) {
    if (ignored == 0) {
      first_ = severity;
      copy(residuals, sizes_.outputs, offsets_);
    }
    wary_ += kStrike;
    ignored_ = ignored + 1;
    return Verdict::ignore;
  }
  if (ignored > 1) return Verdict::relevel;
  wary_ = kMostWariness + 2;  // The next few are believed too.
  return ignored == 1 ? Verdict::believe_both : Verdict::believe;
}

template class Screen<double>;
template class Screen<float>;

}  // namespace peddpc::detail
