#include "horn/analysis/invariants.hpp"

#include <gtest/gtest.h>

#include "horn/pdr/safety.hpp"
#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

// What the checker says of the invariants alone, as a solution.
std::string verdict_on_invariants(const std::vector<std::string>& clauses, horn::Precision precision) {
  SystemBench bench(over_x(clauses));
  core::lia::Regions regions(bench.context);
  const horn::Invariants invariants = horn::forward_invariants(regions, bench.rules(), precision);
  return bench.verdict(horn::Safety(horn::interpretation_of(bench.store, invariants)));
}

TEST(ForwardInvariants, WideningStopsAtAThreshold) {
  EXPECT_EQ(verdict_on_invariants({"(P 1000)", "(=> (and (P x) (> x 0)) (P (- x 1)))", "(=> (P x) (<= 0 x 1000))"},
                                  horn::Precision::cheap),
            "sat");
}

TEST(ForwardInvariants, RichOnesHaveCongruences) {
  EXPECT_EQ(
      verdict_on_invariants({"(P 1)", "(=> (P x) (P (+ x 6)))", "(=> (P x) (distinct x 6000))"}, horn::Precision::rich),
      "sat");
}

}  // namespace
}  // namespace ctlfo::testing
