#include "ctlfo/c/preprocessor/preprocessor.hpp"

#include <gmock/gmock.h>

#include "support/c_programs.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

// The program's own tokens, with a space between them.
std::string expanded(const std::string& text) {
  core::logic::Limits limits;
  core::logic::Budget budget(limits);
  const core::logic::Source source("a.c", text);
  const core::ctl::c::Preprocessed output = core::ctl::c::preprocess(budget, source, {});
  std::string result;
  for (const core::ctl::c::Token& token : output.tokens) {
    if (!token.place.is_built_in() && !token.text.empty()) result.append(result.empty() ? "" : " ").append(token.text);
  }
  return result;
}

bool condition_holds(const std::string& condition) { return expanded("#if " + condition + "\nyes\n#endif") == "yes"; }

TEST(Preprocessor, AMacroNeverExpandsInsideItself) {
  EXPECT_EQ(expanded("#define n (n + 1)\n#define SAME(e) e\nSAME(SAME(n))"), "( n + 1 )");
  EXPECT_EQ(expanded("#define ping pong 1\n#define pong ping 2\nping pong"), "ping 2 1 pong 1 2");
  EXPECT_EQ(expanded("#define f(a) a * g\n#define g(a) f(a)\nf(2)(9)"), "2 * 9 * g");
}

TEST(Preprocessor, ArgumentsAreExpandedFirstUnlessTheyArePastedOrQuoted) {
  const std::string macros = "#define N 4\n#define QUOTE(a) #a\n#define VALUE(a) QUOTE(a)\n#define JOIN(a, b) a ## b\n";
  EXPECT_EQ(expanded(macros + "QUOTE(N) VALUE(N) JOIN(N, 1) JOIN(, N) x JOIN(,) JOIN(<, <=)"),
            "\"N\" \"4\" N1 4 x <<=");
  EXPECT_EQ(expanded(macros + "QUOTE(  a  +\"b\\n\" )"), R"("a +\"b\\n\"")");
  EXPECT_EQ(expanded("#define J(a, b) x a ## b\nJ(, y)"), "x y");
}

TEST(Preprocessor, KnowsEveryVariadicForm) {
  EXPECT_EQ(expanded("#define L(f, ...) p(f, ## __VA_ARGS__)\nL(1) L(1, 2, 3)"), "p ( 1 ) p ( 1 , 2 , 3 )");
  EXPECT_EQ(expanded("#define L(all...) p(all)\nL() L(1, (2, 3))"), "p ( ) p ( 1 , ( 2 , 3 ) )");
  EXPECT_EQ(expanded("#define L(...) 0 __VA_OPT__(+ __VA_ARGS__)\nL() L(5)"), "0 0 + 5");
}

TEST(Preprocessor, ConditionsComputeInSixtyFourBits) {
  for (const char* condition :
       {"4294967295u + 1 > 0", "-1 > 0u", "18446744073709551615u + 1 == 0", "-7 / 2 == -3 && -7 % 2 == -1",
        "(1 ? -1 : 0u) > 0", "-8 >> 1 == -4", "1 || 1 / 0", "'a' == 97", "undefined == 0",
        "defined __STDC__ && __STDC_VERSION__ >= 201112L", "__has_include(<limits.h>)"}) {
    EXPECT_TRUE(condition_holds(condition)) << condition;
    EXPECT_FALSE(condition_holds("!(" + std::string(condition) + ")")) << condition;
  }
}

TEST(Preprocessor, JoinsLinesAnywhereAndKeepsCountOfThem) {
  EXPECT_EQ(expanded("na\\\nme // comment \\\n still\n__LINE__\n#line 40\n__LINE__"), "name 4 40");
}

TEST(Preprocessor, ObeysPragmasAboutMacros) {
  EXPECT_EQ(expanded("#define A 1\n#pragma push_macro(\"A\")\n#undef A\nA _Pragma(\"pop_macro(\\\"A\\\")\") A"), "A 1");
}

TEST(Preprocessor, FindsHeadersBesideTheFileAndThenInTheDirectories) {
  const Scratch scratch;
  scratch.write("near.h", "#pragma once\nint near = 1;\n#include <far.h>");
  const std::string far = scratch.write("other/far.h", "int far = 2;");
  Task task{read_file(scratch.write("a.c", "#include \"near.h\"\n#include \"./near.h\"\nint main() {}")),
            "near + far = 3"};
  task.include_directories = {far.substr(0, far.rfind('/'))};
  EXPECT_EQ(verified(task).answer, Answer::holds);
  EXPECT_THAT(refusal([] { c_answer("#include \"absent.h\"", "true"); }), HasSubstr("cannot find the file 'absent.h'"));
  EXPECT_THAT(refusal([&] {
                verified({read_file(scratch.write("b.c", "#include \"b.c\"")), "true"});
              }),
              HasSubstr("200 deep"));
  EXPECT_THAT(verified({{"a.c", "#include <absent.h>\nint main() {}"}, "true"}).warnings,
              Contains(HasSubstr("<absent.h> is not read")));
}

TEST(Preprocessor, LineMarkersNameThePlaceOfAnError) {
  EXPECT_THAT(refusal([] { c_answer("# 70 \"motor.c\"\nint main() {\n x; }", "true"); }),
              HasSubstr("motor.c:71:2: error"));
}

TEST(Preprocessor, MalformedDirectivesAreErrors) {
  for (const auto& [text, message] :
       std::vector<std::pair<std::string, std::string>>{{"#if 1", "no '#endif'"},
                                                        {"#if 0\n#else\n#else\n#endif", "follows an '#else'"},
                                                        {"#if 1 / 0\n#endif", "division by zero"},
                                                        {"#define J(a, b) a ## b\nJ(+, /)", "does not give one token"},
                                                        {"#define F(a) a\nF(1, 2)", "takes 1 argument"},
                                                        {"#pragma redefine_extname a b", "not supported"},
                                                        {"#include_next <a.h>", "not supported"}}) {
    EXPECT_THAT(refusal([&, &program = text] { c_answer(program, "true"); }), HasSubstr(message));
  }
}

}  // namespace
}  // namespace ctlfo::testing
