#include "peddpc/detail/auto/estimate/loads.hpp"

#include "auto/constants.hpp"
#include "peddpc/detail/auto/estimate/history.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Loads<T>::clear() {
  set_zero(moves_, count());
}

template <class T>
T Loads<T>::explain(const T* coefficients, const T* gains, T residual, T part) {
  const auto for_each_move = [&](const auto& visit) {
    for (int i = 0, k = 0; i < sizes_.inputs; ++i) {
      for (const int end = k + sizes_.lags; k < end; ++k)
        visit(moves_[k], gains[i] * coefficients[k]);
    }
  };
  T energy = kLeastResidual<T> + residual * residual;
  for_each_move([&](T move, T effect) {
    residual -= effect * move;
    energy += effect * effect;
  });
  const T weight = part * residual / energy;
  if (weight != 0) for_each_move([weight](T& move, T effect) { move += weight * effect; });
  return residual;
}

template <class T>
void Loads<T>::advance() {
  for (int i = 0; i < sizes_.inputs; ++i) push_change(T{0}, sizes_.order, moves_ + i * sizes_.lags);
}

template <class T>
void Loads<T>::add_to(T* column) const {
  T* past = column + sizes_.past_of(0);
  for (int k = 0; k < count(); ++k) past[k] += moves_[k];
}

template class Loads<double>;
template class Loads<float>;

}  // namespace peddpc::detail
