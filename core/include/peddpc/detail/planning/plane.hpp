// The nonexciting inputs of one tick: those that would add nothing new to the data.
#pragma once

#include "peddpc/detail/triangular_factor.hpp"

namespace peddpc::detail {

/// normalᵀu + offset = 0, in the plant's units.
template <class T>
struct Plane {
  /// From a direction in scaled inputs, which becomes the normal. `unpredicted` is the scaled input
  /// at `origin`, less the one that the past predicts.
  void set(T* direction, int inputs, const T* unpredicted, const T* scales, const T* origin,
           T epsilon);

  const T* normal = nullptr;  ///< Of unit length, or null if there is no plane.
  T offset = 0;
  T margin = 0;  ///< The distance that epsilon asks for.
  /// The data's unpredictable input along the normal, in the units of epsilon.
  T innovation = 0;
};

/// The least singular value of the factor's diagonal block of `m` rows from `first` on, and its
/// vector. The vector's largest entry is positive, so that the two branches have fixed names. It
/// lies in `directions`, which holds m² numbers. `energy` is work space for a packed m × m matrix.
template <class T>
T* weakest_direction(const TriangularFactor<T>& factor, int first, int m, T* energy, T* directions,
                     T& innovation);

}  // namespace peddpc::detail
