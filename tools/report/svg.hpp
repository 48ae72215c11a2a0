// Charts as HTML with inline SVG. The page's style sheet gives the classes their looks.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "report/chart.hpp"

namespace peddpc::tools {

/// Any text, safe as the content of an element or a quoted attribute.
std::string html_text(std::string_view text);

/// One legend, then a figure of this width in pixels for each chart.
std::string html_figures(std::span<const Chart> charts, int width);

}  // namespace peddpc::tools
