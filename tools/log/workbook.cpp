#include "log/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <map>
#include <utility>

#include "io/input_error.hpp"
#include "log/cells.hpp"
#include "log/log.hpp"
#include "log/numeral.hpp"
#include "log/scan.hpp"
#include "log/xml_archive.hpp"

namespace peddpc::tools {
namespace {

constexpr int kSheetRows = 1'048'576;
constexpr int kSheetColumns = 16'384;
constexpr std::size_t kMostSheets = 1000;

/// −1 if it is not a count.
int xml_count(std::string_view text) {
  int value = -1;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return std::max(value, -1);
}

/// The column of "AB12", counted from 1, or 0.
int column_of_reference(std::string_view reference) {
  int column = 0;
  for (const char c : reference.substr(0, 4)) {
    if (c < 'A' || c > 'Z') break;
    column = 26 * column + (c - 'A' + 1);
  }
  return column;
}

/// Whether a format such as "yyyy-mm-dd" or "[h]:mm:ss" shows a time. One like `0.0 "s"` does not.
bool format_shows_time(std::string_view code) {
  while (!code.empty()) {
    const char c = code.front();
    code.remove_prefix(1);
    if (is_among(c, "ydhsYDHS")) return true;
    if (c == '"') take_until(code, "\"");
    if (c == '[' && lower_case(take_until(code, "]")).find_first_not_of("hms") == kNowhere)
      return true;
    if (is_among(c, "\"\\_*") && !code.empty()) code.remove_prefix(1);
  }
  return false;
}

/// The numbers of the built-in formats that show a time: those of all languages, of East Asia, and
/// of Thailand.
bool is_time_format(int id) {
  return (id >= 14 && id <= 22) || (id >= 45 && id <= 47) || (id >= 27 && id <= 36) ||
         (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
}

/// A spreadsheet's time is in days since 30 December 1899, or since 1 January 1904. A small one is
/// a duration or a time of day, and the second starts again at midnight.
std::string stamp_of_days(double days, bool from_1904) {
  namespace chrono = std::chrono;
  constexpr long long kDay = 86'400'000;
  const long long milliseconds = std::llround(days * kDay);
  const long long time = milliseconds % kDay;
  std::string clock = fmt::format("{:02}:{:02}:{:02}.{:03}", time / 3'600'000, time / 60'000 % 60,
                                  time / 1000 % 60, time % 1000);
  if (milliseconds < kDay) return clock;
  const long long days_to_1970 = from_1904 ? 24'107 : 25'569;
  const long long epoch = days < 10'000 ? 0 : days_to_1970;
  const chrono::year_month_day date{chrono::sys_days(chrono::days(milliseconds / kDay - epoch))};
  return fmt::format("{}-{:02}-{:02}T{}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), clock);
}

std::string on_one_line(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == '\t' || c == '\r' || c == '\n'; }, ' ');
  return text;
}

/// Collects the text of a string, which may be in several runs, without its phonetic guide.
struct RichText {
  std::string text;
  bool phonetic = false;

  void open(std::string_view name) { phonetic = phonetic || name == "rPh"; }
  void close(std::string_view name, std::string_view content) {
    if (name == "rPh") phonetic = false;
    if (name == "t" && !phonetic) text += on_one_line(std::string(content));
  }
};

class XlsxWorkbook : public Workbook {
 public:
  XlsxWorkbook(std::string_view bytes, const std::string& path)
      : path_(path), archive_(bytes, path, kMaxLogBytes) {
    read_sheet_list();
    read_strings();
    read_styles();
  }

  [[nodiscard]] std::vector<std::string> sheet_names() const override {
    std::vector<std::string> names;
    names.reserve(sheets_.size());
    for (const Sheet& sheet : sheets_) names.push_back(sheet.name);
    return names;
  }

  std::string sheet_text(int sheet) override {
    std::string text;
    int row = 0;
    int column = 0;
    std::string type;
    int style = -1;
    RichText cell;
    // Rows and cells may be left out, and those that are there may leave out their place.
    const auto advance = [&](int& place, int stated, int most, char gap) {
      const int next = stated > 0 ? stated : place + 1;
      if (next <= place || next > most) archive_.refuse_as_damaged();
      append(text, std::string(next - std::max(place, 1), gap));
      place = next;
    };
    const auto open = [&](const XmlTag& tag) {
      cell.open(tag.name);
      if (tag.name == "row") {
        advance(row, xml_count(tag.attribute("r")), kSheetRows, '\n');
        column = 0;
      } else if (tag.name == "c") {
        advance(column, column_of_reference(tag.attribute("r")), kSheetColumns, '\t');
        type = tag.attribute("t");
        style = xml_count(tag.attribute("s"));
        cell = {};
      }
    };
    const auto close = [&](std::string_view name, std::string_view content) {
      cell.close(name, content);
      if (name == "v") append(text, on_one_line(value_text(content, type, style)));
      if (name == "is") append(text, std::exchange(cell.text, ""));
    };
    if (!archive_.read(sheets_[sheet].file, {open, close})) archive_.refuse_as_damaged();
    return text;
  }

 private:
  struct Sheet {
    std::string name;
    std::string file;
  };

  void read_sheet_list() {
    std::map<std::string, std::string, std::less<>> files;
    const auto note_file = [&](const XmlTag& tag) {
      std::string_view target = tag.attribute("Target");
      const std::string file =
          take(target, "/") ? std::string(target) : "xl/" + std::string(target);
      const std::string_view type = tag.attribute("Type");
      if (type.ends_with("/worksheet") && files.size() < kMostSheets)
        files.emplace(tag.attribute("Id"), file);
      if (type.ends_with("/sharedStrings")) strings_file_ = file;
      if (type.ends_with("/styles")) styles_file_ = file;
    };
    std::vector<Sheet> hidden;
    const auto note_sheet = [&](const XmlTag& tag) {
      if (tag.name == "workbookPr" && is_one_of(tag.attribute("date1904"), "1 true"))
        from_1904_ = true;
      const auto file = files.find(tag.attribute("id"));
      if (tag.name != "sheet" || file == files.end()) return;
      (tag.attribute("state").ends_with("idden") ? hidden : sheets_)
          .push_back({std::string(tag.attribute("name")), file->second});
      files.erase(file);
    };
    if (!archive_.read("xl/_rels/workbook.xml.rels", {note_file}) ||
        !archive_.read("xl/workbook.xml", {note_sheet})) {
      throw InputError(path_,
                       "is a zip archive but not an .xlsx workbook; unpack it, or save it "
                       "as .xlsx or CSV");
    }
    sheets_.insert(sheets_.end(), hidden.begin(), hidden.end());
  }

  void read_strings() {
    RichText string;
    const auto close = [&](std::string_view name, std::string_view content) {
      string.close(name, content);
      if (name != "si") return;
      strings_ += std::exchange(string.text, "");
      string_starts_.push_back(strings_.size());
    };
    archive_.read(strings_file_, {[&](const XmlTag& tag) { string.open(tag.name); }, close});
  }

  void read_styles() {
    std::map<int, bool> own_formats;
    bool for_cells = false;
    const auto open = [&](const XmlTag& tag) {
      const int id = xml_count(tag.attribute("numFmtId"));
      if (tag.name == "numFmt")
        own_formats.emplace(id, format_shows_time(tag.attribute("formatCode")));
      if (tag.name == "cellXfs" || tag.name == "cellStyleXfs") for_cells = tag.name == "cellXfs";
      if (tag.name != "xf" || !for_cells) return;
      const auto own = own_formats.find(id);
      time_styles_.push_back(own == own_formats.end() ? is_time_format(id) : own->second);
    };
    archive_.read(styles_file_, {open});
  }

  [[nodiscard]] std::string value_text(std::string_view value, const std::string& type,
                                       int style) const {
    if (type == "s") {
      const int index = xml_count(value);
      if (index < 0 || index >= count(string_starts_) - 1) archive_.refuse_as_damaged();
      return strings_.substr(string_starts_[index],
                             string_starts_[index + 1] - string_starts_[index]);
    }
    const auto numeral = type.empty() || type == "n" ? parse_numeral(value) : std::nullopt;
    if (!numeral) return std::string(value);
    const double days = numeral->by_point.value_or(-1);
    if (style >= 0 && style < count(time_styles_) && time_styles_[style] && days >= 0 &&
        days < 1e6) {
      return stamp_of_days(days, from_1904_);
    }
    // A stored 2.125 is beyond doubt, and a fourth decimal says so.
    return std::string(value) + (numeral->doubt == '.' ? "0" : "");
  }

  /// Gaps and shared strings make a sheet's text longer than its XML.
  void append(std::string& text, std::string_view more) {
    text_bytes_ += more.size();
    if (text_bytes_ > kMaxLogBytes) {
      throw InputError(path_, fmt::format("is over the limit of {} MB as text; keep only the rows "
                                          "and columns that are needed",
                                          kMaxLogBytes / kMegabyte));
    }
    text += more;
  }

  std::string path_;
  XmlArchive archive_;
  std::vector<Sheet> sheets_;
  std::string strings_file_;
  std::string styles_file_;
  std::string strings_;  ///< The shared strings, end to end.
  std::vector<std::size_t> string_starts_ = {0};
  std::vector<bool> time_styles_;
  bool from_1904_ = false;
  std::size_t text_bytes_ = 0;
};

}  // namespace

std::unique_ptr<Workbook> open_workbook(std::string_view bytes, const std::string& path) {
  return std::make_unique<XlsxWorkbook>(bytes, path);
}

}  // namespace peddpc::tools
