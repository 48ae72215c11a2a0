#include "identify/hankel.hpp"

#include <numeric>

namespace peddpc::tools {

Matrix hankel_gram(const Recording& recording, const std::vector<Stretch>& stretches, int channels,
                   int depth, bool centred) {
  const int rows = channels * depth;
  Matrix gram(rows, Vector(rows));
  Vector sums(rows);
  for (const Stretch& stretch : stretches) {
    const int columns = stretch.size() - depth + 1;
    if (columns < 1) continue;
    const auto row = [&](int i) {
      return &recording.channels[i % channels][stretch.begin + i / channels];
    };
    for (int j = 0; j < rows; ++j) {
      if (centred) sums[j] += std::accumulate(row(j), row(j) + columns, 0.0);
      for (int i = 0; i <= j && i < channels; ++i) {
        // One lag further down both rows, their product loses its first term and gains a last.
        const double* a = row(i);
        const double* b = row(j);
        double product = std::inner_product(a, a + columns, b, 0.0);
        gram[i][j] += product;
        for (int lag = 1; j + lag * channels < rows; ++lag, ++a, ++b) {
          product += a[columns] * b[columns] - a[0] * b[0];
          gram[i + lag * channels][j + lag * channels] += product;
        }
      }
    }
  }
  const double columns = count_windows(stretches, depth);
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i <= j; ++i) {
      gram[j][i] = gram[i][j] = (gram[i][j] - sums[i] * sums[j] / columns) / columns;
    }
  }
  return gram;
}

}  // namespace peddpc::tools
