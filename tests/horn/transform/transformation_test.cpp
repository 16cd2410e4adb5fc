#include "horn/transform/transformation.hpp"

#include <gtest/gtest.h>

#include "horn/pdr/pdr.hpp"
#include "horn/transform/linearisation.hpp"
#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

// Loop counts to 6 by way of Middle, and carries a tally that nothing reads. Dead has no fact, and Aside no query.
std::string counter(int forbidden) {
  return text("(declare-fun Loop (Int Int) Bool)(declare-fun Middle (Int Int) Bool)",
              "(declare-fun Dead (Int) Bool)(declare-fun Aside (Int) Bool)(assert (Loop 0 7))",
              "(assert (forall ((x Int) (t Int)) (=> (and (Loop x t) (< x 6)) (Middle (+ x 1) (+ t x)))))",
              "(assert (forall ((x Int) (t Int)) (=> (Middle x t) (Loop (+ x 1) t))))",
              "(assert (forall ((x Int)) (=> (Dead x) (Loop x x))))",
              "(assert (forall ((x Int) (t Int)) (=> (Loop x t) (Aside x))))",
              "(assert (forall ((x Int) (t Int)) (=> (Loop x t) (distinct x ", forbidden, "))))");
}

std::size_t size_of(const horn::Rules& rules) {
  std::size_t size = 0;
  for (const horn::Rule& rule : rules.rules) size += 1 + (rule.head ? rule.head->arguments.size() : 0);
  return size;
}

void expect_smaller_with_a_way_back(horn::Transformed (*transform)(Context&, const horn::Rules&)) {
  for (const auto& [forbidden, answer] : {std::pair{9, "sat"}, {4, "unsat"}}) {
    SystemBench bench(counter(forbidden));
    const horn::Rules given = bench.rules();
    const horn::Transformed result = transform(bench.context, given);
    EXPECT_LT(size_of(result.rules), size_of(given));
    const horn::Interpretation nothing_known(result.rules.parameters.size(), always);
    EXPECT_EQ(bench.verdict(result.back(horn::solve_by_pdr(bench.context, result.rules, nothing_known))), answer);
  }
}

TEST(Transformation, Inlining) { expect_smaller_with_a_way_back(horn::inline_predicates); }
TEST(Transformation, DroppingUselessRules) { expect_smaller_with_a_way_back(horn::drop_useless_rules); }
TEST(Transformation, DroppingUnusedArguments) { expect_smaller_with_a_way_back(horn::drop_unused_arguments); }
TEST(Transformation, AllTogether) {
  expect_smaller_with_a_way_back(
      [](core::logic::Context& context, const horn::Rules& rules) { return horn::simplify_rules(context, rules); });
}

TEST(Transformation, Linearisation) {
  SystemBench bench(over_x({"(=> (> x 0) (Q x))", "(=> (> x 5) (P x))"}) +
                    "(declare-wfp R (Int Int) Bool)(assert (forall ((x Int) (d Int))"
                    " (=> (and (P x) (Q d) (> x 0)) (and (P (- x d)) (R x (- x d))))))");
  const horn::Linearised linear = horn::linearise(bench.context, bench.system);
  EXPECT_TRUE(all_of(linear.system.clauses, [](const horn::Clause& clause) { return clause.premises.size() <= 1; }));
  horn::Finding finding = horn::solve_by_fixpoints(bench.context, linear.system);
  linear.back(bench.store, std::get<horn::Solution>(finding));
  EXPECT_EQ(bench.verdict(std::move(finding)), "sat");
}

}  // namespace
}  // namespace ctlfo::testing
