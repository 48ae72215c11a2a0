// The nonexciting inputs of one tick.
#pragma once

namespace peddpc::detail {

/// normalᵀu + offset = 0, in the plant's units.
template <class T>
struct Plane {
  const T* normal = nullptr;  ///< Of unit length, or null if there is no plane.
  T offset = 0;
  T margin = 0;  ///< The distance that epsilon asks for.
  T innovation =
      0;  ///< The window's unpredictable input along the normal, in the units of epsilon.
};

}  // namespace peddpc::detail
