#include "peddpc/detail/planning/plane.hpp"

#include "peddpc/detail/symmetric_eigen.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
T* weakest_direction(const TriangularFactor<T>& factor, int first, int m, T* energy, T* directions,
                     T& innovation) {
  const auto entry = [&](int i, int j) {
    return i == j ? T{1} : factor.entry(first + i, first + j);
  };
  for (int j = 0; j < m; ++j) {
    for (int i = 0; i <= j; ++i) {
      T sum = 0;
      for (int k = 0; k <= i; ++k) {
        sum += entry(k, i) * entry(k, j) / factor.inverse_pivots()[first + k];
      }
      energy[packed_index(i, j)] = sum;
    }
  }
  diagonalise(energy, m, directions);

  int weakest = 0;
  for (int k = 1; k < m; ++k) {
    if (energy[packed_index(k, k)] < energy[packed_index(weakest, weakest)]) weakest = k;
  }
  innovation = std::sqrt(std::max(energy[packed_index(weakest, weakest)], T{0}));
  T* direction = directions + weakest * m;
  if (*std::max_element(direction, direction + m) < largest_magnitude(direction, m)) {
    scale(direction, m, T{-1});
  }
  return direction;
}

template <class T>
void Plane<T>::set(T* direction, int inputs, const T* unpredicted, const T* scales, const T* origin,
                   T epsilon) {
  T squared_length = 0;
  offset = 0;
  for (int i = 0; i < inputs; ++i) {
    offset += direction[i] * unpredicted[i];
    direction[i] /= scales[i];
    offset -= direction[i] * origin[i];
    squared_length += direction[i] * direction[i];
  }
  const T inverse_length = 1 / std::sqrt(squared_length);
  scale(direction, inputs, inverse_length);
  normal = direction;
  offset *= inverse_length;
  margin = epsilon * inverse_length;
}

template struct Plane<double>;
template struct Plane<float>;
template double* weakest_direction(const TriangularFactor<double>&, int, int, double*, double*,
                                   double&);
template float* weakest_direction(const TriangularFactor<float>&, int, int, float*, float*, float&);

}  // namespace peddpc::detail
