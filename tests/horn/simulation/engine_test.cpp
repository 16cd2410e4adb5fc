// One test for each kind of guess that the simulation engine makes.
#include <gtest/gtest.h>

#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

constexpr std::string_view gave_up = "gave up: its guesses could not be proved";

std::string simulated(const std::vector<std::string>& clauses, int start) {
  SystemBench bench(over_x(joined(clauses, std::array{text("(P ", numeral(start), ")")})));
  bench.limits.options.set("simulation_attempts", 1);
  return bench.verdict(horn::solve_by_simulation);
}

TEST(Simulation, LearnsAnInvariantOrSeesTheProverLose) {
  const std::vector<std::string> clauses{"(=> (P x) (and (distinct x (- 3)) (P (+ x 1)) (P (+ x 2))))"};
  EXPECT_EQ(simulated(clauses, 0), "sat");
  EXPECT_EQ(simulated(clauses, -5), "hopeless");
}

TEST(Simulation, RanksTheRefutersMovesByTheSlackOfAGuard) {
  EXPECT_EQ(simulated({"(=> (and (P x) (< x 5000)) (and (P (+ x 1)) (R x (+ x 1))))"}, 0), "sat");
  EXPECT_EQ(simulated({"(=> (and (P x) (< x 5000)) (and (P (- x 1)) (R x (- x 1))))"}, 0), gave_up);
}

TEST(Simulation, CountsTheTurnsOfALoopThatIsTooLongToPlay) {
  const std::vector<std::string> clauses{
      "(=> (and (P x) (distinct x 5000000)) (or (and (P (+ x 1)) (R x (+ x 1))) (and (P (+ x 3)) (R x (+ x 3)))))"};
  EXPECT_EQ(simulated(clauses, 0), "sat");
  EXPECT_EQ(simulated(clauses, 5000001), gave_up);
}

TEST(Simulation, FindsALoopThatCanBeTakenForEver) {
  const std::vector<std::string> clauses{"(=> (P x) (and (distinct x 7) (distinct x 8) (or (P (+ x 1)) (P (+ x 2)))))"};
  EXPECT_EQ(simulated(clauses, 9), "sat");
  // The loop comes back to the same atoms here too, but not for ever.
  EXPECT_EQ(simulated(clauses, -50), gave_up);
}

}  // namespace
}  // namespace ctlfo::testing
