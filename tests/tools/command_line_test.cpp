#include "commands/commands.hpp"
#include "support.hpp"

namespace peddpc::tools {
namespace {

using testing::HasSubstr;

TEST(CommandLine, EveryCommandHasHelpWithAnExample) {
  for (const Command& command : all_commands()) {
    EXPECT_THAT(run_program({"--help"}).out, HasSubstr(command.name));
    const Printed help = run_program({command.name, "--help"});
    EXPECT_EQ(help.status, 0);
    EXPECT_THAT(help.out, HasSubstr("--json"));
    EXPECT_THAT(help.out, HasSubstr("Example:\n  peddpc " + command.name));
  }
}

TEST(CommandLine, BadUsageExitsWithTwoAndARemedy) {
  using Case = std::pair<std::vector<std::string>, const char*>;
  for (const auto& [words, message] : std::initializer_list<Case>{
           {{}, "see peddpc --help"},
           {{"simulte"}, "did you mean \"simulate\"?"},
           {{"simulate"}, "SCENARIO is required"},
           {{"simulate", "s.toml", "--cvs", "out"}, "did you mean \"--csv\"?"},
           {{"simulate", "s.toml", "--csv"}, "see peddpc simulate --help"},
           {{"simulate", "s.toml", "--csv", "a", "--csv", "b"}, "--csv"},
           {{"qp", "a.qp", "b.qp"}, "b.qp: one argument too many"},
           {{"qp", "absent.qp"}, "absent.qp: cannot be read"},
       }) {
    const Printed printed = run_program(words);
    EXPECT_EQ(printed.status, 2) << message;
    EXPECT_EQ(printed.out, "");
    EXPECT_THAT(printed.err, HasSubstr(message));
  }
}

TEST(CommandLine, AnErrorIsJsonTooEvenIfThePathIsNotUtf8) {
  EXPECT_THAT(run_program({"qp", "--json"}).json("/error"), HasSubstr("FILE is required"));
  EXPECT_THAT(run_program({"qp", "\xFF", "--json"}).json("/error"), HasSubstr("cannot be read"));
}

}  // namespace
}  // namespace peddpc::tools
