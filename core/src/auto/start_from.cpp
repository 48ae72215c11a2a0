// How the auto method starts from a user's model.
#include "auto/describe/given.hpp"
#include "peddpc/detail/auto/method.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
Error AutoMethod<T>::start_from(ModelList<T> models) {
  const GivenModel<T> given(sizes_, supervisor_.units().scales(), weights(), models);
  if (auto error = given.check(default_stride_ ? 0 : averager_.stride())) return error;
  const int stride = default_stride_ ? actuator_.fitting(given.stride(), given.least_stride())
                                     : averager_.stride();

  start_afresh();
  std::array<T, kMaxChannels> ranges;
  for (int i = 0; i < sizes_.outputs; ++i) {
    given.write_coefficients(i, stride, learner_.coefficients(i));
    ranges[i] = given.outline(i).gain;
  }
  learner_.assume(ranges.data());
  phase_ = Phase::trusting;
  tracker_.stall().set_guessed(!given.learned());
  take_over(stride);
  break_off(false);
  return {};
}

template Error AutoMethod<double>::start_from(ModelList<double>);
template Error AutoMethod<float>::start_from(ModelList<float>);

}  // namespace peddpc::detail
