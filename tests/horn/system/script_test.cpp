// Horn files as scripts, in `horn` and in place of z3.
#include <gmock/gmock.h>

#include "support/jobs.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::ElementsAre;

std::vector<Answer> answers_of(const std::string& script) {
  ctlfo::Context context(test_options());
  std::vector<Answer> answers;
  for (const Result& result : solve_horn_script(context, {"test.smt2", script})) answers.push_back(result.answer);
  return answers;
}

const std::string tank =
    "(set-logic HORN)(declare-fun T (Int) Bool)(assert (T 0))(assert (forall ((v Int)) (=> (and (T v) (< v 6)) (T (+ v "
    "2)))))";
const std::string stairs =
    "(declare-rel S (Int))(declare-rel High ())(declare-var n Int)(rule (S 0))(rule (=> (and (S n) (> n 3)) High))";

TEST(HornScript, EachCheckSeesTheClausesInForce) {
  const std::string script =
      tank +
      "(push 1)(declare-fun Q () Bool)(assert (not (T 4)))(check-sat)(pop 1)(check-sat)"
      "(declare-fun Q (Int) Bool)(check-sat-assuming ((not (T 6))))(check-sat (not (T 5)))(assert false)";
  EXPECT_THAT(answers_of(script), ElementsAre(Answer::unsat, Answer::sat, Answer::unsat, Answer::sat));
  EXPECT_EQ(responses(script), "unsat\nsat\nunsat\nsat\n");
  EXPECT_THAT(answers_of(tank + "(assert false)(reset-assertions)(declare-fun T () Bool)(assert T)(check-sat)"),
              ElementsAre(Answer::sat));
}

TEST(HornScript, AQueryIsAskedOnceAndSeesNoLaterRule) {
  const std::string script = stairs + "(query High)(rule (S 9))(query High)(query (S 1))";
  EXPECT_THAT(answers_of(script), ElementsAre(Answer::sat, Answer::unsat, Answer::sat));
  EXPECT_EQ(responses(script), "unsat\nsat\nunsat\n");
}

TEST(HornScript, OneAnswerForSeveralQueriesSaysWhetherAnyIsReachable) {
  const Text script{"test.smt2", stairs + "(query High)(query (S 0))"};
  const Result result = solved(script.content);
  EXPECT_EQ(result.answer, Answer::unsat);
  ctlfo::Context context;
  EXPECT_EQ(check_horn(context, script, {"proof", result.certificate}).answer, Answer::unsat);
}

TEST(HornScript, DatalogsNegationIsRefused) {
  for (const char* command :
       {"(rule (=> (not (S 1)) High))", "(rule (=> (=> (S 1) (S 2)) High))", "(query (and (S n) (not High)))"}) {
    EXPECT_THAT(refusal([&] { solved(stairs + command); }), ::testing::HasSubstr("a negated predicate in the body"));
  }
  EXPECT_THAT(responses(stairs + "(rule (=> (not (S 1)) High))(query High)"), ::testing::EndsWith("\nunknown\n"));
  EXPECT_EQ(solved(stairs + "(rule (=> (and (S n) (not (> n 0))) High))(query High)").answer, Answer::unsat);
}

TEST(HornScript, AScriptMayTurnOutToHaveHornClausesLate) {
  EXPECT_EQ(responses("(declare-const Go Bool)(define-fun two () Int 2)(assert Go)(declare-rel S (Int))(rule (=> Go (S "
                      "two)))(query (S 2))"),
            "sat\n");
}

TEST(HornScript, PrintsEvidenceOnRequest) {
  EXPECT_THAT(responses(stairs + "(query (S 0) :print-answer true)"), ::testing::StartsWith("sat\n(S 0) ;"));
  EXPECT_THAT(responses("(set-option :fp.print_certificate true)" + stairs + "(query High)"),
              ::testing::StartsWith("unsat\n(\n  (define-fun S "));
  EXPECT_THAT(responses(tank + "(check-sat)(get-model)"), ::testing::StartsWith("sat\n(\n  (define-fun T "));
}

}  // namespace
}  // namespace ctlfo::testing
