// LTL, CTL* and fairness. differential_test.cpp compares their meaning with an evaluator; this file has the rest.
#include <gmock/gmock.h>

#include <regex>

#include "support/jobs.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::Not;

// x is 0 or 1, as each step likes.
Text coin() { return {"coin.t2", "START: s; FROM: s; x := 0; TO: a; FROM: a; x := 0; TO: a; FROM: a; x := 1; TO: a;"}; }

std::string constraints_of(const Task& task) {
  ctlfo::Context context;
  return generate(context, task);
}

std::ptrdiff_t count_of(const std::string& pattern, const std::string& text) {
  const std::regex expression(pattern);
  return std::distance(std::sregex_iterator(text.begin(), text.end(), expression), std::sregex_iterator());
}

// Each counter runs down by a fair action of its own, beside an action that does nothing.
Text counters(int count, const std::string& fairness) {
  std::string model = "ctlfo 2\naction idle: true;\n";
  for (int i = 0; i < count; ++i) {
    model += text("var c", i, " : int;\n", fairness, " action a", i, ": c", i, " > 0 && c", i, "' = c", i, " - 1;\n");
  }
  return {"counters.ctlfo", model};
}

TEST(PathFormulas, DifferFromTheirBranchingLookalikes) {
  const Text settling{"a.t2",
                      "START: s; FROM: s; x := 1; TO: a; FROM: a; TO: a; FROM: a; x := 0; TO: b;"
                      "FROM: b; x := 1; TO: c; FROM: c; TO: c;"};
  EXPECT_EQ(verified({settling, "F(G(x = 1))"}).answer, Answer::holds);
  EXPECT_EQ(verified({settling, "AF(AG(x = 1))"}).answer, Answer::fails);
  EXPECT_EQ(verified({settling, "E(G(F(x = 0)))"}).answer, Answer::fails);
  EXPECT_EQ(verified({settling, "EG(EF(x = 0))"}).answer, Answer::holds);
}

TEST(PathFormulas, AskForParenthesesWhereToolsDiffer) {
  for (const char* property : {"x = 0 U x = 1 && x = 1", "x = 0 || x = 0 W x = 1", "x = 0 U x = 1 R x = 0"}) {
    EXPECT_THAT(refusal([&] { verified({coin(), property}); }), HasSubstr("parentheses")) << property;
  }
  EXPECT_EQ(verified({coin(), "E[x = 0 || x = 2 U x = 1 && x > 0]"}).answer, Answer::holds);
}

TEST(PathFormulas, LeaveTheirLettersToVariables) {
  const Text program{"a.t2", "START: s; FROM: s; F := 1; G := 2; X := 3; R := 4; TO: a; FROM: a; TO: a;"};
  EXPECT_EQ(verified({program, "G(F + G = X) && F G = 2 && X X - 1 = G && (F = 1 R R = 4)"}).answer, Answer::holds);
}

TEST(PathFormulas, MoveAQuantifierOutOrSayThatTheyCannot) {
  EXPECT_EQ(verified({coin(), "G(forall v. x = v -> X(x <= v + 1))"}).answer, Answer::holds);
  for (const char* property : {"G(exists v. F(x = v))", "E(forall v. F(x = v))", "F(forall v. G(x != v))"}) {
    EXPECT_THAT(refusal([&] { verified({coin(), property}); }), HasSubstr("the quantifier of 'v'")) << property;
  }
}

TEST(PathFormulas, CanBeBuiltInCode) {
  ctlfo::Context context;
  const Property heads = variable(context, "x") == 1;
  const Property often = Property::temporal("G", Property::temporal("F", heads));
  EXPECT_EQ(verified({coin(), Property::temporal("E", often).text()}).answer, Answer::holds);
  EXPECT_EQ(verified({coin(), Property::temporal("A", often).text()}).answer, Answer::fails);
  EXPECT_EQ(verified({coin(), Property::temporal("W", !heads, heads).text()}).answer, Answer::holds);
}

TEST(Automata, AreNotMadeForWhatCtlCanSay) {
  EXPECT_EQ(constraints_of({coin(), "G(x = 0 -> X(G(x >= 0)))"}),
            constraints_of({coin(), "AG(x = 0 -> AX(AG(x >= 0)))"}));
}

TEST(Automata, HaveOneStateForManyRecurrences) {
  std::string property = "G(F(x = 0))";
  for (int value = 1; value < 6; ++value) property += text(" && G(F(x <= ", value, "))");
  // One predicate for each duty, and not one for each set of them.
  EXPECT_LE(count_of("declare-fun", constraints_of({coin(), "E(" + property + ")"})), 8);
}

TEST(Fairness, RestrictsBothPathQuantifiers) {
  const auto answer = [](const std::string& property, const std::string& justice, const std::string& compassion) {
    Task task{coin(), property};
    if (!justice.empty()) task.justice = {justice};
    if (!compassion.empty()) task.compassion = {compassion};
    return verified(task).answer;
  };
  EXPECT_EQ(answer("AF(x = 1)", "", ""), Answer::fails);
  EXPECT_EQ(answer("AF(x = 1)", "x = 1", ""), Answer::holds);
  EXPECT_EQ(answer("EG(x = 0)", "x = 1", ""), Answer::fails);
  EXPECT_EQ(answer("F(G(x = 0))", "", "x = 1, false"), Answer::holds);
  EXPECT_EQ(answer("G(F(x = 0))", "", "x = 1, x = 0"), Answer::holds);
}

TEST(Fairness, CostsInProportionToItsDemands) {
  for (const char* fairness : {"fair", "strong fair"}) {
    EXPECT_LE(count_of("declare-fun", constraints_of({counters(20, fairness), "F(c0 <= 0)"})), 25) << fairness;
  }
  EXPECT_EQ(verified({counters(20, "fair"), "F(c0 <= 0 && c19 <= 0)"}).answer, Answer::holds);
}

TEST(Fairness, WithoutAFairComputationIsPointedOut) {
  const Result result = verified({.program = coin(), .property = "x = 5", .justice = {"x = 2"}});
  EXPECT_EQ(result.answer, Answer::holds);
  EXPECT_THAT(result.warnings, Contains(HasSubstr("no initial state has a fair computation")));
  EXPECT_THAT(verified({.program = coin(), .property = "x = 0", .justice = {"x = 1"}}).warnings, ::testing::IsEmpty());
}

TEST(Fairness, IsSuggestedOnlyWhereItHelps) {
  const auto advice = [](const std::string& property) {
    return ::testing::PrintToString(verified({example("timer.ctlfo"), property}).explanation.summary);
  };
  EXPECT_THAT(advice("rings"), HasSubstr("holds if 'count' is declared as 'fair action'"));
  EXPECT_THAT(advice("F(left < 0)"), Not(HasSubstr("fair action")));
}

TEST(Fairness, OfALoopIsExplained) {
  const TraceEntry loop = verified({example("printer.ctlfo"), "bob_served"}).explanation.trace.back();
  ASSERT_EQ(loop.kind, TraceEntry::Kind::forever);
  EXPECT_EQ(loop.fairness.size(), 5U);
  EXPECT_THAT(loop.fairness, Contains(HasSubstr("ann_starts is taken in step")));
  EXPECT_THAT(loop.fairness, Contains(HasSubstr("bob_starts is disabled before step")));
}

TEST(Fairness, ErrorsHaveTheirPlace) {
  EXPECT_THAT(refusal([] {
                verified({{"m.ctlfo", "ctlfo 1\nvar x : int;\njustice x = 0;"}, "true"});
              }),
              HasSubstr("m.ctlfo:3:1: error: 'justice' needs the version line 'ctlfo 2'"));
  EXPECT_THAT(refusal([] { verified({.program = coin(), .property = "true", .justice = {"F(x = 0)"}}); }),
              HasSubstr("cannot have temporal operators"));
  EXPECT_THAT(refusal([] { verified({.program = coin(), .property = "true", .compassion = {"x = 0"}}); }),
              HasSubstr("expected ','"));
}

}  // namespace
}  // namespace ctlfo::testing
