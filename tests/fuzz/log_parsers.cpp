// The readers of logs, in each format.
#include <zip.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "input_file.hpp"
#include "log/listing.hpp"
#include "log/log.hpp"

namespace peddpc::fuzz {
namespace {

void expect_listing(const tools::LogSource& source) {
  for (const tools::ColumnSummary& column : tools::list_columns(source).columns) {
    expect(std::isnan(column.min) || (column.min <= column.max && std::isfinite(column.max)));
  }
}

void expect_log(const tools::LogSource& source) {
  const tools::Log read = tools::read_log(source);
  expect(read.samples() > 0 && read.samples() == tools::count(read.streak));
  for (int k = 0; k < read.samples(); ++k) {
    const bool finite = tools::all_finite(sample_of(read.inputs, k)) &&
                        tools::all_finite(sample_of(read.outputs, k));
    expect(read.streak[k] <= k + 1 && (finite || read.streak[k] == 0));
    expect(read.lines[k] > 0);
  }
  expect(read.sample_time.value_or(1) > 0 && std::isfinite(read.sample_time.value_or(1)));
}

/// `choice` picks a listing, or columns by name or by number.
void exercise(const std::string& path, std::size_t choice, const char* input, const char* output) {
  switch (choice % 4) {
    case 0: return expect_listing({path, "", ""});
    case 1: return expect_log({path, "2", "3"});
    case 2: return expect_log({path, input, output, {}, ','});
    default: return expect_log({path, input, output});
  }
}

/// A zip archive of the parts of a workbook, which "\f" separates in the input.
std::string workbook_with(Input input) {
  constexpr std::array kParts = {
      "xl/_rels/workbook.xml.rels", "xl/workbook.xml",          "xl/styles.xml",
      "xl/sharedStrings.xml",       "xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml"};
  zip_source_t* const target = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(target);
  zip_t* const archive = zip_open_from_source(target, ZIP_TRUNCATE, nullptr);
  for (const char* part : kParts) {
    const std::size_t size = std::ranges::find(input, '\f') - input.begin();
    const auto index =
        zip_file_add(archive, part, zip_source_buffer(archive, input.data(), size, 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
    input = input.subspan(std::min(size + 1, input.size()));
  }
  expect(zip_close(archive) == 0 && zip_source_open(target) == 0);
  std::vector<std::uint8_t> bytes(1U << 16U);
  bytes.resize(zip_source_read(target, bytes.data(), bytes.size()));
  zip_source_close(target);
  zip_source_free(target);
  return file_with(bytes);
}

/// Version 4 is known by its name, and HDF5 opens only a file that has one.
struct NamedFile {
  std::string path =
      std::filesystem::temp_directory_path() / ("peddpc-fuzz-" + std::to_string(getpid()) + ".mat");
  ~NamedFile() { unlink(path.c_str()); }
};

}  // namespace

void log(Input input) {
  exercise(file_with(input), input.size(), "u", "y");
}

void labels(Input input) {
  const bool marlin = std::ranges::find(input, '@') != input.end();
  exercise(file_with(input), input.size(), marlin ? "@" : "pwm", marlin ? "T" : "temp");
}

/// Long tables and Klipper's calibration. A "\f" starts a second file.
void series(Input input) {
  const std::size_t size = std::ranges::find(input, '\f') - input.begin();
  const bool klipper = !input.empty() && input.front() == 'p';
  tools::LogSource source{file_with(input.first(size)), klipper ? "pwm" : "u", klipper ? "2" : "y"};
  if (size < input.size()) source.more_paths = {file_with(input.subspan(size + 1), 1)};
  if (input.size() % 8 == 1) source.grid = 30;
  if (input.size() % 8 > 0) return expect_log(source);
  source.inputs = source.outputs = "";
  expect_listing(source);
}

/// An input that is not an archive is made into one, since few edits would get past the checksums.
void xlsx(Input input) {
  const bool whole = !input.empty() && input.front() == 'P';
  exercise(whole ? file_with(input) : workbook_with(input), input.size(), "u", "y");
}

/// A byte of the header's text makes the choice, since the length of the file is not free.
void mat(Input input) {
  static const NamedFile file;
  std::ofstream(file.path, std::ios::binary)
      .write(reinterpret_cast<const char*>(input.data()), std::ssize(input));
  exercise(file.path, input.size() > 100 ? input[100] : 0, "u", "y");
}

}  // namespace peddpc::fuzz
