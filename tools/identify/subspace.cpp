#include "identify/subspace.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "identify/hankel.hpp"

namespace peddpc::tools {
namespace {

using Dense = Eigen::MatrixXd;

Dense to_dense(const Matrix& rows) {
  Dense dense(count(rows), count(rows.front()));
  for (int i = 0; i < dense.rows(); ++i) {
    for (int j = 0; j < dense.cols(); ++j) dense(i, j) = rows[i][j];
  }
  return dense;
}

Matrix to_rows(const Dense& dense) {
  Matrix rows(dense.rows(), Vector(dense.cols()));
  for (int i = 0; i < dense.rows(); ++i) {
    for (int j = 0; j < dense.cols(); ++j) rows[i][j] = dense(i, j);
  }
  return rows;
}

/// Every product goes through these two, so that Eigen's kernels are compiled once.
Dense times(const Dense& a, const Dense& b) {
  return a * b;
}
Dense inner(const Dense& a, const Dense& b) {
  return times(a.transpose(), b);
}

/// Solves normal equations. The ridge settles what data without noise leaves undetermined.
Dense solve_normal(Dense gram, const Dense& right) {
  gram.diagonal().array() = gram.diagonal().array() * (1 + 1e-11) + 1e-14;
  return gram.ldlt().solve(right);
}

Dense least_squares(const Dense& a, const Dense& b) {
  return solve_normal(inner(a, a), inner(a, b));
}

/// A column for each sample of the stretch.
Dense samples_of(const Recording& recording, int first_channel, int channels, Stretch stretch) {
  Dense samples(channels, stretch.size());
  for (int i = 0; i < channels; ++i) {
    const Vector& channel = recording.channels[first_channel + i];
    for (int k = 0; k < stretch.size(); ++k) samples(i, k) = channel[stretch.begin + k];
  }
  return samples;
}

/// The directions in which the past moves the future outputs once the future inputs are accounted
/// for, strongest first: the columns of the observability matrix.
Dense observability(const Recording& recording, const std::vector<Stretch>& stretches, int lags) {
  const int channels = recording.inputs + recording.outputs;
  const Dense gram = to_dense(hankel_gram(recording, stretches, channels, 2 * lags, true));
  std::vector<int> past;
  std::vector<int> inputs;
  std::vector<int> outputs;
  for (int row = 0; row < gram.rows(); ++row) {
    std::vector<int>& future = row % channels < recording.inputs ? inputs : outputs;
    (row < lags * channels ? past : future).push_back(row);
  }
  const Dense past_from_inputs = solve_normal(gram(inputs, inputs), gram(inputs, past));
  const auto with_past = [&](const std::vector<int>& rows) -> Dense {
    return gram(past, rows) - inner(past_from_inputs, gram(inputs, rows));
  };
  const Dense cross = with_past(outputs);
  const Dense explained = inner(cross, solve_normal(with_past(past), cross));
  return Eigen::SelfAdjointEigenSolver<Dense>(explained).eigenvectors().rowwise().reverse();
}

/// By Gelfand's formula, at the power 2²⁰.
double spectral_radius(Dense a) {
  double log_radius = 0;
  for (int i = 0; i <= 20; ++i) {
    const double norm = a.norm();
    if (norm == 0) return 0;
    log_radius += std::ldexp(std::log(norm), -i);
    a = times(a / norm, a / norm);
  }
  return std::exp(log_radius);
}

/// C, CA, CA² and so on, stacked: the outputs over `samples` ticks for each initial state.
Dense free_responses(const Dense& a, const Dense& c, int samples) {
  Dense responses = Dense::Zero(c.rows() * samples, a.rows());
  Dense block = c;
  // Stopping at a negligible size keeps the arithmetic clear of slow subnormal numbers.
  for (int k = 0; k < samples && block.norm() > 1e-30; ++k) {
    responses.middleRows(k * c.rows(), c.rows()) = block;
    block = times(block, a);
  }
  return responses;
}

/// The stacked outputs from rest are this matrix times the entries of B, the offset and D.
Dense forced_responses(const Dense& a, const Dense& c, const Dense& u) {
  const auto p = c.rows();
  const auto n = a.rows();
  const auto m = u.rows();
  Dense responses = Dense::Zero(p * u.cols(), n * m + p + p * m);
  Dense filtered = Dense::Zero(p * m, n);  // Block j is the sum of u_j(i)·C·A^(k − 1 − i).
  for (int k = 0; k < u.cols(); ++k) {
    auto rows = responses.middleRows(k * p, p);
    rows.middleCols(n * m, p).setIdentity();
    for (int j = 0; j < m; ++j) {
      rows.middleCols(j * n, n) = filtered.middleRows(j * p, p);
      rows.middleCols(n * m + p + j * p, p).diagonal().setConstant(u(j, k));
    }
    filtered = times(filtered, a);
    for (int j = 0; j < m; ++j) filtered.middleRows(j * p, p) += u(j, k) * c;
  }
  return responses;
}

/// Adds the two models with these A and C that simulate the stretches best.
void fit_gains(const Dense& a, const Dense& c, const Recording& recording,
               const std::vector<Stretch>& stretches, int lags, std::vector<FittedModel>& models) {
  const int m = recording.inputs;
  const int p = recording.outputs;
  const int n = static_cast<int>(a.rows());
  const int unknowns = n * m + p + p * m;
  Dense gram = Dense::Zero(unknowns + 1, unknowns + 1);
  for (const Stretch& stretch : stretches) {
    Dense data(p * stretch.size(), unknowns + 1);
    data.leftCols(unknowns) = forced_responses(a, c, samples_of(recording, 0, m, stretch));
    data.col(unknowns) = samples_of(recording, m, p, stretch).reshaped();
    // Each stretch starts from an unknown state, so what that could explain is taken out.
    const Dense free = free_responses(a, c, stretch.size());
    data -= times(free, least_squares(free, data));
    gram += inner(data, data);
  }
  const double pole = spectral_radius(a);
  for (const int used : {unknowns - p * m, unknowns}) {
    Dense gains = Dense::Zero(unknowns, 1);
    gains.topRows(used) =
        solve_normal(gram.topLeftCorner(used, used), gram.topRightCorner(used, 1));
    const auto part = [&](int first, int rows, int cols) {
      return to_rows(Dense::Map(gains.data() + first, rows, cols));
    };
    if (!gains.allFinite()) continue;
    models.push_back({to_rows(a), part(0, n, m), to_rows(c), part(n * m + p, p, m),
                      part(n * m, 1, p).front(), pole, lags, used == unknowns});
  }
}

}  // namespace

std::vector<FittedModel> fit_models(const Recording& recording,
                                    const std::vector<Stretch>& stretches, int lags,
                                    int max_order) {
  // A plant that integrates may come out just unstable. It is given a very slow pole instead.
  constexpr double kSlowestPole = 0.9995;
  constexpr double kUnstablePole = 1.01;
  const int p = recording.outputs;
  const int regressors = lags * (2 * recording.inputs + p);
  if (count_windows(stretches, 2 * lags) < 3 * regressors) return {};

  const Dense directions = observability(recording, stretches, lags);
  const int shifted = p * (lags - 1);
  std::vector<FittedModel> models;
  for (int n = 1; n <= std::min(max_order, shifted); ++n) {
    Dense a = least_squares(directions.topLeftCorner(shifted, n),
                            directions.bottomLeftCorner(shifted, n));
    const double radius = spectral_radius(a);
    if (std::isnan(radius) || radius > kUnstablePole) continue;
    if (radius > kSlowestPole) a *= kSlowestPole / radius;
    fit_gains(a, directions.topLeftCorner(p, n), recording, stretches, lags, models);
  }
  return models;
}

Matrix simulate_model(const FittedModel& model, const Recording& recording,
                      const std::vector<Stretch>& stretches) {
  const Dense a = to_dense(model.a);
  const Dense c = to_dense(model.c);
  const int p = recording.outputs;
  Dense outputs = Dense::Constant(p, recording.samples(), NAN);
  for (const Stretch& stretch : stretches) {
    const Dense u = samples_of(recording, 0, recording.inputs, stretch);
    Dense x = Dense::Zero(a.rows(), stretch.size() + 1);
    x.rightCols(stretch.size()) = times(to_dense(model.b), u);
    for (int k = 1; k < stretch.size(); ++k) x.col(k) += times(a, x.col(k - 1));
    Dense y = times(c, x.leftCols(stretch.size())) + times(to_dense(model.d), u);
    y.colwise() += Eigen::VectorXd::Map(model.offset.data(), p);

    const Dense error = samples_of(recording, recording.inputs, p, stretch) - y;
    const Dense free = free_responses(a, c, stretch.size());
    const Dense transient = times(free, least_squares(free, error.reshaped()));
    outputs.middleCols(stretch.begin, stretch.size()) = y + transient.reshaped(p, stretch.size());
  }
  return to_rows(outputs);
}

}  // namespace peddpc::tools
