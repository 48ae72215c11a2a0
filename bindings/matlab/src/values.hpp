// Values on their way from MATLAB or Octave and back. Every reader checks the class and the sizes
// before it touches any data, and refuses by the argument's name.
#pragma once

#include <mex.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

#include "common/keywords.hpp"
#include "common/refusal.hpp"
#include "peddpc/span.hpp"

namespace peddpc::mex {

/// Bad input. It becomes an error with the identifier peddpc:invalid.
using bindings::Refusal;
using bindings::require;

/// The arguments of a call, after its name and any controller.
struct Arguments {
  const mxArray* const* values;
  int count;

  [[nodiscard]] const mxArray* operator[](int i) const {
    if (i >= count) throw Refusal("the call has too few arguments");
    return values[i];
  }
  [[nodiscard]] Arguments rest() const { return {values + 1, count - 1}; }
};

/// Column by column.
template <class Scalar>
struct Matrix {
  int rows = 0;
  int cols = 0;
  std::vector<Scalar> values;

  [[nodiscard]] bool is_vector() const { return rows <= 1 || cols <= 1; }
  [[nodiscard]] MatrixSpan<const Scalar> view() const { return {values.data(), rows, cols}; }
  [[nodiscard]] Matrix transposed() const {
    Matrix result{cols, rows, {}};
    result.values.reserve(values.size());
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < cols; ++j) result.values.push_back(values[j * rows + i]);
    }
    return result;
  }
};

/// Real numbers of any class, and logicals. Every empty array is 0 × 0.
template <class Scalar>
Matrix<Scalar> read_matrix(const mxArray* array, const std::string& name);

/// A row or a column.
template <class Scalar>
std::vector<Scalar> read_vector(const mxArray* array, const std::string& name) {
  Matrix<Scalar> matrix = read_matrix<Scalar>(array, name);
  if (!matrix.is_vector()) throw Refusal(name + " must be a number or a vector, not a matrix");
  return std::move(matrix.values);
}

std::string read_text(const mxArray* array, const std::string& name);

/// A flag, a number, or the word for an enumeration's value.
template <class Value>
Value read_scalar(const mxArray* array, const std::string& name) {
  if constexpr (std::is_enum_v<Value>) {
    const auto& words = bindings::kChoices<Value>;
    const auto found = std::find(words.begin(), words.end(), read_text(array, name));
    if (found != words.end()) return static_cast<Value>(found - words.begin());
    std::string listed;
    for (const char* word : words)
      listed += (listed.empty() ? "'" : " or '") + (word + std::string("'"));
    throw Refusal(name + " must be " + listed);
  } else {
    const std::vector<double> numbers = read_vector<double>(array, name);
    if (numbers.size() != 1) throw Refusal(name + " must be one number");
    const double number = numbers.front();
    if constexpr (std::is_integral_v<Value>) {
      using Limits = std::numeric_limits<Value>;
      if (!(number >= Limits::min() && number <= Limits::max()) || number != std::floor(number)) {
        throw Refusal(name +
                      (std::is_same_v<Value, bool>
                           ? " must be true or false"
                           : " must be a whole number of at most 32 bits, within its range"));
      }
    }
    return static_cast<Value>(number);
  }
}

template <class Scalar>
mxArray* new_matrix(const Matrix<Scalar>& matrix) {
  mxArray* array = mxCreateDoubleMatrix(matrix.rows, matrix.cols, mxREAL);
  std::copy(matrix.values.begin(), matrix.values.end(), static_cast<double*>(mxGetData(array)));
  return array;
}

template <class Scalar>
mxArray* new_column(Span<const Scalar> values) {
  return new_matrix(Matrix<Scalar>{values.size(), 1, {values.begin(), values.end()}});
}

/// An enumeration is a word if it has one, and otherwise its number, as `Branch` is.
template <class Value>
mxArray* new_scalar(Value value) {
  if constexpr (bindings::kNamed<Value>) {
    return mxCreateString(name(value));
  } else if constexpr (std::is_same_v<Value, bool>) {
    return mxCreateLogicalScalar(value);
  } else {
    return mxCreateDoubleScalar(static_cast<double>(value));
  }
}

mxArray* new_struct();

/// The struct takes the value over.
void add_field(mxArray* structure, const char* name, mxArray* value);

}  // namespace peddpc::mex
