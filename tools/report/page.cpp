#include "report/page.hpp"

#include <fmt/format.h>

#include "report/svg.hpp"

namespace peddpc::tools {
namespace {

constexpr int kPageWidth = 1000;

constexpr const char* kStyleSheet = R"(
body { margin: 24px auto; padding: 0 16px; font: 14px/1.4 system-ui, sans-serif; color: #222;
       background: #fff }
h1 { font-size: 20px; overflow-wrap: anywhere }
h2 { font-size: 16px; margin: 20px 0 2px }
p { margin: 2px 0 6px; color: #555 }
pre { padding: 10px 12px; font-size: 12px; background: #f5f5f5; overflow-x: auto }
.warning { padding: 6px 12px; color: #222; background: #fff4e0; overflow-wrap: anywhere }
section { display: flex; flex-wrap: wrap; align-items: end }
figure { max-width: 100%; margin: 4px 0; break-inside: avoid }
figcaption { margin-left: 62px; font-size: 12px; font-weight: bold; overflow-wrap: anywhere }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; width: 100%; font-size: 12px }
.legend svg { margin-right: 4px; vertical-align: -2px }
text { font-size: 11px; fill: #444; text-anchor: middle }
text.y { text-anchor: end }
rect { fill: none; stroke: #999 }
path { fill: none; stroke: currentColor; stroke-width: 1.2; stroke-linejoin: round;
       stroke-linecap: round }
.grid { stroke: #e8e8e8; stroke-width: 1 }
.band, .span { fill: currentColor; stroke: none; opacity: .2 }
.dots { stroke-width: 4 }
.target { stroke-dasharray: 6 4 }
.faint { opacity: .6 }
.limit { stroke-dasharray: 1 3 }
)";

}  // namespace

std::string html_page(const std::string& title, const std::string& summary,
                      const std::vector<std::string>& warnings,
                      const std::vector<Section>& sections) {
  std::string page = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width\">\n<title>{0}</title>\n"
      "<style>{1}</style>\n<body style=\"max-width:{2}px\">\n<h1>{0}</h1>\n",
      html_text(title), kStyleSheet, kPageWidth);
  if (!summary.empty()) page += "<pre>" + html_text(summary) + "</pre>\n";
  for (const std::string& warning : warnings) {
    page += "<p class=\"warning\">Warning: " + html_text(warning) + "</p>\n";
  }
  for (const Section& section : sections) {
    if (section.charts.empty()) continue;
    page += fmt::format("<h2>{}</h2>\n<p>{}</p>\n<section>\n", html_text(section.heading),
                        html_text(section.note));
    page += html_figures(section.charts, kPageWidth / section.columns) + "</section>\n";
  }
  return page + "</body>\n</html>\n";
}

}  // namespace peddpc::tools
