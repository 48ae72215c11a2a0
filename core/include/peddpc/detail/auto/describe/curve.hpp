// Fits two lags and a dead time to a step response, and says whether they describe it. A response
// has the output's mean over each stride, from that of the step on.
#pragma once

#include "peddpc/model.hpp"

namespace peddpc::detail {

/// A weighted RMS, in which each factor in time counts alike.
template <class T>
T size_of_response(Span<const T> response);

/// The model has no margins. Its misfit is a part of `size`, which is that of the output's largest
/// response: a weak path is mostly noise, and matters little. The dead time is looked for within
/// `order` strides. `work` is as long as the response.
template <class T>
BasicModel<T> model_of_response(Span<const T> response, T size, int stride, int order, T* work);

}  // namespace peddpc::detail
