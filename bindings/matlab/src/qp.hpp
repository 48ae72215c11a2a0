// The library's QP solver, for solve_qp.m.
#pragma once

#include "values.hpp"

namespace peddpc::mex {

/// Takes the fields of a `QpProblem` in their order, and then the iteration limit.
mxArray* solve_qp(Arguments arguments);

}  // namespace peddpc::mex
