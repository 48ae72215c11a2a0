#include <cmath>

#include "io/arrays.hpp"
#include "log_support.hpp"
#include "report/axis.hpp"
#include "report/page.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using Report = InScratchFolder;

std::vector<std::string> axis_labels(Scale scale, const Vector& values) {
  Axis axis(scale);
  for (const double value : values) axis.include(value);
  axis.pad(0.01);
  std::vector<std::string> labels;
  for (const Axis::Mark& mark : axis.marks(5)) labels.push_back(mark.label);
  return labels;
}

TEST(Envelope, KeepsOneSpikeInAMillionTicksAndShowsAGap) {
  Envelope envelope(0, 1'000'000);
  for (int k = 0; k < 1'000'000; ++k) envelope.add(k, k < 1000 ? NAN : 1);
  envelope.add(654'321, -1000);
  const std::vector<Point>& points = envelope.points();
  ASSERT_EQ(points.size(), 1000U);
  EXPECT_TRUE(std::isnan(points[0].max));
  EXPECT_THAT((Vector{points[654].x, points[654].min, points[654].mean, points[654].max}),
              ElementsAre(654'499.5, -1000, 0, 1));
}

TEST(Axis, MarksRoundNumbersOverAnyRange) {
  EXPECT_THAT(axis_labels(Scale::linear, {-0.1, NAN, 0.33, INFINITY}),
              ElementsAre("-0.1", "0", "0.1", "0.2", "0.3"));
  EXPECT_THAT(axis_labels(Scale::linear, {10}), ElementsAre("9", "9.5", "10", "10.5", "11"));
  EXPECT_THAT(axis_labels(Scale::linear, {-1.7e308, 1.7e308}),
              ElementsAre("-1e300", "-5e299", "0", "5e299", "1e300"));
  EXPECT_THAT(axis_labels(Scale::logarithmic, {0, 1e-8, 20}),
              ElementsAre("1e-8", "1e-6", "1e-4", "0.01", "1"));
  EXPECT_THAT(axis_labels(Scale::logarithmic, {20, 30}), ElementsAre("10", "100"));
  EXPECT_THAT(axis_labels(Scale::linear, {}), testing::Contains("0"));
}

TEST(Page, KeepsEveryTextAsText) {
  const std::string text = "\"><script>&";
  const Chart chart{text, {{text, Style::line, 0, {{0, 1, 1, 1}}}}, Scale::linear, text};
  const std::string page = html_page(text, text, {text}, {{text, text, {chart}}});
  EXPECT_THAT(page, Not(HasSubstr("<script")));
  EXPECT_THAT(page, HasSubstr("aria-label=\"&#34;&#62;&#60;script&#62;&#38;\""));
}

TEST_F(Report, OfALongRunIsSmallAndSelfContained) {
  write_file("s.toml", std::string(kSmallScenario) + kEveryControllerEvent);
  ASSERT_EQ(
      run_program({"simulate", "s.toml", "--set", "run.steps=20000", "--report", "r.html"}).status,
      0);
  const std::string page = read_file("r.html");
  EXPECT_LT(page.size(), 400'000U);
  for (const char* part : {"20000: 30 priming", ">y1", ">u1", ">setpoint<", ">bounds<", ">manual<",
                           ">Innovation", ">Step time"}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
  for (const char* part : {"http", "src=", "href=", "url(", "nan"}) {
    EXPECT_THAT(page, Not(HasSubstr(part)));
  }
}

TEST_F(Report, OfALogShowsItsColumnNamesAsTextEvenWhenTuningIsRefused) {
  write_file("log.csv",
             replaced(second_order_log(400, random_level, 0.02), "u,y", "=1+1 */,<script>"));
  const auto page = [](std::vector<std::string> words, int status) {
    words.insert(words.end(), {"log.csv", "--inputs", "1", "--outputs", "2", "--report", "r.html"});
    EXPECT_EQ(run_program(words).status, status);
    return read_file("r.html");
  };
  const auto shows_the_log =
      testing::AllOf(HasSubstr("<figcaption>&#60;script&#62;<"), HasSubstr("<figcaption>=1+1 */<"),
                     HasSubstr(">predicted<"), Not(HasSubstr("<script")));
  EXPECT_THAT(page({"check"}, 0), shows_the_log);
  EXPECT_THAT(page({"tune", "-o", "c.toml", "--memory", "1"}, 1),
              testing::AllOf(shows_the_log, HasSubstr("no tuning fits")));
}

}  // namespace
}  // namespace peddpc::tools
