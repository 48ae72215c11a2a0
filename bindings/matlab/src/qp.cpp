#include "qp.hpp"

#include <array>
#include <cstddef>

#include "peddpc/qp.hpp"

namespace peddpc::mex {

mxArray* solve_qp(Arguments arguments) {
  const auto vector = [&](int i, const char* name) {
    return read_vector<double>(arguments[i], name);
  };
  const Matrix<double> hessian = read_matrix<double>(arguments[0], "P");
  const std::vector<double> gradient = vector(1, "q");
  const Matrix<double> rows = read_matrix<double>(arguments[2], "G and A");
  const std::array bounds = {vector(3, "b"), vector(4, "h"), vector(5, "lb"), vector(6, "ub")};
  const QpOptions options{read_scalar<int>(arguments[7], "iteration_limit")};
  if (options.iteration_limit < 0) throw Refusal("iteration_limit must not be negative");

  std::vector<std::byte> memory(DynamicQpSolver<>::memory_bytes(hessian.rows, rows.rows));
  DynamicQpSolver<> solver;
  require(solver.configure(hessian.rows, rows.rows, memory.data(), memory.size()));
  const QpResult<> result = solver.solve(
      {hessian.view(), gradient, rows.view(), bounds[0], bounds[1], bounds[2], bounds[3]}, options);

  mxArray* answer = new_struct();
  add_field(answer, "status", new_scalar(result.status));
  add_field(answer, "x", new_column(result.x));
  add_field(answer, "obj", new_scalar(result.objective));
  add_field(answer, "rows", new_column(result.row_multipliers));
  add_field(answer, "z_box", new_column(result.bound_multipliers));
  add_field(answer, "iterations", new_scalar(result.iterations));
  return answer;
}

}  // namespace peddpc::mex
