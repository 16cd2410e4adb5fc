#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "support/jobs.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::HasSubstr;

Answer c_answer(const std::string& program, const std::string& property) {
  return verified({{"a.c", program}, property}).answer;
}

TEST(C, ALocalOfMainKeepsItsInitialValueUnlessItIsDeclaredAgain) {
  const char* const constant = "forall k. x = k -> AG(x = k)";
  EXPECT_EQ(c_answer("int main() { int r = 0; int x; if (x > 0) r = 1; }", "EF r = 1"), Answer::fails);
  EXPECT_EQ(c_answer("int main() { int r = 0; { int x; r = x; } }", constant), Answer::holds);
  EXPECT_EQ(c_answer("int main() { int r = 0; again: r = 1; int x; r = x; goto again; }", constant), Answer::fails);
  EXPECT_EQ(c_answer("int main() { int r = 0; while (r == 0) { int x; r = x; } }", constant), Answer::fails);
  EXPECT_EQ(c_answer("int r; void f() { int x; r = x; } int main() { r = 1; f(); }", constant), Answer::fails);
}

TEST(C, StepsAreAssignmentsDecisionsAndGotos) {
  EXPECT_EQ(c_answer("int x; int f(int a) { return a + 1; } int main() { int y; if (1) goto on; on: x = f(4); }",
                     "AX AX(at(on) && AX(a = 4 && AX(x = 0 && AX(x = 5 && terminated))))"),
            Answer::holds);
  EXPECT_EQ(c_answer("int x; int main() { if (x) { never: ; } x = 1; }", "AG !at(never)"), Answer::holds);
}

TEST(C, AssumptionsRemoveWholePaths) {
  const std::string program = "int x; int main() { x = ?; while (x > 100) {} assume(x > 0); }";
  EXPECT_EQ(c_answer(program, "AX(x > 0) && !EF(x < 0) && EG(!terminated)"), Answer::holds);
  EXPECT_THAT(verified({{"a.c", "int main() { assume(0); }"}, "false"}).warnings,
              ::testing::Contains(HasSubstr("no initial state")));
}

TEST(C, UnsignedArithmeticWraps) {
  EXPECT_EQ(c_answer("int main() { for (unsigned i = 3; i >= 0; i--) {} }", "AF terminated"), Answer::fails);
  EXPECT_EQ(c_answer("int main() { unsigned char c = 250; c += 10; unsigned u = -1; int i = u; _Bool b = 7; }",
                     "AF(terminated && c = 4 && u = 4294967295 && i = -1 && b = 1)"),
            Answer::holds);
}

TEST(C, ThePreprocessorRuns) {
  const Text program{"a.c",
                     "#include <limits.h>\n#define JOIN(a, b) a ## b\n#define SQUARE(v) v * v\n#define x x\n#if "
                     "defined(BIG) && BIG > 2\nint x = SQUARE(1 + 2);\n"
                     "#elif 0\n'\n#else\nint x = INT_MAX;\n#endif\nint main() { JOIN(re, turn) \\\n0; }"};
  EXPECT_EQ(verified({.program = program, .property = "x = 5", .macros = {"BIG=3"}}).answer, Answer::holds);
  EXPECT_EQ(verified({program, "x = 2147483647"}).answer, Answer::holds);
}

TEST(C, AssertionsNeedNoProperty) {
  const auto answer = [](const std::string& body) {
    return verified({.program = {"a.c", "void reach_error() {}\nint main() { int n = rand(); " + body + " }"},
                     .assertions = true})
        .answer;
  };
  EXPECT_EQ(answer("assert(n >= 0); if (n % 10 > 9) reach_error();"), Answer::holds);
  EXPECT_EQ(answer("if (n == 12) reach_error();"), Answer::fails);
  EXPECT_EQ(answer("if (n > 0) assert(rand() % n < n);"), Answer::holds);
}

TEST(C, TheValueOfAnAssignmentIsNeverThatOfALaterOne) {
  const std::string callees = "int g, y; int reset() { g = 5; return 0; } int read() { return g; }";
  EXPECT_EQ(c_answer(callees + "int main() { y = (g = 1) + read(); }", "AF(y = 2)"), Answer::holds);
  EXPECT_THAT(refusal([&] { c_answer(callees + "int main() { y = (g = 1) + reset(); }", "AF(y = 5)"); }),
              HasSubstr("a call that assigns 'g' beside an assignment to it"));
}

TEST(C, RefusalsNameTheConstructAndItsLine) {
  for (const auto& [body, message] :
       std::vector<std::pair<std::string, std::string>>{{"int *p;", "pointers are not"},
                                                        {"int a[3];", "arrays are not"},
                                                        {"double d;", "floating-point"},
                                                        {"struct s v;", "structures"},
                                                        {"main();", "recursion"},
                                                        {"int count; cont = 1;", "did you mean 'count'"},
                                                        {"int x = ;", "expected an expression"},
                                                        {"const int c = 1; c++;", "is const"},
                                                        {"goto out;", "no label 'out'"},
                                                        {"break;", "not inside a loop"},
                                                        {"f(1);", "'f' is not declared"},
                                                        {"switch (1) { case 1: case 1: ; }", "already has this case"},
                                                        {"int x = 09;", "not a number"}}) {
    EXPECT_THAT(refusal([&, &line = body] { c_answer("int main() {\n" + line + "\n}", "true"); }),
                ::testing::AllOf(HasSubstr("a.c:2:"), HasSubstr(message), HasSubstr("^")));
  }
  EXPECT_THAT(refusal([] { c_answer("int main() { { int t; } { int t; } }", "t = 0"); }), HasSubstr("ambiguous"));
}

// Each statement has at most one effect between sequence points, and values stay far from overflow.
class CWriter {
 public:
  explicit CWriter(Tape& tape) : tape_(tape) {}

  std::string program() {
    const std::string function = "static long twist(long a, long b) { if (" + expression(1) +
                                 ") return b - a; a += 2; return " + expression(1) + "; }\n";
    return "long x = 1, y = -4; unsigned char c = 200; unsigned u = 3;\n" + function +
           "static void run(void) { long a = 5, b = 0; " + block(2) +
           " x = x + 3 * y + 5 * c + 7 * (long)u + 11 * a + 13 * b; }\n";
  }

 private:
  std::string expression(int depth) {
    if (depth == 0 || tape_.below(5) == 0) {
      return tape_.pick({"x", "a", "y", "b", "c", "2", "0", "-3", "0x11", "017", "'a'"});
    }
    const std::string left = expression(depth - 1);
    switch (tape_.below(6)) {
      case 0: return "(" + left + tape_.pick({" * 3", " / 2", " / -3", " % 4", " >> 1", " & 6", " | 9", " ^ 5"}) + ")";
      case 1: return tape_.pick({"!", "-", "~", "(_Bool)", "(short)"}) + "(" + left + ")";
      case 2: return "(" + left + " ? " + expression(0) + " : " + expression(depth - 1) + ")";
      default:
        return left + tape_.pick({" + ", " - ", " < ", " >= ", " == ", " != ", " && ", " || "}) + expression(depth - 1);
    }
  }

  std::string statement(int depth) {
    const std::string target = tape_.pick({"x", "y", "a", "b", "c", "u"});
    const std::string condition = "(" + expression(2) + ")";
    switch (tape_.below(depth == 0 ? 4 : 9)) {
      case 0: return target + tape_.pick({" = ", " += ", " -= "}) + condition + " % 1000;";
      case 1: return condition + tape_.pick({" && ", " || ", " ? b-- : ", ", "}) + target + "++;";
      case 2: return target + " = twist(" + condition + ", " + expression(0) + ") % 100;";
      case 3: return "b = " + tape_.pick({"--y", "y--", "(y /= 2)", "(y++, y)"}) + ";";
      case 4: return "if " + condition + block(depth - 1) + " else " + block(depth - 1);
      case 5:
        return "for (int i = 0; i < 3; i++) { if " + condition + tape_.pick({" continue; ", " break; "}) +
               block(depth - 1) + "}";
      case 6: return "{ int n = 2; do { long a = n; " + block(depth - 1) + "} while (--n); }";
      case 7:
        return "switch (" + condition + " % 3) { case 0: " + statement(0) + " default: " + statement(0) +
               " break; case 1: " + block(depth - 1) + "}";
      default: {
        const std::string label = text("skip", ++labels_);
        return "if " + condition + " goto " + label + "; " + statement(0) + label + ": ;";
      }
    }
  }

  std::string block(int depth) {
    std::string body = "{";
    for (int count = 1 + tape_.below(2); count > 0; --count) body += " " + statement(depth);
    return body + " }";
  }

  Tape& tape_;
  int labels_ = 0;
};

TEST(Differential, CProgramsComputeWhatTheCompiledOnesDo) {
  const std::string base = (std::filesystem::temp_directory_path() / text("ctlfo-c-test-", getpid())).string();
  for_all(40, [&](Tape& tape) {
    const std::string program = CWriter(tape).program();
    std::ofstream(base + ".c") << "#include <stdio.h>\n" << program << "int main(void) { run(); printf(\"%ld\", x); }";
    require(std::system(text(CTLFO_C_COMPILER " -w -fsigned-char '", base, ".c' -o '", base, "' && '", base, "' > '",
                             base, ".out'")
                            .c_str()) == 0,
            "cannot run\n", program);
    long value = 0;
    std::ifstream(base + ".out") >> value;
    for (const long claimed : {value, value + 1}) {
      const Result result =
          verified({{"a.c", program + "int main(void) { run(); }"}, text("AF(terminated && x = ", claimed, ")")});
      require(result.answer == (claimed == value ? Answer::holds : Answer::fails), to_string(result.answer),
              " for x = ", claimed, " ", result.reason, "\n", program);
    }
  });
  for (const char* suffix : {"", ".c", ".out"}) std::filesystem::remove(base + suffix);
}

}  // namespace
}  // namespace ctlfo::testing
