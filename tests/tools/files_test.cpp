#include <filesystem>

#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;
using namespace std::string_literals;
using TextFile = InScratchFolder;
using WholeFile = InScratchFolder;

TEST_F(TextFile, EveryEncodingAndLineEndingGivesTheSameText) {
  for (const std::string& bytes : {
           "x°\n€"s, "\xEF\xBB\xBFx°\r\n€"s, "x°\r€\x1A"s,
           "x\xB0\r\r\n\x80"s,                                    // Windows-1252
           "\xFF\xFEx\0\xB0\0\r\0\n\0\xAC\x20"s,                  // UTF-16LE
           "x\0\xB0\0\n\0\xAC\x20"s,                              // the same without a mark
           "\xFE\xFF\0x\0\xB0\0\n\x20\xAC"s,                      // UTF-16BE
           "\xFF\xFE\0\0x\0\0\0\xB0\0\0\0\n\0\0\0\xAC\x20\0\0"s,  // UTF-32LE
       }) {
    EXPECT_EQ(read_text_file(write_file("t", bytes), 100), "x°\n€");
  }
}

TEST_F(TextFile, RefusesWhatIsNotReadableText) {
  const auto reading = [](const std::string& path) {
    return refusal([&] { read_text_file(path, kMegabyte); });
  };
  EXPECT_THAT(reading("absent"), HasSubstr("absent: cannot be read (No such file"));
  EXPECT_THAT(reading("."), HasSubstr("Is a directory"));
  EXPECT_THAT(reading(write_file("zip", "PK\3\4\0\0"s)), HasSubstr("not a text file"));
  EXPECT_THAT(reading(write_file("cut", "\xFF\xFEx\0y"s)), HasSubstr("damaged"));
  EXPECT_EQ(reading(write_file("full", std::string(kMegabyte, 'x'))), "accepted");
  EXPECT_THAT(reading(write_file("over", std::string(kMegabyte + 1, 'x'))), HasSubstr("of 1 MB"));
}

TEST_F(WholeFile, ChangesNothingUntilItIsCommitted) {
  OutputFile file(write_file("out", "old"));
  file.write("new");
  EXPECT_EQ(read_file("out"), "old");
  file.commit();
  EXPECT_EQ(read_file("out"), "new");
}

TEST_F(WholeFile, LeavesNothingIfAbandoned) {
  OutputFile("out").write("half");
  EXPECT_TRUE(std::filesystem::is_empty("."));
}

TEST_F(WholeFile, WritesThroughASymbolicLink) {
  std::filesystem::create_symlink(write_file("target", "old"), "link");
  OutputFile file("link");
  file.write("new");
  file.commit();
  EXPECT_EQ(read_file("target"), "new");
}

TEST_F(WholeFile, RefusesABadPathAtOnce) {
  for (const char* path : {"absent/out", "absent/", ".", ""}) {
    EXPECT_THAT(refusal([&] { const OutputFile file(path); }), HasSubstr("cannot be written"));
  }
}

}  // namespace
}  // namespace peddpc::tools
