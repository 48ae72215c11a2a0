#include "peddpc/detail/planning/linear_map.hpp"

#include "peddpc/detail/arena.hpp"

namespace peddpc::detail {
namespace {

template <class T>
void add_scaled(T gain, const T* in, int in_stride, T* out, int out_stride, int count) {
  for (; count > 0; --count, in += in_stride, out += out_stride) *out += gain * *in;
}

/// A multiple of the identity, which vector registers can apply to all the ticks in one pass.
template <class T>
bool is_scalar(const Term<T>& term) {
  const int channels = term.to().channels;
  if (term.from().channels != channels) return false;
  for (int b = 0; b < channels; ++b) {
    for (int a = 0; a < channels; ++a) {
      if (term.entry(a, b) != (a == b ? term.entry(0, 0) : 0)) return false;
    }
  }
  return true;
}

/// Entry by entry of the matrix, with the ticks innermost: a diagonal weight costs no more than
/// one.
template <class T>
void add_term(const Term<T>& term, const T* in, T* out, bool transposed) {
  const Track to = transposed ? term.from() : term.to();
  const Track from = transposed ? term.to() : term.from();
  if (kPadding > 1 && to.stride == to.channels && from.stride == from.channels && is_scalar(term)) {
    const T gain = term.entry(0, 0);
    const int count = gain == 0 ? 0 : term.ticks() * to.channels;
    for (int i = 0; i < count; ++i) out[to.start + i] += gain * in[from.start + i];
    return;
  }
  for (int b = 0; b < from.channels; ++b) {
    for (int a = 0; a < to.channels; ++a) {
      const T gain = transposed ? term.entry(b, a) : term.entry(a, b);
      if (gain == 0) continue;
      add_scaled(gain, in + from.start + b, from.stride, out + to.start + a, to.stride,
                 term.ticks());
    }
  }
}

}  // namespace

template <class T>
void add_product(Span<const Term<T>> map, const T* in, T* out, bool transposed) {
  for (const Term<T>& term : map) add_term(term, in, out, transposed);
}

template <class T>
void add_row(Span<const Term<T>> map, int row, T* out) {
  for (const Term<T>& term : map) {
    if (row < term.to().start || row >= term.to().from(term.ticks()).start) continue;
    const int a = (row - term.to().start) % term.to().stride;
    T* tick = out + term.from().from((row - term.to().start) / term.to().stride).start;
    for (int b = 0; b < term.from().channels; ++b) tick[b] += term.entry(a, b);
  }
}

template void add_row(Span<const Term<double>>, int, double*);
template void add_row(Span<const Term<float>>, int, float*);
template void add_product(Span<const Term<double>>, const double*, double*, bool);
template void add_product(Span<const Term<float>>, const float*, float*, bool);

}  // namespace peddpc::detail
