// What a span reads. With one of the MISREAD macros, this file must not compile.
#include "peddpc/span.hpp"

#include <gtest/gtest.h>

#include <Eigen/Core>
#include <vector>

namespace peddpc {
namespace {

TEST(Spans, ReadAMatrixColumnByColumn) {
#if defined(MISREAD_ROW_MAJOR)
  Eigen::Matrix<double, 2, 2, Eigen::RowMajor> matrix;
#else
  Eigen::Matrix2d matrix;
#endif
  matrix << 1, 2, 3, 4;
  const Span<const double> span = matrix;
  EXPECT_EQ(std::vector(span.begin(), span.end()), (std::vector<double>{1, 3, 2, 4}));

  const Eigen::RowVector2d row(5, 6);
  EXPECT_EQ(Span<const double>(row)[1], 6);
}

TEST(Spans, AreEmptyOnlyIfTheySaySo) {
  Span<const double> span;
  MatrixSpan<const double> matrix;
#if defined(MISREAD_TWO_ZEROS)
  span = {0, 0};
#elif defined(MISREAD_THREE_ZEROS)
  matrix = {0, 0, 0};
#endif
  span = {nullptr, 0};
  matrix = {};
  EXPECT_EQ(span.size(), 0);
  EXPECT_EQ(matrix.cols(), 0);
}

}  // namespace
}  // namespace peddpc
