// Thousands separators, decimal marks and units in the cells of a log.
#include <fmt/format.h>

#include "log_support.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::AllOf;
using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// These cells as the column y, beside a column u that always holds `other`.
Log with_cells(const std::vector<std::string>& cells, char separator,
               const std::string& other = "1", char decimal = 0) {
  std::string text = fmt::format("u{}y\n", separator);
  for (const std::string& cell : cells) text += fmt::format("{}{}\"{}\"\n", other, separator, cell);
  return parse_log(text, {"f", "u", "y", {}, decimal});
}

void expect_values(const Log& log, const Vector& values) {
  EXPECT_EQ(log.outputs[0].values, values);
  EXPECT_THAT(log.warnings, IsEmpty());
}

TEST(LogNumbers, AColumnSettlesItsOwnGroups) {
  for (const char separator : {',', ';', '\t'}) {
    for (const char* mark : {",", ".", " ", "'", "\u2019", "\u00A0", "\u2009", "\u202F"}) {
      SCOPED_TRACE(fmt::format("{} between {}", mark, separator));
      const auto with = [&](const char* form) {
        return fmt::format(fmt::runtime(form), mark, *mark == ',' ? '.' : ',');
      };
      expect_values(with_cells({with("2{0}100"), with("-1{0}234{0}567")}, separator),
                    {2100, -1234567});
      expect_values(with_cells({with("2{0}100{1}5"), with("2{0}101")}, separator), {2100.5, 2101});
      expect_values(with_cells({"985", "990", "995", with("1{0}000")}, separator),
                    {985, 990, 995, 1000});
    }
  }
  expect_values(with_cells({"12,34,567", "1,000"}, ','), {1234567, 1000});
  expect_values(with_cells({"2,100", "0,125"}, ','), {2.1, 0.125});
  expect_values(with_cells({"2,125", "2,25"}, '\t'), {2.125, 2.25});
}

TEST(LogNumbers, TheOtherColumnsSettleOneInDoubt) {
  expect_values(with_cells({"2,100"}, ',', "0.5"), {2100});
  expect_values(with_cells({"2.100"}, ';', "0,5"), {2100});
  expect_values(with_cells({"2,100"}, '\t', "0,5"), {2.1});
  expect_values(with_cells({"2.100"}, ';', "0.5"), {2.1});
}

TEST(LogNumbers, AnErrorCodeOrACutCellSettlesNothing) {
  expect_values(with_cells({"1.250", "-999", "1.375", "-999"}, ','), {1.25, -999, 1.375, -999});
  std::vector<std::string> cells(100, "2,100");
  cells.emplace_back("2,1");
  EXPECT_THAT(refusal([&] { with_cells(cells, '\t'); }), HasSubstr("is ambiguous"));
}

TEST(LogNumbers, ADoubtIsNamedAndTheOptionSettlesIt) {
  for (const char separator : {',', '\t'}) {
    EXPECT_THAT(refusal([&] {
                  with_cells({"0", "2,100"}, separator);
                }),
                AllOf(HasSubstr("f:3: \"2,100\" in \"y\" is ambiguous"),
                      HasSubstr("--decimal point to read it as 2100, or --decimal comma for 2.1")));
  }
  for (const char* cell : {"2,100", "2.100"}) {
    const Log log = with_cells({cell}, ';');
    EXPECT_THAT(log.outputs[0].values, ElementsAre(2.1));
    EXPECT_THAT(log.warnings, ElementsAre(AllOf(HasSubstr("ambiguous"), HasSubstr("--decimal"))));
  }
  expect_values(with_cells({"2,100"}, ',', "1", '.'), {2100});
  expect_values(with_cells({"2,100"}, ',', "1", ','), {2.1});
  expect_values(with_cells({"2.100"}, ';', "1", ','), {2100});
  expect_values(with_cells({"2.100"}, ','), {2.1});
}

TEST(LogNumbers, AGroupMarkThatAlsoSeparatesCellsIsRefused) {
  for (const char* text : {"u,y\n0.5,990\n0.5,1,100\n0.5,1,200\n", "u,y\n0.5,1,100\n0.5,1,050\n",
                           "u y\n0.5 990\n0.5 1 100\n"}) {
    EXPECT_THAT(refusal([&] { parsed(text); }), HasSubstr("one number with a thousands separator"))
        << text;
  }
  EXPECT_THAT(parsed("u,y\n0.5,1,100\n0.5,1,200\n").warnings,
              testing::Contains(HasSubstr("\"1,100\" may be one number")));
  EXPECT_THAT(parsed("0.5,980\n0.5,990\n0.5,1,100\n", "1", "2").warnings,
              ElementsAre(HasSubstr("line 3: has more cells than other rows")));
  EXPECT_THAT(parsed("1,2,300\n1,2,400\n1,2\n", "1", "2").warnings, IsEmpty());
  expect_values(parsed("u,y\n1,2\n1,3,note\n1,4\n"), {2, 3, 4});
}

TEST(LogNumbers, UnitsAreDroppedAndMixedOnesConverted) {
  expect_values(with_cells({"20.5 \u00B0C", "21\u00B0C"}, ','), {20.5, 21});
  expect_values(with_cells({"45%", "0", "50 %"}, ','), {45, 0, 50});
  expect_values(with_cells({"1 200 rpm", "900 rpm"}, ';'), {1200, 900});
  expect_values(with_cells({"980 mV", "990 mV"}, ','), {980, 990});
  EXPECT_THAT(with_cells({"980 mV", "1.02 V"}, ',').outputs[0].values,
              ElementsAre(DoubleEq(0.98), 1.02));
  EXPECT_THAT(refusal([] {
                with_cells({"20 C", "20 C", "68 F"}, ',');
              }),
              HasSubstr("has \"68 F\""));
  EXPECT_THAT(refusal([] { with_cells({"1.2k", "1.1k", "950"}, ','); }), HasSubstr("has \"950\""));
  expect_values(parsed("5V,12V\n1,2\n3,4\n", "5V", "12V"), {2, 4});
}

}  // namespace
}  // namespace peddpc::tools
