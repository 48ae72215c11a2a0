// The files that a command writes on request.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "io/output_file.hpp"
#include "report/page.hpp"

namespace peddpc::tools {

/// The file that the option names, if it was given. Refuses one that another argument names too.
std::optional<OutputFile> open_output(const Arguments& arguments, const std::string& option);

Option report_option();

/// Writes and commits a page with the outcome's text and warnings above the charts.
void write_report(OutputFile& file, const std::string& title, const Outcome& outcome,
                  const std::vector<Section>& sections);

}  // namespace peddpc::tools
