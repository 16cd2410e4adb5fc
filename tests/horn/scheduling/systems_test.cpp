#include <gmock/gmock.h>

#include "horn/scheduling/solve.hpp"
#include "horn/system/reader.hpp"
#include "support/formulas.hpp"
#include "support/jobs.hpp"
#include "support/peer.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::string_view counter = "(declare-fun P (Int) Bool)(declare-wfp R (Int Int) Bool)(assert (P 0))";

Answer checked_answer(const std::string& system, Engine engine = Engine::automatic) {
  const Result result = solved(system, test_options(engine));
  if (result.answer == Answer::unknown) return result.answer;
  ctlfo::Context context(test_options());
  EXPECT_EQ(check_horn(context, {"test.smt2", system}, {"proof", result.certificate}).answer, result.answer) << system;
  EXPECT_TRUE(Peer::z3().accepts(result.certificate)) << result.certificate;
  return result.answer;
}

std::string with_counter(const std::string& head) {
  return std::string(counter) + "(assert (forall ((x Int)) (=> (P x) " + head + ")))";
}

TEST(Horn, ALoopUnderARankAtomNeedNotEnd) {
  EXPECT_EQ(checked_answer(with_counter("(and (P x) (R 0 1))")), Answer::sat);
  EXPECT_EQ(checked_answer(with_counter("(and (P x) (R x x))")), Answer::unsat);
}

TEST(Horn, DisjunctiveHeadsAndNegatedPremisesAreChoices) {
  EXPECT_EQ(
      checked_answer(with_counter("(or (= x 7) (and (P (- x 1)) (R x (- x 1))) (and (P (+ x 1)) (R x (+ x 1))))")),
      Answer::sat);
  EXPECT_EQ(checked_answer(with_counter("(or (= x 7) (and (P (+ x 2)) (R x (+ x 2))))")), Answer::unsat);
  EXPECT_EQ(checked_answer(
                "(declare-fun A (Int) Bool)(declare-fun B (Int) Bool)(assert (forall ((x Int)) (=> (not (A x)) (B x))))"
                "(assert (forall ((x Int)) (=> (A x) (> x 0))))(assert (forall ((x Int)) (=> (B x) (< x 1))))"),
            Answer::sat);
}

TEST(Horn, AlternatingRecursionIsSolvedAndRefuted) {
  // Outer may recur for ever, but each visit to Inner must count down to it.
  const auto system = [](const std::string& start) {
    return "(declare-fun Outer (Int) Bool)(declare-fun Inner (Int) Bool)(declare-wfp R (Int Int) Bool)(assert (Outer " +
           start +
           "))"
           "(assert (forall ((x Int)) (=> (Outer x) (Inner x))))"
           "(assert (forall ((x Int)) (=> (Inner x) (or (and (= x 0) (Outer 8)) (and (Inner (- x 2)) (R x (- x "
           "2)))))))";
  };
  EXPECT_EQ(checked_answer(system("100")), Answer::sat);
  EXPECT_EQ(checked_answer(system("101")), Answer::unsat);
}

TEST(Horn, ALoopThatMayStopDescendingIsSolvedExactly) {
  // Finitely many descents by 3, to where the steps of 4 can go on for ever.
  const auto system = [](const std::string& stride) {
    return "(declare-fun P (Int) Bool)(declare-fun Q (Int Int) Bool)(declare-wfp R (Int Int) Bool)"
           "(assert (forall ((x Int)) (P x)))(assert (forall ((x Int)) (=> (P x) (Q x x))))"
           "(assert (forall ((x Int) (m Int)) (=> (Q x m) (or (and (<= x 0) (= (mod x 4) 0) (Q (- x 4) m))"
           " (and (P (- x " +
           stride + ")) (R m (- x " + stride + ")))))))";
  };
  EXPECT_EQ(checked_answer(system("3"), Engine::fixpoint), Answer::sat);
  EXPECT_EQ(checked_answer(system("2"), Engine::fixpoint), Answer::unsat);
}

TEST(Horn, ACounterThatWrapsAroundHasPhases) {
  const auto system = [](const std::string& time) {
    return "(declare-fun P (Int Int Int) Bool)(assert (P 0 0 0))(assert (forall ((t Int) (hand Int) (level Int))"
           " (=> (P t hand level) (P (+ t 1) (mod (+ hand 1) 3600) (ite (< hand 1200) (+ level 2) (- level 1))))))"
           "(assert (forall ((hand Int) (level Int)) (=> (P " +
           time + " hand level) (= level 0))))";
  };
  EXPECT_EQ(checked_answer(system("86400"), Engine::fixpoint), Answer::sat);
  EXPECT_EQ(checked_answer(system("3")), Answer::unsat);
}

TEST(Horn, AProgramCounterInBitsIsRecovered) {
  const std::string system =
      "(declare-fun S (Bool Bool Int Int) Bool)(assert (S false false 0 0))"
      "(assert (forall ((a Bool) (b Bool) (x Int) (y Int)) (=> (S a b x y)"
      " (S (not a) (xor a b) (ite a x (+ x 1)) (ite (and a b) (+ y 2) y)))))"
      "(assert (forall ((x Int) (y Int)) (=> (S false false x y) (= x y))))";
  core::logic::Limits limits;
  core::logic::Context context(limits);
  const core::horn::HornCheck script{core::horn::read_system(context, {"test.smt2", system})};
  const auto finding = core::horn::solve_by_control(context, script.system);
  EXPECT_TRUE(std::holds_alternative<core::horn::Solution>(core::horn::checked(context, script.system, finding)));
}

TEST(Horn, RecursionWithSeveralPremisesTerminates) {
  // f(n) = n <= 0 ? 0 : f(f(n - 1) - 1), which ends only because its result is 0.
  const std::string calls =
      "(declare-fun Call (Int) Bool)(declare-fun Return (Int Int) Bool)(declare-wfp R (Int Int) Bool)"
      "(assert (forall ((n Int)) (Call n)))(assert (forall ((n Int)) (=> (and (Call n) (<= n 0)) (Return n 0))))"
      "(assert (forall ((n Int)) (=> (and (Call n) (> n 0)) (and (Call (- n 1)) (R n (- n 1))))))"
      "(assert (forall ((n Int) (r Int)) (=> (and (Return (- n 1) r) (Call n) (> n 0)) (and (Call (- r 1)) (R n (- r "
      "1))))))"
      "(assert (forall ((n Int) (r Int) (s Int)) (=> (and (Call n) (> n 0) (Return (- n 1) r) (Return (- r 1) s)) "
      "(Return n s))))";
  EXPECT_EQ(checked_answer(calls), Answer::sat);
  EXPECT_EQ(checked_answer(calls + "(assert (not (Return 2 0)))"), Answer::unsat);
}

TEST(Horn, EachSafetyEngineAnswersAlone) {
  const std::string counting = with_counter("(=> (< x 20) (P (+ x 3)))");
  for (const Engine engine : {Engine::fixpoint, Engine::cegar}) {
    EXPECT_EQ(checked_answer(counting + "(assert (not (P 10)))", engine), Answer::sat);
  }
  const std::string plain =
      "(declare-fun P (Int) Bool)(assert (P 0))(assert (forall ((x Int)) (=> (P x) (P (+ x 3)))))(assert (not (P 12)))";
  for (const Engine engine : {Engine::pdr, Engine::bmc, Engine::fixpoint}) {
    EXPECT_EQ(checked_answer(plain, engine), Answer::unsat);
  }
}

TEST(Horn, ADeepCounterexampleHasAShortCertificate) {
  const Result result = solved(example("odometer.smt2").content);
  EXPECT_EQ(result.answer, Answer::unsat);
  EXPECT_LT(result.certificate.size(), 10'000U);
}

TEST(Horn, ReadsZ3sRulesAndPrintsModelsAndDerivations) {
  const std::string rules =
      "(declare-rel P (Int Bool))(declare-rel bad ())(declare-var x Int)(rule (P 0 true))(rule (=> (P x true) (P (+ x "
      "1) false)))";
  EXPECT_THAT(solved(rules + "(rule (=> (and (P x false) (> x 1)) bad))(query bad)(get-model)").model,
              HasSubstr("(define-fun P ((x0 Int) (x1 Bool)) Bool"));
  EXPECT_THAT(solved(rules + "(query (P 1 false))(get-proof)", test_options(Engine::pdr)).model,
              ::testing::MatchesRegex("\\(P 0 true\\).*\\(P 1 false\\).*false.*"));
}

TEST(Horn, NamesWhatItDoesNotSupport) {
  const auto error = [](const std::string& system) { return refusal([&] { solved(system); }); };
  EXPECT_THAT(error("\n(declare-fun A ((Seq Int)) Bool)"), HasSubstr("test.smt2:2:17: error: the sort '(Seq Int)'"));
  EXPECT_THAT(error("(declare-fun A ((_ BitVec 8)) Bool)"), HasSubstr("BitVec"));
  EXPECT_THAT(error("(declare-datatypes () ())"), HasSubstr("declare-datatypes"));
  EXPECT_THAT(error(with_counter("(exists ((y Int)) (not (P y)))")), HasSubstr("under an 'exists'"));
  EXPECT_THAT(error(with_counter("(P (ite (P x) 1 2))")), HasSubstr("a predicate inside a term"));
  EXPECT_THAT(error("(declare-wfp R (Int Bool) Bool)"), HasSubstr("both halves"));
}

std::string random_plain_system(Tape& tape) {
  const Vocabulary words{.booleans = {}, .largest_coefficient = 2, .divisions = tape.one_in(6)};
  const auto atom = [&](bool is_head) {
    const std::string name = tape.pick({"A", "B", "C"});
    const auto argument = [&] {
      return is_head && tape.one_in(2) ? text("(+ ", tape.pick(words.integers), " ", numeral(tape.around_zero(2)), ")")
                                       : tape.pick(words.integers);
    };
    const std::string first = argument();
    return "(" + name + " " + first + " " + argument() + ")";
  };
  std::string system = "(declare-fun A (Int Int) Bool)(declare-fun B (Int Int) Bool)(declare-fun C (Int Int) Bool)";
  system += "(assert (forall ((x Int) (y Int)) (=> (and (<= 0 x 2) (= y 1)) (A x y))))";
  for (int count = 2 + tape.below(6); count > 0; --count) {
    system += "(assert (forall ((x Int) (y Int) (z Int)) (=> (and " + random_formula(tape, words, tape.below(2));
    for (int premises = tape.one_in(5) ? 2 : 1; premises > 0; --premises) system += " " + atom(false);
    system += ") " + (count == 1 ? "false" : atom(true)) + ")))";
  }
  return system;
}

// cvc5 has no Horn solver, so it checks certificates instead.
TEST(Differential, HornAgreesWithZ3) {
  Peer z3 = Peer::z3();
  Peer cvc5 = Peer::cvc5();
  int compared = 0;
  const int cases = for_all(200, [&](Tape& tape) {
    const std::string system = random_plain_system(tape);
    const Result result = solved(system, {.timeout_seconds = 2, .certificate = true});
    require(result.answer != Answer::unknown || result.reason.find("limit") != std::string::npos, result.reason, "\n",
            system);
    if (result.answer == Answer::unknown) return;
    if (tape.one_in(8)) require(cvc5.accepts(result.certificate), "cvc5 refuses\n", result.certificate);
    const std::string theirs = z3.ask("(reset)(set-logic HORN)" + system + "(check-sat)").back();
    // z3 4.8.12 is sometimes wrong here, which it admits by accepting the certificate of the other answer.
    require(theirs == "unknown" || theirs == to_string(result.answer) || z3.accepts(result.certificate), "z3 says ",
            theirs, " to ", system);
    compared += theirs == to_string(result.answer) ? 1 : 0;
  });
  EXPECT_GT(compared, cases * 8 / 10);
}

}  // namespace
}  // namespace ctlfo::testing
