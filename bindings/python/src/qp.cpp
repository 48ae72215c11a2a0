#include "qp.hpp"

#include <cstddef>
#include <vector>

#include "arrays.hpp"
#include "peddpc/qp.hpp"
#include "scalars.hpp"

namespace peddpc::python {

Object solve_qp(PyObject* hessian, PyObject* gradient, PyObject* columns, PyObject* row_lower,
                PyObject* row_upper, PyObject* lower, PyObject* upper, PyObject* iteration_limit) {
  const auto p = read_array<double>(hessian, "hessian");
  const auto q = read_vector<double>(gradient, "gradient");
  const auto a = read_array<double>(columns, "rows");
  const auto a_min = read_vector<double>(row_lower, "row_lower");
  const auto a_max = read_vector<double>(row_upper, "row_upper");
  const auto x_min = read_vector<double>(lower, "lower");
  const auto x_max = read_vector<double>(upper, "upper");
  const QpProblem<> problem{p.transposed(), q.values,     a.transposed(), a_min.values,
                            a_max.values,   x_min.values, x_max.values};
  QpOptions options;
  options.iteration_limit = read_integer<int>(iteration_limit, "iteration_limit");

  DynamicQpSolver<> solver;
  std::vector<std::byte> memory(DynamicQpSolver<>::memory_bytes(q.cols, a.cols));
  require(solver.configure(q.cols, a.cols, memory.data(), memory.size()));

  // The solver touches only these copies, and never throws, so other threads may run meanwhile.
  PyThreadState* thread = PyEval_SaveThread();
  const QpResult<> result = solver.solve(problem, options);
  PyEval_RestoreThread(thread);

  return tuple(new_scalar(result.status), new_vector(result.x), new_scalar(result.objective),
               new_vector(result.row_multipliers), new_vector(result.bound_multipliers),
               new_scalar(result.iterations));
}

}  // namespace peddpc::python
