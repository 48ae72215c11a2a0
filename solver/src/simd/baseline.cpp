// The kernels for any processor: SSE2 on x86-64, NEON on aarch64, and plain numbers elsewhere.
#include "table.hpp"

namespace peddpc::detail {

template <>
const Kernels<double> KernelTable<double, InstructionSet::baseline>::kKernels =
    simd::make_table<double, 16>();
template <>
const Kernels<float> KernelTable<float, InstructionSet::baseline>::kKernels =
    simd::make_table<float, 16>();

}  // namespace peddpc::detail
