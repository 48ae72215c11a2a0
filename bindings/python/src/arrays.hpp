// Numbers on their way from Python and back. Both ways they are copied, so neither side can change
// or free what the other holds.
#pragma once

#include <vector>

#include "peddpc/span.hpp"
#include "python.hpp"

namespace peddpc::python {

/// A number, a vector or a matrix, row by row. The first two have one row.
template <class Scalar>
struct Array {
  int axes = 1;
  int rows = 0;
  int cols = 0;
  std::vector<Scalar> values;

  /// The library's matrices are column-major, so it sees each row as a column.
  [[nodiscard]] MatrixSpan<const Scalar> transposed() const { return {values.data(), cols, rows}; }
};

/// Call it once, before the others.
void import_numpy();

/// Takes whatever NumPy makes real numbers of. `name` is for the message if it is something else.
template <class Scalar>
Array<Scalar> read_array(PyObject* object, const char* name);

/// Also takes a matrix of one row or one column. The result has one row.
template <class Scalar>
Array<Scalar> read_vector(PyObject* object, const char* name);

/// A new array of float64, which holds either precision exactly.
template <class Scalar>
Object new_vector(Span<const Scalar> values);

/// Likewise, with a row for each of these columns.
template <class Scalar>
Object new_matrix(MatrixSpan<const Scalar> columns);

}  // namespace peddpc::python
