// One test for each kind of component that the game solver tells apart. Each is solved where the prover wins, and its
// dual where the refuter does.
#include <gtest/gtest.h>

#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

void expect_won_from_only(const std::vector<std::string>& clauses, int winning, int losing) {
  SystemBench won(over_x(joined(clauses, std::array{text("(P ", numeral(winning), ")")})));
  EXPECT_EQ(won.verdict(horn::solve_by_fixpoints), "sat");
  SystemBench lost(over_x(joined(clauses, std::array{text("(P ", numeral(losing), ")")})));
  EXPECT_EQ(lost.verdict(horn::solve_by_fixpoints), "hopeless");
  EXPECT_EQ(lost.verdict(horn::refute_by_fixpoints), "unsat");
}

TEST(Fixpoint, TheRefuterChoosesAndMustNotArrive) {
  expect_won_from_only({"(=> (P x) (and (distinct x 5000) (P (+ x 2)) (P (+ x 4))))"}, 1, 2);
}

TEST(Fixpoint, TheRefuterChoosesAndMustNotGoOnForEver) {
  expect_won_from_only({"(=> (and (P x) (distinct x 0)) (and (P (- x 1)) (R x (- x 1))))"}, 5000, -1);
}

TEST(Fixpoint, TheProverChoosesAndMustArrive) {
  expect_won_from_only({"(=> (and (P x) (distinct x 5000)) (exists ((y Int)) (and (< x y (+ x 3)) (P y) (R x y))))"}, 0,
                       5001);
}

TEST(Fixpoint, TheProverChoosesAndMustSurvive) {
  expect_won_from_only({"(=> (P x) (and (distinct x 7) (distinct x 8) (or (P (+ x 1)) (P (+ x 2)))))"}, 9, -5000);
}

TEST(Fixpoint, BothChoose) {
  expect_won_from_only(
      {"(=> (P x) (and (<= 0 x 4) (Q (+ x 1)) (Q (+ x 2))))", "(=> (Q x) (or (P (- x 2)) (P (+ x 3))))"}, 0, 5);
}

TEST(Fixpoint, BothChooseAndALossTakesSeveralRounds) {
  expect_won_from_only(
      {"(=> (P x) (and (<= x 3) (Q (+ x 1)) (=> (>= x 1) (Q (+ x 3)))))", "(=> (Q x) (or (P (- x 2)) (P (+ x 3))))"}, 0,
      1);
}

TEST(Fixpoint, SplitsALoopIntoItsPhases) {
  SystemBench bench(
      "(declare-fun P (Int Int) Bool)(assert (P 0 5000))"
      "(assert (forall ((x Int) (y Int)) (=> (and (P x y) (< x 10000)) (P (+ x 1) (ite (< x 5000) y (+ y 1))))))"
      "(assert (forall ((x Int) (y Int)) (=> (and (P x y) (= x 10000)) (= y x))))");
  EXPECT_EQ(bench.verdict(horn::solve_by_phases), "sat");
}

}  // namespace
}  // namespace ctlfo::testing
