// The kernels for x86-64 processors with AVX-512.
#include "table.hpp"

namespace peddpc::detail {

template <>
const Kernels<double> KernelTable<double, InstructionSet::avx512>::kKernels =
    simd::make_table<double, 64>();
template <>
const Kernels<float> KernelTable<float, InstructionSet::avx512>::kKernels =
    simd::make_table<float, 64>();

}  // namespace peddpc::detail
