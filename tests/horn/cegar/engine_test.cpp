#include <gtest/gtest.h>

#include "horn/cegar/opening.hpp"
#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

TEST(SkolemFunctions, LearnTheCoefficientsOfAChoice) {
  SystemBench bench(
      over_x({"(P x)", "(=> (P x) (exists ((y Int)) (and (> y (+ x 2)) (Q (- y x)))))", "(=> (Q x) (< x 4))"}));
  EXPECT_EQ(bench.verdict(horn::solve_by_skolem_functions), "sat");
}

TEST(SkolemFunctions, GrowASecondCase) {
  SystemBench bench(over_x({"(P x)", "(=> (P x) (exists ((y Int)) (and (>= y 0) (or (= y x) (= y (- x))) (Q y))))"}));
  EXPECT_EQ(bench.verdict(horn::solve_by_skolem_functions), "sat");
}

TEST(SkolemFunctions, SeeWhenNoChoiceMatters) {
  SystemBench bench(over_x({"(P 0)", "(=> (P x) (and (< x 3) (P (+ x 1))))"}));
  EXPECT_EQ(bench.verdict(horn::solve_by_skolem_functions), "hopeless");
}

TEST(SkolemRelations, LearnAGuardOfManyCases) {
  SystemBench bench(
      over_x({"(P x)", "(=> (P x) (or (Q x) (Q (+ x 1))))", "(=> (Q x) (distinct x 2 5 9 14 20 27 35))"}));
  EXPECT_EQ(bench.verdict(horn::solve_by_skolem_relations), "sat");
}

TEST(SkolemRelations, CarryATrapRoundALoopOfAnyLength) {
  SystemBench bench(
      over_x({"(P x)", "(=> (P x) (or (Q x) (<= x 5000)))", "(=> (Q x) (and (distinct x 5000) (Q (+ x 1))))"}));
  EXPECT_EQ(bench.verdict(horn::solve_by_skolem_relations), "sat");
}

TEST(SkolemRelations, LearnATrapFromALasso) {
  SystemBench bench(over_x(
      {"(P x)", "(=> (P x) (or (Q x) (Q (- x))))", "(=> (and (Q x) (distinct x 0)) (and (Q (- x 1)) (R x (- x 1))))"}));
  EXPECT_EQ(bench.verdict(horn::solve_by_skolem_relations), "sat");
}

TEST(SkolemRelations, LearnAWayOutFromALassoAndSayHow) {
  SystemBench bench(over_x({"(P x)",
                            "(=> (and (P x) (distinct x 3))"
                            " (or (and (P (+ x 1)) (R x (+ x 1))) (and (P (- x 1)) (R x (- x 1)))))"}));
  std::string log;
  bench.context.log_sink = [&](std::string_view message) { log.append(message).append("\n"); };
  EXPECT_EQ(bench.verdict(horn::solve_by_skolem_relations), "sat");
  for (const char* part :
       {"round 1", "candidate: ", "counterexample: ", "learnt: head for the way out", "no counterexample"}) {
    EXPECT_NE(log.find(part), std::string::npos) << part << " is missing from\n" << log;
  }
}

TEST(Opening, FixesTheFirstValueToOneThatCanWin) {
  SystemBench bench(
      over_x({"(exists ((y Int)) (and (> y 0) (P y)))", "(=> (and (P x) (distinct x 7)) (and (> x 7) (P (+ x 2))))"}));
  const horn::Game game = horn::game_of(bench.context, bench.system).value();
  const horn::Game fixed = horn::with_fixed_opening(bench.context, game).value();
  core::lia::Regions regions(bench.context);
  std::size_t openings = 0;
  for (const horn::Node& node : fixed.nodes) {
    for (const horn::Move& move : node.moves) {
      if (move.choices.empty()) continue;
      ++openings;
      EXPECT_TRUE(
          regions.implies({move.guard}, bench.context.store.equal(bench.context.store.linear(move.arguments[0]), 7)));
    }
  }
  EXPECT_EQ(openings, 1U);
}

TEST(SkolemRelations, SeeWhenTheRootIsATrap) {
  SystemBench bench(over_x({"(P 0)", "(=> (P x) (and (< x 3) (or (P (+ x 1)) (P (+ x 2)))))"}));
  EXPECT_EQ(bench.verdict(horn::solve_by_skolem_relations), "hopeless");
}

}  // namespace
}  // namespace ctlfo::testing
