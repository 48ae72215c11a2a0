// Each instruction set's kernels give the right numbers, and the very same bits.
#include <gtest/gtest.h>

#include <cstring>
#include <utility>

#include "kernels.hpp"
#include "peddpc/detail/symmetric_eigen.hpp"
#include "support/algebra.hpp"

namespace peddpc::test {
namespace {

using detail::InstructionSet;
using detail::padded;

/// Runs every kernel on the same random numbers, and returns all that they wrote.
template <class T>
std::vector<T> exercise(const detail::Kernels<T>& kernels, int size) {
  Random random(size);
  const int width = padded(size);
  std::vector<T> memory(detail::Triangle<T>::entry_count(width) + (size + 16) * width);
  T* next = memory.data();
  const auto vectors = [&](int count) {
    const detail::Rows<T> rows{std::exchange(next, next + count * width), width, count, width};
    for (int i = 0; i < count * size; ++i)
      rows[i / size][i % size] = static_cast<T>(random.uniform(0.1, 1));
    return rows;
  };
  const detail::Rows<T> v = vectors(12);
  const detail::Rows<T> matrix = vectors(size);
  const detail::Rows<const T> read{matrix.first, width, size, size};
  T* rotations = vectors(4).first;
  detail::Triangle<T> factor{next, v[0], width, size};

  kernels.update(factor, v[1]);
  for (int i = 0; i < size; ++i) v[3][i] /= 64;
  kernels.replace(factor, v[2], v[3]);
  kernels.eliminate(factor, v[4], size / 3, size);
  kernels.back_substitute(factor, v[4]);
  kernels.add_transposed_product(factor, v[4], size / 2, v[5]);
  --factor.size;
  kernels.drop_first(factor, v[6], rotations);
  kernels.dot_rows(read, v[5], v[7]);
  kernels.add_rows(read, v[7], 1, v[8]);
  kernels.add_tapered_rows({matrix.first, width, size, width}, v[7], v[8]);
  kernels.correlate({matrix.first, 1, size, size}, v[7], 1, v[8]);
  kernels.add_squares({v[7], width, 2, size / 2}, T{-2}, matrix.first);
  kernels.add_outer(matrix, T{-1} / 64, v[0], v[10]);
  kernels.project_out(matrix, T{1}, v[1]);
  kernels.rotate_rows(matrix, rotations, v[10], v[11]);
  kernels.turn(v[7], v[8], width, static_cast<T>(0.6), static_cast<T>(0.8));
  kernels.solve_upper(read, 0, v[0], v[9]);
  kernels.solve_upper(read, detail::kTapered, v[0], v[11]);
  for (const int count : {1, detail::kPanel}) {
    if (count > size) continue;
    const detail::Reflections<T> reflections{
        {v[7], width, count, size}, {T{1}, T{2}, T{3}, T{4}}, {}};
    kernels.reflect(reflections, {matrix[0], width, count, width},
                    {matrix[count], width, size - count, width});
  }
  kernels.copy_rows({matrix.first, width, 1, size}, v[10], width);
  // Work vectors are destroyed, and by each width in its own way.
  for (const int destroyed : {1, 2, 3, 6}) std::fill_n(v[destroyed], width, T{0});
  return memory;
}

template <class T>
void expect_same_bits(InstructionSet set) {
  const auto* kernels = detail::kernels_for<T>(set);
  if (kernels == nullptr) GTEST_SKIP() << "this processor lacks the instruction set";
  for (const int size : {2, 7, 8, 9, 16, 29, 75}) {
    const std::vector<T> expected =
        exercise(*detail::kernels_for<T>(InstructionSet::baseline), size);
    const std::vector<T> actual = exercise(*kernels, size);
    EXPECT_EQ(std::memcmp(actual.data(), expected.data(), actual.size() * sizeof(T)), 0) << size;
  }
}

TEST(Kernels, WithAvx2GiveTheBaselinesBits) {
  expect_same_bits<double>(InstructionSet::avx2);
  expect_same_bits<float>(InstructionSet::avx2);
}

TEST(Kernels, WithAvx512GiveTheBaselinesBits) {
  expect_same_bits<double>(InstructionSet::avx512);
  expect_same_bits<float>(InstructionSet::avx512);
}

TEST(Kernels, CorrelateAsAHankelMatrixDoes) {
  Random random(1);
  for (const int depth : {5, 32, 45}) {
    for (int length = 1; length < 140; ++length) {
      const MatrixXd signal = random.matrix(1, depth + length - 1);
      const MatrixXd weights = random.matrix(2, depth);
      VectorXd y = random.vector(length);
      const VectorXd expected = y + product(weights.row(0), hankel(signal, depth)).transpose();
      detail::kernels<double>().correlate({signal.data(), 1, depth, length}, weights.data(), 2,
                                          y.data());
      ASSERT_LT(distance(y, expected), 1e-13) << depth << " by " << length;
    }
  }
}

TEST(Kernels, ProjectTheFirstRowOutOfTheOthers) {
  for (const int length : {8, 24, 64}) {
    const MatrixXd given = Random(length).matrix(length, 4);
    MatrixXd rows = given;
    VectorXd weights(4);
    detail::kernels<double>().project_out({rows.data(), length, 4, length}, 0, weights.data());
    EXPECT_NEAR(weights[0], given.col(0).squaredNorm(), 1e-13);
    for (int i = 1; i < 4; ++i) {
      EXPECT_NEAR(rows.col(i).dot(given.col(0)), 0, 1e-13);
      EXPECT_LT(distance(rows.col(i) + weights[i] * given.col(0), given.col(i)), 1e-14);
    }
  }
}

/// A⁻¹b, by the factor.
VectorXd solved_with(const detail::TriangularFactor<double>& factor, const VectorXd& b) {
  VectorXd x = VectorXd::Zero(padded(factor.size()));
  x.head(b.size()) = b;
  factor.eliminate(x.data());
  for (int i = 0; i < factor.size(); ++i) x[i] *= factor.inverse_pivots()[i];
  factor.back_substitute(x.data());
  return x.head(b.size());
}

TEST(TriangularFactor, FollowsItsMatrixThroughEveryChange) {
  for (const int size : {2, 8, 9, 21}) {
    Random random(size);
    std::vector<double> memory(2000);
    detail::Bank<double> bank(memory.data());
    detail::TriangularFactor<double> factor(bank, size);
    const auto padded_copy = [&](const VectorXd& x) {
      double* copy = bank.take(size);
      std::copy(x.begin(), x.end(), copy);
      return copy;
    };
    MatrixXd a = random.positive_definite(size, 100);
    const VectorXd b = random.vector(size);
    for (int j = 0; j < size; ++j) {
      double* column = padded_copy(a.col(j).head(j));
      factor.eliminate(column);
      factor.append_eliminated(column, a(j, j), 0);
    }
    EXPECT_LT(distance(solved_with(factor, b), solve(a, b)), 1e-11);

    const VectorXd x = random.vector(size);
    const VectorXd y = random.vector(size);
    factor.update(padded_copy(x));
    factor.replace(padded_copy(y), padded_copy(x));
    a += product(y, y.transpose());
    EXPECT_LT(distance(solved_with(factor, b), solve(a, b)), 1e-10);

    factor.drop_first(bank.take(size), bank.take(3 * size));
    EXPECT_LT(distance(solved_with(factor, b.tail(size - 1)),
                       solve(a.bottomRightCorner(size - 1, size - 1), b.tail(size - 1))),
              1e-10);

    // Taking out what was never in would make it indefinite.
    factor.replace(bank.take(size), padded_copy(100 * x.tail(size - 1)));
    for (int i = 0; i + 1 < size; ++i) EXPECT_GT(factor.inverse_pivots()[i], 0);
  }
}

TEST(SymmetricEigen, RebuildsItsMatrix) {
  for (const int size : {1, 2, 5, 16}) {
    const MatrixXd a =
        Random(size).positive_definite(size, 1e6) - 0.01 * MatrixXd::Identity(size, size);
    VectorXd packed(detail::packed_size(size));
    for (int i = 0; i < size * size; ++i) packed[detail::packed_index(i / size, i % size)] = a(i);
    MatrixXd vectors(size, size);
    detail::diagonalise(packed.data(), size, vectors.data());
    MatrixXd scaled = vectors;
    for (int i = 0; i < size; ++i) scaled.col(i) *= packed[detail::packed_index(i, i)];
    EXPECT_LT(distance(product(scaled, vectors.transpose()), a), 1e-14);
    EXPECT_LT(distance(product(vectors, vectors.transpose()), MatrixXd::Identity(size, size)),
              1e-14);
  }
}

}  // namespace
}  // namespace peddpc::test
