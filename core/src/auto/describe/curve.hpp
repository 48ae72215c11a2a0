// Fits a path to a step response, and says whether that describes it.
#pragma once

#include "auto/describe/path.hpp"
#include "peddpc/span.hpp"

namespace peddpc::detail {

/// The weighted RMS of a response, which has a number a tick.
template <class T>
T size_of_response(Span<const T> response);

template <class T>
struct Curve {
  Path<T> path;
  Fit fit;
  T misfit;
};

/// The misfit is a part of `size`, which is that of the output's largest response: a weak path is
/// mostly noise, and matters little. `work` is as long as the response.
template <class T>
Curve<T> fit_curve(Span<const T> response, T size, int stride, int order, T* work);

}  // namespace peddpc::detail
