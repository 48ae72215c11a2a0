// The kernels for x86-64 processors with AVX2.
#include "table.hpp"

namespace peddpc::detail {

template <>
const Kernels<double> KernelTable<double, InstructionSet::avx2>::kKernels =
    simd::make_table<double, 32>();
template <>
const Kernels<float> KernelTable<float, InstructionSet::avx2>::kKernels =
    simd::make_table<float, 32>();

}  // namespace peddpc::detail
