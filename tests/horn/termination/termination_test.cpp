#include <gtest/gtest.h>

#include "horn/termination/liveness.hpp"
#include "horn/termination/recurrence.hpp"
#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

bool finds_valid_rank(LoopBench& bench, std::size_t phases) {
  const horn::RankingResult result = horn::Ranker(bench.regions, phases).rank(bench.system);
  if (!result.unranked.empty()) return false;
  EXPECT_TRUE(bench.is_ranked_by(result.ranks[bench.point]));
  return true;
}

TEST(Ranking, ByAGuard) {
  LoopBench bench;
  bench.add_step("(< x y)", "(+ x 1)", "y");
  EXPECT_TRUE(finds_valid_rank(bench, 1));
}

TEST(Ranking, ByALinearFunctionThatIsNoGuard) {
  LoopBench bench;
  bench.add_step("(and (> x 0) (> y 0))", "(+ y 1)", "(- x 2)");
  EXPECT_TRUE(finds_valid_rank(bench, 1));
}

TEST(Ranking, ByALexicographicPair) {
  LoopBench bench;
  bench.add_step("(and (> x 0) (> z 0))", "(- x 1)", "z");
  bench.add_step("(> y 0)", "x", "(- y 1)");
  EXPECT_TRUE(finds_valid_rank(bench, 1));
}

TEST(Ranking, ByPhases) {
  LoopBench bench;
  bench.add_step("(> x 0)", "(+ x y)", "(- y 1)");
  EXPECT_FALSE(finds_valid_rank(bench, 1));
  EXPECT_TRUE(finds_valid_rank(bench, 2));
}

TEST(Ranking, NoneForALoopThatMayGoOn) {
  LoopBench bench;
  bench.add_step("(> x 0)", "(- x 1)", "(+ y 1)");
  bench.add_step("(> y 0)", "(+ x 1)", "(- y 1)");
  EXPECT_FALSE(finds_valid_rank(bench, 3));
}

TEST(Recurrence, FindsWhereALoopDiverges) {
  LoopBench bench;
  bench.add_step("(> x 0)", "(+ x y)", "y");
  const horn::Transition turn = horn::turn_of(bench.store, bench.system, {horn::TransitionId(0)});
  const auto states = horn::recurrent_set(bench.regions, bench.system, turn);
  EXPECT_TRUE(bench.are_equivalent(core::lia::as_formula(bench.store, states), "(and (> x 0) (>= y 0))"));
}

TEST(Liveness, RanksByCases) {
  LoopBench bench;
  bench.add_step("(and (distinct x 0) (distinct y 0) (> x y))", "(- x 1)", "y");
  bench.add_step("(and (distinct x 0) (distinct y 0) (< x y))", "(+ x 1)", "y");
  horn::Attractor endless(bench.regions, bench.system, horn::Attractor::Ranks::unwanted);
  const horn::Termination termination = horn::analyse_termination(bench.regions, bench.system, endless, {});
  EXPECT_TRUE(termination.complete);
  EXPECT_TRUE(endless.region(bench.point).is_false());
  EXPECT_TRUE(bench.is_ranked_by(termination.ranked[bench.point].rank));
}

TEST(Liveness, SeparatesTheStatesThatEndFromThoseThatDoNot) {
  LoopBench bench;
  bench.add_step("(distinct x 0)", "(- x 1)", "y");
  horn::Attractor endless(bench.regions, bench.system, horn::Attractor::Ranks::unwanted);
  const horn::Termination termination = horn::analyse_termination(bench.regions, bench.system, endless, {});
  const horn::RankCase& ranked = termination.ranked[bench.point];
  EXPECT_TRUE(termination.complete);
  EXPECT_TRUE(bench.are_equivalent(endless.region(bench.point), "(< x 0)"));
  EXPECT_TRUE(bench.are_equivalent(ranked.region, "(>= x 0)"));
  EXPECT_TRUE(bench.is_ranked_by(ranked.rank, ranked.region));
}

}  // namespace
}  // namespace ctlfo::testing
