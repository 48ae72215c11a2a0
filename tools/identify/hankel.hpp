// The Gram matrix of a recording's Hankel matrix, from which both its excitation and its models
// follow.
#pragma once

#include <vector>

#include "identify/recording.hpp"

namespace peddpc::tools {

/// HHᵀ / columns, where H has a column for every `depth` consecutive samples of a stretch, and row
/// lag·channels + i holds channel i of the first `channels`. With `centred`, each row of H loses
/// its mean. There must be a column. It costs O(samples·depth·channels²).
Matrix hankel_gram(const Recording& recording, const std::vector<Stretch>& stretches, int channels,
                   int depth, bool centred);

}  // namespace peddpc::tools
