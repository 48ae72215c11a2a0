#include "peddpc/qp.hpp"

namespace peddpc {

template <class Scalar>
Error DynamicQpSolver<Scalar>::configure(int variables, int rows, void* memory, std::size_t bytes) {
  if (variables < 1 || variables > kMaxVariables) {
    return {"variables", "variables must be 1 to 4096"};
  }
  if (rows < 0 || rows > kMaxRows) return {"rows", "rows must be 0 to 65536"};
  if (memory == nullptr || bytes < memory_bytes(variables, rows)) {
    return {"memory", "memory must hold memory_bytes(variables, rows) bytes"};
  }
  solver_ = detail::build<detail::DenseQp<Scalar>, Scalar>(memory, variables, rows);
  return {};
}

template <class Scalar>
QpResult<Scalar> DynamicQpSolver<Scalar>::solve(const QpProblem<Scalar>& problem,
                                                const QpOptions& options) {
  if (solver_ != nullptr) return solver_->solve(problem, options);
  QpResult<Scalar> result;
  result.status = QpStatus::over_capacity;
  return result;
}

template class DynamicQpSolver<double>;
template class DynamicQpSolver<float>;

}  // namespace peddpc
