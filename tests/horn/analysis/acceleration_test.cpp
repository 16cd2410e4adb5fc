#include <gtest/gtest.h>

#include "horn/analysis/attractor.hpp"
#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

TEST(Acceleration, FindsTheShiftOfATranslationAndNoneOfADoubling) {
  LoopBench bench;
  bench.add_step("(> x 0)", "(- x 2)", "(+ y 3)");
  bench.add_step("(> x 0)", "(* 2 x)", "y");
  horn::Accelerator accelerator(bench.regions, bench.system);
  const std::optional<horn::Loop> loop = accelerator.as_loop({bench.system.transitions[horn::TransitionId(0)]}, false);
  ASSERT_TRUE(loop.has_value());
  EXPECT_EQ(loop.value().shift, (std::vector<Integer>{-2, 3}));
  EXPECT_FALSE(accelerator.as_loop({bench.system.transitions[horn::TransitionId(1)]}, false).has_value());
}

TEST(Attractor, ClosesOverALoopOfAnyLengthExactly) {
  LoopBench bench;
  bench.add_step("(and (> x 0) (< y 1000))", "(- x 2)", "(+ y 1)");
  horn::Attractor attractor(bench.regions, bench.system, horn::Attractor::Ranks::wanted);
  attractor.add_goal(bench.point, {bench.term("(= x 0)")});
  ASSERT_TRUE(attractor.close(8, false));
  const Formula region = attractor.region(bench.point);
  EXPECT_TRUE(bench.are_equivalent(region, "(or (= x 0) (and (> x 0) (= (mod x 2) 0) (<= (+ x (* 2 y)) 2000)))"));
  EXPECT_TRUE(bench.is_ranked_by(attractor.rank(bench.point), region));
}

TEST(Attractor, WidensToARegionThatIsClosedUnderPreimages) {
  LoopBench bench;
  bench.add_step("(> x 0)", "(* 2 x)", "y");
  bench.add_step("(> x 0)", "(+ x y)", "(+ y 1)");
  horn::Attractor attractor(bench.regions, bench.system, horn::Attractor::Ranks::unwanted);
  attractor.add_goal(bench.point, {bench.term("(= x 1000001)")});
  ASSERT_FALSE(attractor.close(4, false));
  attractor.widen();
  const Formula region = attractor.region(bench.point);
  for (const horn::Transition& step : bench.system.transitions) {
    const Formula enters = horn::after(bench.store, bench.system, step, {region})[0];
    EXPECT_TRUE(bench.implies(bench.store.both(bench.store.all(step.guard), enters), region));
  }
}

}  // namespace
}  // namespace ctlfo::testing
