#include "peddpc/detail/linear_map.hpp"

namespace peddpc::detail {
namespace {

template <class T>
void add_scaled(T gain, const T* in, int in_stride, T* out, int out_stride, int count) {
  for (int i = 0; i < count; ++i) out[i * out_stride] += gain * in[i * in_stride];
}

/// Entry by entry of the matrix, with the ticks innermost: a diagonal weight costs no more than
/// one.
template <class T>
void add_term(const Term<T>& term, const T* in, T* out, bool transposed) {
  const Track& to = transposed ? term.from : term.to;
  const Track& from = transposed ? term.to : term.from;
  for (int b = 0; b < from.channels; ++b) {
    for (int a = 0; a < to.channels; ++a) {
      T entry = a == b ? 1 : 0;
      if (term.matrix != nullptr) {
        entry = term.matrix[transposed ? a * from.channels + b : b * to.channels + a];
      }
      if (entry == 0) continue;
      add_scaled(term.gain * entry, in + from.start + b, from.stride, out + to.start + a, to.stride,
                 term.ticks);
    }
  }
}

}  // namespace

template <class T>
void add_product(Span<const Term<T>> map, const T* in, T* out, bool transposed) {
  for (const Term<T>& term : map) add_term(term, in, out, transposed);
}

template void add_product(Span<const Term<double>>, const double*, double*, bool);
template void add_product(Span<const Term<float>>, const float*, float*, bool);

}  // namespace peddpc::detail
