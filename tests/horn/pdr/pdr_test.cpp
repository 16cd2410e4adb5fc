#include "horn/pdr/pdr.hpp"

#include <gtest/gtest.h>

#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

// Without simplification, and without invariants to start from.
std::string by_pdr_alone(const std::string& text, horn::PdrOptions options = {}) {
  SystemBench bench(text);
  const horn::Rules rules = bench.rules();
  const horn::Interpretation nothing_known(rules.parameters.size(), always);
  return bench.verdict(horn::solve_by_pdr(bench.context, rules, nothing_known, options));
}

TEST(Pdr, DecidesABoundedCounterWithEachKindOfGeneralisation) {
  const std::string step = "(=> (and (P x) (< x 12)) (P (+ x 3)))";
  for (const horn::PdrOptions options : {horn::PdrOptions{true, true}, {true, false}, {false, true}, {false, false}}) {
    EXPECT_EQ(by_pdr_alone(over_x({"(P 0)", step, "(=> (P x) (distinct x 10))"}), options), "sat");
    EXPECT_EQ(by_pdr_alone(over_x({"(P 0)", step, "(=> (P x) (distinct x 12))"}), options), "unsat");
  }
}

TEST(Pdr, DerivesByATreeWhereARuleHasTwoPremises) {
  const std::string sums =
      over_x({"(P 2)"}) + "(assert (forall ((x Int) (y Int)) (=> (and (P x) (P y)) (P (+ x y 1)))))";
  EXPECT_EQ(by_pdr_alone(sums + "(assert (not (P 11)))"), "unsat");
  EXPECT_EQ(by_pdr_alone(sums + "(assert (not (P 1)))"), "sat");
}

}  // namespace
}  // namespace ctlfo::testing
