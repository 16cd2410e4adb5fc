// Properties, T2 programs and models: what they mean, and what is said of bad ones.
#include <gmock/gmock.h>

#include "support/jobs.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::HasSubstr;

// x is 0, 1, 2, and then the program has terminated.
Text three_steps() {
  return {"steps.t2", "START: s; FROM: s; x := 0; total := 7; TO: 1; FROM: 1; assume(x < 2); x := x + 1; TO: 1;"};
}
Answer answer_on(const Text& program, const std::string& property) { return verified({program, property}).answer; }
std::string error_in(const Text& program, const std::string& property) {
  return refusal([&] { verified({program, property}); });
}

TEST(Properties, HaveTheirMeaningInEverySpelling) {
  for (const char* property :
       {"AX AX (terminated && !AX true && !EX true && AG x = 2 && EG x = 2 && AF x = 2)",
        "AX AX (A[x = 2 W false] && !E[true U false])", "[AG](x <= 2) && [EU](x < 2),(x == 2) && [AW](x < 9),(false)",
        "∀k: k ≤ 2 ∧ k ≥ 0 → EF(x = k) ∨ ¬(x ≠ x)", "x = 0 & not x = 1 and (x = 5 | x = 0) => at(1)",
        "false -> false -> false", "!(true || true -> false)", "exists x.x = 5 && exists x. x = 6",
        "forall U, W, A. A[U = U U W <= W + A - A]", "-7 / 2 = -3 && -7 % 2 = -1 && 7 / -2 = −3",
        "forall k. k < 0 -> k % 3 <= 0 && 3 * (k / 3) >= k", "(x + 1) * 2 = 2 <-> (x = 0)"}) {
    EXPECT_EQ(answer_on(three_steps(), property), Answer::holds) << property;
  }
}

TEST(Properties, NearMissesGetTheRightSpelling) {
  for (const auto& [property, advice] : std::vector<std::pair<std::string, std::string>>{
           {"ag(x >= 0)", "capitals: 'AG'"},
           {"AG k. x < k", "'forall k.'"},
           {"0 < x < 2", "a < b && b < c"},
           {"AF totl = 1", "<property>:1:4: error: the program has no variable 'totl'; did you mean 'total'?"},
           {"AU(x = 0, x = 1)", "write 'A[p U q]'"},
           {"AG x", "not a number"},
           {"x / 0 = 1", "division by zero"},
           {"x * total = 1", "product of variables"},
           {"at(2)", "no location '2'"},
           {"x = 1.5", "integers"},
           {"(x = 1", "expected ')'"},
           {std::string(2000, '(') + "true", "at most 1000 deep"}}) {
    EXPECT_THAT(error_in(three_steps(), property), HasSubstr(advice));
  }
  EXPECT_THAT(refusal([] {
                verified({three_steps(), "true", "AF x = 1"});
              }),
              HasSubstr("cannot have temporal operators"));
}

TEST(Properties, NestedEquivalencesStayLinear) {
  std::string property = "EF x = 1";
  for (int i = 0; i < 60; ++i) property = "(" + property.append(" <-> EF x = 2)");
  ctlfo::Context context;
  EXPECT_LT(generate(context, {three_steps(), property}).size(), 100'000U);
  EXPECT_EQ(answer_on(three_steps(), property), Answer::holds);
}

TEST(T2, ABlockIsOneAtomicStep) {
  const Text program{"a.t2",
                     "START: 0; CUTPOINT: 1; SHADOW(a, b);\r\nFROM: 0; a := 1; TO: 1; # comment\nFROM: 1; AT(3, "
                     "\"c:\\\") a := NONDET(); assume(a); b := a; assume(b > 4); a := 1; TO: 2;"};
  EXPECT_EQ(answer_on(program, "AG(a = 1) && AX(b > 4 && at(2))"), Answer::holds);
}

TEST(T2, DivisionByZeroIsAnyValue) {
  EXPECT_EQ(answer_on({"a.t2", "START: s; FROM: s; y := 0; TO: a; FROM: a; x := 1 / y; z := 1 % 0; TO: b;"},
                      "forall k. EX(x = k && z = k + 1)"),
            Answer::holds);
}

TEST(T2, AProductIsNeverApproximatedSilently) {
  const Text program{"a.t2", "START: s; FROM: s; x := nondet(); assume(x > 4); TO: a; FROM: a; y := x * x; TO: b;"};
  EXPECT_EQ(answer_on(program, "AX(y > 5)"), Answer::holds);
  EXPECT_EQ(answer_on(program, "EX(y < 0)"), Answer::fails);
  for (const char* property : {"AX(y != 26)", "AX(y >= 25)"}) {
    EXPECT_THAT(verified({program, property}).reason, HasSubstr("a product of variables on line 1"));
  }
}

TEST(T2, ANumberedLocationHasTwoNames) {
  EXPECT_EQ(
      verified({{"a.t2", "START: 0; FROM: loc_0; TO: 3; FROM: loc_3; TO: 3;"}, "AG(at(3) && at(loc_3) && !terminated)"})
          .answer,
      Answer::holds);
}

TEST(T2, AProductMayHaveAFactorThatItsBlockChooses) {
  const auto answer = [](const std::string& guard, const std::string& property) {
    return verified({{"a.t2", "START: s; FROM: s; assume(y % 5 == 0 && y > 0); TO: a; FROM: a; k := nondet(); assume(" +
                                  guard + "); y := y * k; TO: b;"},
                     property})
        .answer;
  };
  EXPECT_EQ(answer("k > 6", "AX(y > 0 && terminated)"), Answer::holds);
  EXPECT_EQ(answer("k > 0", "AX(y != 10)"), Answer::fails);
  // No multiple of 5 is 51, but the facts about the product allow it.
  EXPECT_EQ(answer("k > 0", "AX(y != 51)"), Answer::unknown);
  EXPECT_EQ(answer("y * k == 51", "terminated"), Answer::unknown);
}

TEST(T2, AnOperandWithFewValuesMakesAnOperationExact) {
  const Text program{"a.t2",
                     "START: s; FROM: s; i := 3; y := 3 * x; z := x / 3; TO: a; FROM: a; assume(i < 20); i := i + 1; "
                     "TO: b; FROM: b; y := i * x; z := y / i; TO: a;"};
  EXPECT_EQ(answer_on(program, "AG(at(a) && i = 17 -> y = 17 * x && z = x)"), Answer::holds);
  EXPECT_EQ(answer_on(program, "AG(y != 17 * 101)"), Answer::fails);
}

TEST(T2, ManyDisequalitiesDoNotMultiplyCases) {
  std::string guard;
  for (int i = 0; i < 30; ++i) guard += "assume(x != z" + std::to_string(i) + ");";
  const Text program{"a.t2", "START: s; FROM: s; TO: a; FROM: a; assume(x > 0);" + guard + " x := x - 1; TO: a;"};
  EXPECT_EQ(answer_on(program, "AF terminated"), Answer::holds);
}

TEST(T2, ErrorsHaveTheirPlace) {
  EXPECT_THAT(error_in({"a.t2", "START: s;\nFROM: s;\n  x = 1; TO: t;"}, "true"),
              HasSubstr("a.t2:3:5: error: expected ':='"));
  EXPECT_THAT(error_in({"a.t2", "FROM: s; TO: t;"}, "true"), HasSubstr("no 'START:'"));
  EXPECT_THAT(error_in({"a.t2", "START: s; FROM: s; x := 1; FROM: t;"}, "true"), HasSubstr("expected 'TO:'"));
}

TEST(Models, ActionsKeepWhatTheyDoNotMentionAndNextDoesNot) {
  const std::string start =
      "ctlfo 1\nconst n : int; var x, y : int; var small : 0..3; var wide : 0..99; init x = 0 && y = 0 && small = 0 && "
      "wide = 97;";
  const Text actions{"m.ctlfo", start + "action a: x' = x + 1 && small' = small + 1; action b: wide' = wide + 1;"};
  EXPECT_EQ(answer_on(actions,
                      "forall k. n = k -> AG(y = 0 && x = small && n = k) && AF(terminated && small = 3 && wide = 99)"),
            Answer::holds);
  EXPECT_EQ(answer_on({"m.ctlfo", start + "next x' = x + 1;"}, "EX(y = 42 && small = 2) && AG(wide < 100)"),
            Answer::holds);
}

TEST(Models, ErrorsHaveTheirPlace) {
  for (const auto& [model, advice] : std::vector<std::pair<std::string, std::string>>{
           {"var x : int;", "version line"},
           {"ctlfo 3", "formats 1 and 2 only"},
           {"ctlfo 1 var x, x : int;", "'x' is taken"},
           {"ctlfo 1 var x : real;", "expected a type"},
           {"ctlfo 1 const n : int; var x : int; next n' = 1;", "a constant cannot change"},
           {"ctlfo 1 var x : int; init x' = 1;", "belongs in 'next'"},
           {"ctlfo 1 var x : 3..1;", "empty"}}) {
    EXPECT_THAT(error_in({"m.ctlfo", model}, "true"), HasSubstr(advice));
  }
}

}  // namespace
}  // namespace ctlfo::testing
