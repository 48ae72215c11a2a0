// A report as one HTML file, with no script and nothing to fetch.
#pragma once

#include <string>
#include <vector>

#include "report/chart.hpp"

namespace peddpc::tools {

struct Section {
  std::string heading;
  std::string note;             ///< How to read the charts.
  std::vector<Chart> charts{};  ///< A section with none is left out.
  int columns = 1;
};

/// All text is escaped. `summary` keeps its lines and spaces.
std::string html_page(const std::string& title, const std::string& summary,
                      const std::vector<std::string>& warnings,
                      const std::vector<Section>& sections);

}  // namespace peddpc::tools
