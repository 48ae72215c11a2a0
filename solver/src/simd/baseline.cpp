// The kernels for any processor: SSE2 on x86-64, NEON on aarch64, and plain numbers elsewhere.
#include "table.hpp"

namespace peddpc::detail {

template <>
const Kernels<double> KernelTable<double, InstructionSet::baseline>::kKernels =
    simd::make_table<double, 16>();
template <>
const Kernels<float> KernelTable<float, InstructionSet::baseline>::kKernels =
    simd::make_table<float, 16>();

#if !defined(PEDDPC_DISPATCH)
#define PEDDPC_DEFINE(name) \
  template <class T>        \
  const decltype(Kernels<T>::name) LooseKernels<T>::name = simd::make_table<T, 16>().name
PEDDPC_FOR_EACH_KERNEL(PEDDPC_DEFINE);
#undef PEDDPC_DEFINE
template struct LooseKernels<double>;
template struct LooseKernels<float>;
#endif

}  // namespace peddpc::detail
