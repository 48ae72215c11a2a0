// Ensembles as a table, as JSON and as CSV.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/json.hpp"
#include "io/output_file.hpp"
#include "sweep/ensemble.hpp"

namespace peddpc::tools {

using TextRow = std::vector<std::string>;

/// The first column is aligned to the left, and the others to the right.
std::string text_table(const std::vector<TextRow>& rows);
/// Three digits, or "-" for NaN.
std::string figure_text(double value);

/// A row for each.
std::string ensembles_text(std::span<const Ensemble> ensembles);
std::vector<Json> ensembles_json(std::span<const Ensemble> ensembles);
std::vector<std::string> ensembles_warnings(std::span<const Ensemble> ensembles);

/// A row for each variant and tick.
void write_bands(std::span<const Ensemble> ensembles, OutputFile& csv);

}  // namespace peddpc::tools
