// The built-in headers against the compiler's own.
#include <gmock/gmock.h>

#include <regex>

#include "support/c_programs.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

// Constant expressions that between them fix the header's macros and types.
std::vector<std::string> probes_of(const std::string& header) {
  const std::regex macro(R"(#define ([A-Z][A-Za-z0-9_]*) (.*))");
  const std::regex alias(R"(\b(u?int\w*_t|[a-z]+_t)\b(?=[,;]))");
  std::istringstream lines(read_file(CTLFO_SOURCE_DIR "/src/ctlfo/c/headers/" + header).content);
  std::vector<std::string> probes;
  for (std::string line; std::getline(lines, line);) {
    if (std::smatch found; std::regex_match(line, found, macro)) {
      const std::string name = found[1];
      probes.push_back("sizeof(" + name + ")");
      const bool is_integer = line.find_first_of(".\"") == std::string::npos && line.find("1e1") == std::string::npos &&
                              !name.starts_with("PRI");
      if (is_integer) probes.insert(probes.end(), {name, name + " * 0 - 1 < 0"});
    }
    const bool declares_type = line.starts_with("typedef") || line.starts_with("}");
    for (std::sregex_iterator type(line.begin(), line.end(), alias); declares_type && type != std::sregex_iterator();
         ++type) {
      probes.push_back("sizeof(" + type->str() + ")");
      if (line.starts_with("typedef") && line.find("float") == std::string::npos &&
          line.find("double") == std::string::npos) {
        probes.push_back("(" + type->str() + ")-1 < 0");
      }
    }
  }
  return probes;
}

TEST(Headers, HaveTheCompilersConstantsAndTypes) {
  const Scratch scratch;
  std::string includes = "#include <stdio.h>\n";
  std::vector<std::string> probes{"sizeof(struct tm)", "sizeof(struct timespec)"};
  for (const char* header : {"errno.h", "inttypes.h", "limits.h", "math.h", "stddef.h", "stdint.h", "stdio.h",
                             "stdlib.h", "sys/types.h", "time.h", "unistd.h"}) {
    includes += text("#include <", header, ">\n");
    for (const std::string& probe : probes_of(header)) probes.push_back(probe);
  }
  ASSERT_GT(probes.size(), 900U);
  std::string printer = includes + "int main(void) {\n";
  for (const std::string& probe : probes) {
    printer += text(R"(printf("_Static_assert((unsigned long long)(%s) == %lluULL, \"%s\");\n", ")", probe,
                    "\", (unsigned long long)(", probe, "), \"", probe, "\");\n");
  }
  for (const DataModel model : scratch.data_models()) {
    const std::string claims = scratch.output_of(printer + "}", model).value();
    EXPECT_EQ(refusal([&] { c_claim(includes + claims, "", model); }), "no error");
  }
}

TEST(Headers, GiveTheSameAnswerAsTheCompilersOwn) {
  const std::vector<std::pair<const char*, const char*>> programs{
      {"assert.h", "int x = 2; static_assert(sizeof x == 4, \"\"); int good = x == 2;"},
      {"ctype.h",
       "int c = __VERIFIER_nondet_uchar(); int good = !(isdigit(c) && isalpha(c)) && !islower(toupper(c)) && "
       "isspace('\\n');"},
      {"errno.h", "int good = errno == 0; errno = ERANGE; good = good && errno == 34;"},
      {"inttypes.h", "uint16_t u = UINT16_MAX; u++; int good = u == 0 && imaxabs(-3) == 3;"},
      {"limits.h", "unsigned long u = ULONG_MAX; int good = u + 1 == 0 && LLONG_MIN < INT_MIN;"},
      {"math.h", "int good = FP_NORMAL == 4;"},
      {"stdbool.h", "bool b = 4; int good = b == true;"},
      {"stddef.h", "struct s { char c; int i; }; size_t n = offsetof(struct s, i); int good = n == 4;"},
      {"stdint.h", "int8_t i = INT8_MAX; i++; int good = i == INT8_MIN;"},
      {"stdio.h",
       "int c = getchar(); fprintf(stderr, \"%d\", c); int n = 1; int good = c >= EOF && (scanf(\"%d\", &n) == 1 || n "
       "== 1);"},
      {"stdlib.h", "int r = rand() % 3; if (r == 2) exit(EXIT_FAILURE); int good = abs(-r) < 2;"},
      {"string.h", "size_t n = sizeof \"abc\"; int good = n == 4;"},
      {"time.h", "time_t now = time(NULL); int good = now >= 0 && CLOCKS_PER_SEC == 1000000;"},
      {"unistd.h", "sleep(1); ssize_t n = -1; int good = n < 0 && STDERR_FILENO == 2;"}};
  const Scratch scratch;
  for (const DataModel model : scratch.data_models()) {
    for (const auto& [header, body] : programs) {
      for (const bool is_right : {true, false}) {
        const std::string program = text("#include <assert.h>\n#include <", header, ">\nint main(void) { ", body,
                                         " assert(", is_right ? "" : "!", "good); }");
        const Answer expected = is_right ? Answer::holds : Answer::fails;
        EXPECT_EQ(c_assertions(program, model).answer, expected) << program;
        EXPECT_EQ(c_assertions(scratch.preprocessed(program, model), model).answer, expected) << program;
      }
    }
  }
}

TEST(Headers, AssertLooksAtNdebugEachTimeItIsIncluded) {
  EXPECT_EQ(c_claim("#define NDEBUG\n#include <assert.h>", "assert(0);"), Answer::holds);
  EXPECT_EQ(c_claim("#define NDEBUG\n#include <assert.h>\n#undef NDEBUG\n#include <assert.h>", "assert(0);"),
            Answer::fails);
}

TEST(Headers, AProgramMayDeclareTheirNamesItself) {
  EXPECT_EQ(c_claim("#include <stdbool.h>\n#include <stdlib.h>\ntypedef enum { false, true } bool; int div = 2; int "
                    "abs(int x) { return 7; }",
                    "bool b = 3; assert(b == 3 && div == 2 && abs(1) == 7 && INT_MAX > 32767);"),
            Answer::holds);
}

}  // namespace
}  // namespace ctlfo::testing
