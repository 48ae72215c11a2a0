#include "log/stamps.hpp"

#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

Vector seconds_of(const std::vector<const char*>& texts) {
  std::vector<Line> cells;
  cells.reserve(texts.size());
  for (const char* text : texts) cells.push_back({text, 1});
  return stamp_seconds(cells);
}

/// By `date -u -d "2024-01-31 15:04:05" +%s`.
constexpr double kAfternoon = 1706713445;

TEST(Stamps, EveryFormGivesOneTime) {
  for (const char* text :
       {"2024-01-31T15:04:05Z", "2024-01-31 16:04:05+01:00", "2024-01-31 16:04:05 +0100",
        "2024/1/31 15:04:05", "2024.01.31 15:04:05", "31.01.2024 15:04:05", "31/01/2024 15:04:05",
        "1/31/2024 3:04:05 PM", "1/31/2024, 3:04:05 pm", "31-Jan-2024 15:04:05",
        "January 31, 2024 15:04:05", "2024年1月31日 15:04:05", "2024/1/31 下午 03:04:05",
        "2024/01/31 午後3:04:05", "2024. 1. 31. 오후 3:04:05", "2024년 1월 31일 15:04:05"}) {
    EXPECT_THAT(seconds_of({text}), ElementsAre(kAfternoon)) << text;
  }
}

TEST(Stamps, TheColumnSettlesTheOrderOfDayAndMonth) {
  const auto hours = [](const std::vector<const char*>& texts) {
    const Vector seconds = seconds_of(texts);
    return (seconds.back() - seconds.front()) / 3600;
  };
  EXPECT_EQ(hours({"01/02/2024 08:00", "02/02/2024 22:00"}), 38);
  EXPECT_EQ(hours({"02/01/2024 08:00", "02/02/2024 22:00"}), 38);
  EXPECT_EQ(hours({"01/02/2024 08:00", "01/03/2024 08:00", "13/03/2024 08:00"}), 41 * 24);
}

TEST(Stamps, AClockWithoutADateGoesRound) {
  EXPECT_THAT(seconds_of({"23:59:59", "00:00:01"}), ElementsAre(86399, 86401));
  EXPECT_THAT(seconds_of({"59:59.5", "00:00.5"}),
              ElementsAre(DoubleNear(3599.5, 1e-9), DoubleNear(3600.5, 1e-9)));
}

TEST(Stamps, OtherTextIsNone) {
  for (const char* text : {"1.2.3", "192.168.1.20", "2024.1.5", "2024-13-01", "May", "12:", ""})
    EXPECT_FALSE(parse_stamp(text)) << text;
}

}  // namespace
}  // namespace peddpc::tools
