// The QP solver as one Python function, in the library's own form of the problem.
#pragma once

#include "python.hpp"

namespace peddpc::python {

/// `columns` has a row for each variable. Returns the status, x, the objective, the rows' and the
/// bounds' multipliers, and the iterations.
Object solve_qp(PyObject* hessian, PyObject* gradient, PyObject* columns, PyObject* row_lower,
                PyObject* row_upper, PyObject* lower, PyObject* upper, PyObject* iteration_limit);

}  // namespace peddpc::python
