// A quadratic program in a text file, and its solution.
#pragma once

#include <string>

#include "io/arrays.hpp"
#include "peddpc/qp_problem.hpp"

namespace peddpc::tools {

/// Owns the numbers of a QpProblem. Matrices are column-major.
struct QpFile {
  Vector hessian;
  Vector gradient;
  Vector rows;
  Vector row_lower;
  Vector row_upper;
  Vector lower;
  Vector upper;
};

/// Owns the numbers of a QpResult. The objective is NaN when there is no x.
struct QpSolution {
  QpStatus status;
  Vector x;
  Vector row_multipliers;
  Vector bound_multipliers;
  double objective;
  int iterations;
};

/// Throws InputError.
QpFile read_qp_file(const std::string& path);

QpSolution solve(const QpFile& file);

}  // namespace peddpc::tools
