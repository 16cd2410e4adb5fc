#include <gmock/gmock.h>

#include "support/formulas.hpp"
#include "support/jobs.hpp"
#include "support/peer.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::HasSubstr;

std::string run(const std::string& commands) { return responses(std::string(declarations) + commands); }

TEST(Script, GivesModelsAndValues) {
  EXPECT_EQ(responses("(define-sort N () Int)(declare-fun |a b| () N)(declare-const h Real)(assert (and (= (* 2 |a b|) "
                      "(- 6)) (= (* 4 h) 2)))"
                      "(check-sat)(get-model)(get-value ((+ |a b| 1) (> h 0)))"),
            "sat\n(\n  (define-fun |a b| () Int (- 3))\n  (define-fun h () Real (/ 1.0 2.0))\n)\n(((+ |a b| 1) (- "
            "2))\n ((> h 0) true))\n");
}

TEST(Script, NestedSumsKeepTheirMeaningAndTheirErrors) {
  EXPECT_EQ(run("(assert (distinct (+ (+ x (+ 1)) (- (+ y (+ x 2)) (+ y 3)) (+ (+ y y))) (* 2 (+ x y))))(check-sat)"),
            "unsat\n");
  EXPECT_THAT(run("\n(assert (> (+ x (+ y p)) 0))"), HasSubstr(":22: error: expected a term of sort Int or Real"));
}

TEST(Script, SeesThroughWrapAroundsThatAreSpeltOut) {
  std::string script;
  std::string difference;
  for (int i = 0; i < 40; ++i) {
    const std::string v = "v" + std::to_string(i);
    script += "(declare-const " + v + " Int)";
    difference +=
        " (ite (< " + v + " 256) " + v + " (ite (< " + v + " 512) (- " + v + " 256) (- " + v + " 512))) (- " + v + ")";
  }
  EXPECT_EQ(responses(script + "(assert (= (- 5000) (+" + difference + ")))(check-sat)"), "unsat\n");
  EXPECT_EQ(responses(script + "(assert (= (- 10240) (+" + difference + ")))(check-sat)"), "sat\n");
}

TEST(Script, GivesCores) {
  EXPECT_EQ(run("(set-option :produce-unsat-cores true)(assert (! (> x 2) :named big))(assert (! (> y 0) :named other))"
                "(assert (! (< x 1) :named small))(check-sat)(get-unsat-core)"),
            "unsat\n(big small)\n");
  EXPECT_EQ(run("(assert (=> p (> x 0)))(assert (< x 0))(check-sat-assuming (q "
                "p))(get-unsat-assumptions)(check-sat-assuming ((not p)))"),
            "unsat\n(p)\nsat\n");
}

TEST(Script, ScopesNamesAndAssertions) {
  EXPECT_EQ(run("(assert (= x y))(push 2)(declare-const t Int)(assert (> x t y))(check-sat)(pop "
                "1)(check-sat)(declare-const t Bool)(pop 1)(assert (> x y))(check-sat)"
                "(reset-assertions)(check-sat)(reset)(declare-const x Bool)(assert x)(check-sat)"),
            "unsat\nsat\nunsat\nsat\nsat\n");
  EXPECT_THAT(run("(push 1)(pop 2)"), HasSubstr("only 1 levels"));
}

TEST(Script, AcknowledgesAndEchoes) {
  EXPECT_EQ(
      responses(
          "(set-option :print-success true)(set-logic QF_LIA)(echo \"a \"\"b\"\"\")(get-info :name)(exit)(check-sat)"),
      "success\nsuccess\n\"a \"\"b\"\"\"\n(:name \"ctlfo\")\nsuccess\n");
}

TEST(Script, NeverAnswersAsIfARefusedAssertionWereAbsent) {
  EXPECT_THAT(run("(push 1)(assert (= (bvadd x x) 2))(check-sat)(pop 1)(check-sat)"),
              ::testing::MatchesRegex(".*bvadd.*\nunknown\nsat\n"));
  EXPECT_THAT(run("(declare-const a (_ BitVec 8))"), HasSubstr("BitVec"));
  EXPECT_THAT(run("(assert (= 1 (div x 0)))"), HasSubstr("division by zero"));
}

TEST(Script, AFunctionIsLinearIfItsUseIs) {
  const std::string share =
      "(define-fun times ((a Int) (b Int)) Int (* a b))(define-fun share ((a Int) (n Int)) Int (div (times 2 a) n))";
  EXPECT_EQ(run(share + "(assert (= (share x 4) (times y 3) 6))(check-sat)(get-value (y))(assert (> x 13))(check-sat)"),
            "sat\n((y 2))\nunsat\n");
}

TEST(Script, CountsAndWeighsFormulas) {
  for (const auto& [constraint, answer] :
       std::vector<std::pair<std::string, std::string>>{{"(_ at-most 1)", "unsat\n"},
                                                        {"(_ at-least 2)", "sat\n"},
                                                        {"(_ pble 4 2 3 9)", "unsat\n"},
                                                        {"(_ pbge 6 2 3 9)", "unsat\n"},
                                                        {"(_ pbeq 5 2 3 9)", "sat\n"}}) {
    EXPECT_EQ(run("(assert (and p q (" + constraint + " p q false)))(check-sat)"), answer) << constraint;
  }
}

TEST(Script, AReservedWordInBarsIsAName) {
  EXPECT_EQ(responses("(define-fun |let| ((a Int)) Int (- a))(declare-const |!| Int)(assert (= (|let| |!|) "
                      "2))(check-sat)(get-model)"),
            "sat\n(\n  (define-fun |!| () Int (- 2))\n)\n");
}

TEST(Script, NamesMayBeUsedOrMadeAnewAfterResetAssertions) {
  EXPECT_EQ(responses("(declare-const a Int)(declare-const b Int)(reset-assertions)(declare-const a Bool)(assert (and "
                      "a (= b 1)))(check-sat)(get-model)"),
            "sat\n(\n  (define-fun b () Int 1)\n  (define-fun a () Bool true)\n)\n");
}

TEST(Script, ValuesHaveTheSortsThatTheirTermsWereWrittenIn) {
  EXPECT_EQ(run("(assert (= x 3))(check-sat)(get-value ((to_real x) (let ((h 1.0)) (+ x h)) (to_int 2.5) (as x Int)))"),
            "sat\n(((to_real x) 3.0)\n ((let ((h 1.0)) (+ x h)) 4.0)\n ((to_int 2.5) 2)\n ((as x Int) 3))\n");
}

TEST(Script, NamedTermsAppearInAssignmentsAndCores) {
  EXPECT_EQ(run("(assert (or (! (> x x) :named never) (! (= x 1) :named one)))(check-sat)(get-assignment)"),
            "sat\n((never false) (one true))\n");
  EXPECT_EQ(
      run("(set-option :produce-unsat-cores true)(assert (! false :weight 2 :named f))(check-sat)(get-unsat-core)"),
      "unsat\n(f)\n");
}

TEST(Script, OptionsAreCheckedAndUnknownOnesAreUnsupported) {
  EXPECT_EQ(
      responses("(set-option :nonsense 1)(get-option :nonsense)(set-option :smt.mbqi false)(get-option :random-seed)"
                "(set-option :regular-output-channel \"stderr\")"),
      "unsupported\nunsupported\n0\nunsupported\n");
  EXPECT_THAT(responses("(set-option :print-success 1)"), HasSubstr("expected true or false"));
}

TEST(Script, ALimitOnOneCheckLeavesTheScriptRunning) {
  std::string pigeons = "(push 1)";
  std::string names;
  for (int i = 0; i < 16; ++i) {
    pigeons += text("(declare-const h", i, " Int)(assert (< 0 h", i, " 16))");
    names += text(" h", i);
  }
  pigeons += "(assert (distinct" + names + "))(check-sat)(pop 1)";
  EXPECT_EQ(responses("(set-option :rlimit 1000)" + pigeons + "(check-sat)"), "unknown\nsat\n");
  EXPECT_EQ(responses("(set-option :timeout 20)" + pigeons + "(set-option :timeout 0)(check-sat)"), "unknown\nsat\n");
}

TEST(Script, AnAtomOnAChoiceDoesNotLoosenItsColumn) {
  const std::string uses =
      "(assert (or q (= c x) (= c y)))(assert (or q (< c z) (< (* 2 c) z) (< (* 3 c) z) (< (* 5 c) z)))";
  EXPECT_EQ(run("(define-fun c () Int (ite p x y))" + uses +
                "(assert (and (> (+ c w) (+ x w 1)) (> (* 7 c) (+ (* 6 y) x 7))))(assert (>= x y))(check-sat)"),
            "unsat\n");
}

// cvc5 gets one script in ten, since it is slow to answer, and those that z3 leaves open.
TEST(Differential, SmtAgreesWithZ3AndCvc5) {
  Peer z3 = Peer::z3();
  Peer cvc5 = Peer::cvc5();
  z3.ask(std::string(declarations));
  cvc5.ask(std::string(declarations));
  int compared = 0;
  const int cases = for_all(1500, [&](Tape& tape) {
    const std::array<Vocabulary, 6> logics{{{},
                                            {.integers = {"x", "y", "z", "w"}, .largest_coefficient = 12},
                                            {.integers = {}, .reals = {"r", "s"}},
                                            {.reals = {"r", "s"}},
                                            {.largest_coefficient = 2, .quantifiers = true, .divisions = false},
                                            {.integers = {}, .reals = {"r", "s"}, .quantifiers = true}}};
    const Vocabulary words = tape.pick(logics);
    std::string script = "(push 1)";
    for (int count = 1 + tape.below(words.quantifiers ? 2 : 6); count > 0; --count) {
      script += "(assert " + random_formula(tape, words, 3) + ")";
    }
    const std::string ours = run(script.substr(8) + "(check-sat)");
    require(ours == "sat\n" || ours == "unsat\n", ours, script);
    std::vector<std::string> theirs =
        z3.ask(script + (words.quantifiers ? "(check-sat-using (then simplify qsat))(pop 1)" : "(check-sat)(pop 1)"));
    if (theirs.at(0) == "unknown" || tape.one_in(10)) theirs.push_back(cvc5.ask(script + "(check-sat)(pop 1)").at(0));
    std::erase(theirs, "unknown");
    compared += theirs.empty() ? 0 : 1;
    for (const std::string& answer : theirs) require(answer + "\n" == ours, "a peer says ", answer, " to ", script);
  });
  EXPECT_GT(compared, cases * 95 / 100);
}

}  // namespace
}  // namespace ctlfo::testing
