#include "auto/describe/given.hpp"

#include <array>

#include "auto/estimate/stride.hpp"
#include "peddpc/detail/auto/estimate/prior.hpp"
#include "signals/usable.hpp"

namespace peddpc::detail {
namespace {

template <class T>
Error check_numbers(const BasicModel<T>& model) {
  const auto is_time = [](T time) { return time >= 0 && time <= static_cast<T>(kIntegratorLag); };
  if (!std::isfinite(model.gain)) return PEDDPC_REFUSE("gain", "must be a finite number");
  if (model.gain == 0 && !std::isfinite(model.slope))
    return PEDDPC_REFUSE("slope", "must be a finite number");
  if (!usable(model.lag) || model.lag < 0 || (model.lag == 0 && model.gain != 0))
    return PEDDPC_REFUSE("lag", "must be a positive, finite number of samples");
  if (!is_time(model.second_lag)) return PEDDPC_REFUSE("second_lag", "must be 0 to 1e9 samples");
  if (!is_time(model.dead_time)) return PEDDPC_REFUSE("dead_time", "must be 0 to 1e9 samples");
  return {};
}

}  // namespace

template <class T>
Error GivenModel<T>::check(int stride) const {
  for (int i = 0; i < models_.count; ++i) {
    if (auto error = check_numbers(models_[i])) return error;
    if (!(path(i / sizes_.inputs, i % sizes_.inputs).pace() < kLargestChange<T>))
      return PEDDPC_REFUSE("gain", "is far too large for output_scale and input_scale");
  }
  for (int i = 0; i < sizes_.outputs; ++i) {
    if (counts(i) && !(outline(i).gain > 1 / (kLargestChange<T> * kLargestChange<T>)))
      return PEDDPC_REFUSE("gain",
                           "or slope must not be 0: each output needs an input that moves it");
  }
  if (least_stride() <= (stride > 0 ? stride : kMaxStride)) return {};
  return PEDDPC_REFUSE("dead_time",
                       "must be less than order strides: leave stride unset, or raise order");
}

template <class T>
bool GivenModel<T>::learned() const {
  bool all = true;
  for (int i = 0; i < models_.count; ++i) {
    const BasicModel<T> model = models_[i];
    all = all && model.fit != Fit::unknown && !(model.gain * model.slope < 0);
  }
  return all;
}

template <class T>
Path<T> GivenModel<T>::path(int output, int input) const {
  return Path<T>::from(models_[output * sizes_.inputs + input],
                       scales_[sizes_.inputs + output] / scales_[input]);
}

template <class T>
Path<T> GivenModel<T>::outline(int output) const {
  T strongest = 0;
  for (int i = 0; i < sizes_.inputs; ++i) strongest = std::max(strongest, path(output, i).pace());
  Path<T> all;
  for (int i = 0; i < sizes_.inputs; ++i) {
    const Path<T> own = path(output, i);
    if (!(own.pace() > kWeakPath<T> * strongest)) continue;
    all.lag = std::max(all.lag, own.lag);
    all.second_lag = std::max(all.second_lag, own.second_lag);
    all.delay = std::max(all.delay, own.delay);
  }
  all.gain = strongest * (all.lag + all.second_lag + all.delay);
  return all;
}

template <class T>
T GivenModel<T>::dead_time() const {
  T longest = 0;
  for (int i = 0; i < sizes_.outputs; ++i) longest = std::max(longest, outline(i).delay);
  return longest;
}

template <class T>
int GivenModel<T>::least_stride() const {
  return least_stride_for(dead_time() - 1, sizes_.order);
}

template <class T>
int GivenModel<T>::stride() const {
  const T dead = dead_time();
  auto stride = static_cast<T>(kMaxStride);
  for (int i = 0; i < sizes_.outputs; ++i) {
    if (!counts(i)) continue;
    const Path<T> all = outline(i);
    stride = std::min(
        stride, longest_stride_for(all.gain, all.lag, all.second_lag + dead, kMostInStride<T>));
  }
  // A sensor that is seldom refreshed shows only as a dead time, of half that time.
  if (learned()) stride = std::max(stride, std::min(static_cast<T>(models_[0].stride), 2 * dead));
  return whole_stride(stride, dead, sizes_.order);
}

/// The outline gives A/C, in the terms of prior.hpp. Each input's B/C is then that series, sent
/// through its own path.
template <class T>
void GivenModel<T>::write_coefficients(int output, int stride, T* coefficients) const {
  Path<T> all = outline(output);
  all.shorten(kEndlessLag<T> * static_cast<T>(stride));
  std::array<T, ProcessModel<T>::size(2 * kMaxChannels)> numbers{};
  const ProcessModel<T> lags(numbers.data(), sizes_.drivers);
  lags.lag() = all.lag;
  lags.second_lag() = all.second_lag;
  lags.gain(0) = 1;
  detail::write_coefficients(sizes_, lags, output, stride, T{1}, coefficients);

  // A(1)/C(1), from the input's series, since the output's loses it in rounding.
  const auto sum_of = [&](int input) {
    const T* past = coefficients + sizes_.past_of(input);
    T sum = coefficients[sizes_.present_of(input)];
    for (int k = 0; k < sizes_.order; ++k) sum += past[k];
    return sum;
  };
  const T steady = sum_of(0) + coefficients[sizes_.past_of(0) + sizes_.order] / (1 - kTailDecay<T>);
  const T* own = coefficients + sizes_.past_of(sizes_.inputs + output);
  const auto term = [own](int k) { return k > 0 ? -own[k - 1] : static_cast<T>(k == 0 ? 1 : 0); };

  for (int i = 0; i < sizes_.inputs; ++i) {
    Path<T> given = path(output, i);
    given.shorten(all.lag);
    PathFilter<T> filter(given, stride);
    const T delay = std::min(given.delay / static_cast<T>(stride), static_cast<T>(sizes_.order));
    const int whole = static_cast<int>(delay);
    const T late = delay - static_cast<T>(whole);
    T* past = coefficients + sizes_.past_of(i);
    for (int k = 0; k <= sizes_.order; ++k) {
      const T input = (1 - late) * term(k - whole) + late * term(k - whole - 1);
      (k == 0 ? coefficients[sizes_.present_of(i)] : past[k - 1]) =
          given.gain * filter.advance(input);
    }
    past[sizes_.order] = (given.gain * steady - sum_of(i)) * (1 - kTailDecay<T>);
  }
}

template class GivenModel<double>;
template class GivenModel<float>;

}  // namespace peddpc::detail
