#include <gmock/gmock.h>

#include "support/c_programs.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::HasSubstr;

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
  for (const auto& [body, message] : std::vector<std::pair<std::string, std::string>>{
           {"double d = 1; int i = d;", "floating-point"},
           {"main();", "a call of 'main'"},
           {"int pthread_self(void); int n = pthread_self();", "library function 'pthread_self'"},
           {"int x; long n = (long)&x; *(int *)n = 1;", "made from an address in an integer"},
           {"int *s = L\"a\"; int c = *s;", "wide strings"},
           {"struct { int m; } v; if (v) {}", "is no number"},
           {"void fill(int *); int x; fill(&x);", "could write through"},
           {"int x; printf(\"%n\", &x);", "'%n'"},
           {"void done(int *); int x __attribute__((cleanup(done)));", "attribute 'cleanup'"},
           {"void early(void) __attribute__((constructor));", "attribute 'constructor'"},
           {"int f(int) __attribute__((const)); int x = f(1);", "attribute 'const'"},
           {"asm(\"nop\");", "inline assembly"},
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

TEST(C, WhatCannotMatterIsNotRefused) {
  EXPECT_EQ(
      c_claim("void note(const char *text, double level) {} float unused(float f) { return f * f; }",
              "int *p; char name[] = \"a\"; double d = 0.5; note(name, d * 2); if (0) *p = 1; assert(1 && \"text\");"),
      Answer::holds);
}

TEST(C, ArbitraryValuesHaveTheRangeOfTheirTypeInADataModel) {
  for (const char* body :
       {"int x; assert(x <= 2147483647);", "assert(__VERIFIER_nondet_int() <= 2147483647);",
        "assert(rand() <= 2147483647);", "for (int i = 0; i < 2; i++) { long x; assert(x >= -2147483648); }"}) {
    EXPECT_EQ(c_claim("", body, DataModel::ilp32), Answer::holds) << body;
    EXPECT_EQ(c_claim("", body), Answer::fails) << body;
  }
  EXPECT_EQ(c_claim("", "int x = 2147483647; assert(x + 1 > x);", DataModel::lp64), Answer::holds);
}

TEST(C, ADeclarationWithExternIsOfTheGlobal) {
  EXPECT_EQ(c_claim("void set(void) { int n = 0; { extern int n; n = 1; } } int n;", "set(); assert(n == 1);"),
            Answer::holds);
  EXPECT_EQ(c_claim("extern int n;", "assert(n == 0);"), Answer::fails);
}

TEST(C, TheCountOfArgumentsIsNotNegative) {
  EXPECT_EQ(c_answer("int main(int count, char **words) { return 0; }", "count >= 0"), Answer::holds);
  EXPECT_EQ(c_answer("int main(int count, char **words) { return 0; }", "count > 0"), Answer::fails);
}

TEST(C, AFunctionWithoutABodyReturnsAnyValueOfItsType) {
  const Result result =
      c_assertions("unsigned char sense(void); int g; int main() { int x = sense(); assert(x < 256 && g == 0); }");
  EXPECT_EQ(result.answer, Answer::holds);
  EXPECT_THAT(result.warnings, ::testing::Contains(HasSubstr("'sense' has no body")));
  EXPECT_EQ(c_claim("unsigned char sense(void);", "assert(sense() == sense());"), Answer::fails);
  EXPECT_EQ(c_claim("_Noreturn void die(void);", "die(); assert(0);"), Answer::holds);
  EXPECT_EQ(c_claim("int __VERIFIER_nondet_bool(void);", "assert(__VERIFIER_nondet_bool() < 2);"), Answer::holds);
}

TEST(C, TheProgramsOwnAssertFailsWhateverItsBody) {
  const std::string silent = "void __VERIFIER_assert(int c) { while (!c) {} }";
  EXPECT_EQ(c_claim(silent, "__VERIFIER_assert(0);"), Answer::fails);
  EXPECT_EQ(c_claim(silent, "__VERIFIER_assert(2);"), Answer::holds);
  EXPECT_EQ(c_answer(silent + "int main() { __VERIFIER_assert(0); }", "AF terminated"), Answer::fails);
}

TEST(C, AssertionsInCommentsAreAcsl) {
  EXPECT_EQ(c_claim("", "unsigned u = 0; //@ assert -1 <= u - 1 < 0;\n/*@ assert named: u > 0 ==> \\false;\n @*/"),
            Answer::holds);
  EXPECT_EQ(c_claim("", "int x = 3; //@ assert 0 < x < 2;"), Answer::fails);
  EXPECT_EQ(c_claim("", "int x = 0; if (x) //@ assert x;\n x = 5; assert(x == 0);"), Answer::holds);
  EXPECT_THAT(refusal([] { c_claim("", "//@ assert \\forall integer i; i == i;"); }),
              HasSubstr("not supported in an annotation"));
  EXPECT_EQ(c_answer("int main() { //@ assert \\anything;\n }", "terminated"), Answer::holds);
}

TEST(C, AProgramWithoutAssertionsGetsAWarning) {
  EXPECT_THAT(c_assertions("int main() {}").warnings, ::testing::Contains(HasSubstr("no assertion")));
}

TEST(C, StatementExpressionsKeepTheirValues) {
  EXPECT_EQ(c_claim("", "int x; int sum = ({ x = 1; x; }) + ({ x = 2; x; }); assert(sum == 3 && (sum-- ?: 9) == 3);"),
            Answer::holds);
}

}  // namespace
}  // namespace ctlfo::testing
