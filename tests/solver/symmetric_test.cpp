// The symmetric matrix, and the kernel that stands in for whole rows where it is packed.
#include "peddpc/detail/symmetric.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "kernels.hpp"
#include "support/algebra.hpp"

namespace peddpc::test {
namespace {

VectorXd with_padding(const VectorXd& x) {
  VectorXd longer = VectorXd::Zero(detail::padded(x.size()));
  longer.head(x.size()) = x;
  return longer;
}

TEST(Symmetric, FollowsItsMatrixAndGivesTheBitsOfAPackedOne) {
  for (const int size : {1, 2, 7, 8, 26, 53}) {
    Random random(size);
    std::vector<double> memory(4000);
    detail::Bank<double> bank(memory.data());
    detail::Symmetric<double> matrix(bank, size);
    MatrixXd expected = random.positive_definite(size, 10);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j <= i; ++j) matrix.set(i, j, expected(i, j));
    }
    const VectorXd change = random.vector(size);
    const VectorXd row = with_padding(change);
    const detail::Rows<const double> rows{row.data(), 0, 1, static_cast<int>(row.size())};
    matrix.add_products(-1, rows, rows);
    matrix.multiply_by(3);
    expected = 3 * (expected - product(change, change.transpose()));
    EXPECT_NEAR(matrix.trace(), expected.trace(), 1e-12);

    const VectorXd x = with_padding(random.vector(size));
    VectorXd y = x;
    matrix.add_product(x.data(), y.data());
    EXPECT_LT(distance(y.head(size), x.head(size) + product(expected, x.head(size))), 1e-12);

    std::vector<double> packed;
    for (int i = 0; i < size; ++i)
      packed.insert(packed.end(), matrix.row(i), matrix.row(i) + i + 1);
    VectorXd same = x;
    detail::kernels<double>().add_packed_product(packed.data(), size, x.data(), same.data());
    EXPECT_EQ(distance(same, y), 0) << size;
  }
}

}  // namespace
}  // namespace peddpc::test
