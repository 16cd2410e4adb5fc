#include "horn/bmc/bmc.hpp"

#include <gtest/gtest.h>

#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

TEST(Bmc, FindsAShortestDerivation) {
  SystemBench bench(
      over_x({"(P 1)", "(=> (P x) (P (+ x 1)))", "(=> (P x) (P (* 3 x)))", "(=> (P x) (distinct x 28))"}));
  const horn::Trace trace = horn::find_trace(bench.context, bench.rules()).value();
  // 1, 3, 9, 27, 28 and the query.
  EXPECT_EQ(trace.size(), 6U);
  EXPECT_EQ(bench.verdict(horn::Safety(trace)), "unsat");
}

TEST(Bmc, EndsWhenTheDerivationsRunOut) {
  SystemBench bench(over_x({"(P 1)", "(=> (P x) (Q (+ x 1)))", "(=> (Q x) (= x 2))"}));
  EXPECT_FALSE(horn::find_trace(bench.context, bench.rules()).has_value());
}

}  // namespace
}  // namespace ctlfo::testing
