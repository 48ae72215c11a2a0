// The experiments of the paper by Heinze Faro, Nie and Trodden, and the figures that it prints.
#pragma once

#include <string>
#include <vector>

#include "sweep/ensemble.hpp"

namespace peddpc::tools {

struct PaperResults {
  /// Each case has the paper's three controllers first: fixed data, then its two values of ε.
  std::vector<Ensemble> constant;
  std::vector<Ensemble> drift;
  Vector epsilons;
  std::vector<Ensemble> by_epsilon;  ///< On the constant plant.

  static constexpr int kPaperControllers = 3;
};

/// `examples` is the folder with four_tank.toml and four_tank_drift.toml.
PaperResults run_paper(const std::string& examples, int seeds, int threads);

/// The paper's Table I, beside both ways to average that it may have meant.
std::string table_one_text(const PaperResults& results);

}  // namespace peddpc::tools
