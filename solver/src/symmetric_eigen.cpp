#include "peddpc/detail/symmetric_eigen.hpp"

#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Convergence is quadratic: matrices of size 16 take about 8.
constexpr int kMaxSweeps = 20;

/// Rotates entry (p, q) to zero. Returns false if it was negligible already.
template <class T>
bool annihilate(T* packed, int size, T* vectors, int p, int q) {
  T& pp = packed[packed_index(p, p)];
  T& qq = packed[packed_index(q, q)];
  T& pq = packed[packed_index(p, q)];
  if (!(std::abs(pq) > kEpsilon<T> * std::sqrt(std::abs(pp)) * std::sqrt(std::abs(qq)))) {
    return false;
  }
  const T cotangent = (qq - pp) / (2 * pq);  // Of twice the angle.
  const T tangent =
      (cotangent < 0 ? T{-1} : T{1}) / (std::abs(cotangent) + std::sqrt(1 + cotangent * cotangent));
  const T cosine = 1 / std::sqrt(1 + tangent * tangent);
  const T sine = tangent * cosine;
  const auto turn = [&](T& a, T& b) {
    const T old = a;
    a = cosine * old - sine * b;
    b = sine * old + cosine * b;
  };

  pp -= tangent * pq;
  qq += tangent * pq;
  pq = 0;
  for (int k = 0; k < size; ++k) {
    if (k != p && k != q) turn(packed[packed_index(k, p)], packed[packed_index(k, q)]);
    if (vectors != nullptr) turn(vectors[p * size + k], vectors[q * size + k]);
  }
  return true;
}

}  // namespace

template <class T>
void diagonalise(T* packed, int size, T* vectors) {
  for (int i = 0; vectors != nullptr && i < size * size; ++i) {
    vectors[i] = i % (size + 1) == 0 ? 1 : 0;
  }
  bool changed = true;
  for (int sweep = 0; sweep < kMaxSweeps && changed; ++sweep) {
    changed = false;
    for (int q = 1; q < size; ++q) {
      for (int p = 0; p < q; ++p) changed = annihilate(packed, size, vectors, p, q) || changed;
    }
  }
}

template void diagonalise(double*, int, double*);
template void diagonalise(float*, int, float*);

}  // namespace peddpc::detail
