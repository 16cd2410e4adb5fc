#include <gtest/gtest.h>

#include "lia/arithmetic/constraint.hpp"
#include "lia/frontend/optimisation.hpp"
#include "lia/integer/omega.hpp"
#include "logic/walk.hpp"
#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

using namespace core::lia;

TEST(Solver, AgreesWithEnumerationUnderPushPopAndAssumptions) {
  for_all(150, [](Tape& tape) {
    Workbench bench;
    core::lia::Solver solver(bench.context);
    Terms stack{bench.term(in_box(2))};
    solver.add(stack[0]);
    for (int round = 0; round < 6; ++round) {
      if (stack.size() > 1 && tape.one_in(3)) {
        solver.pop();
        stack.pop_back();
      } else {
        solver.push();
        solver.add(stack.emplace_back(bench.term(random_formula(tape, {}, 2))));
      }
      const Terms assumed{bench.term(random_formula(tape, {}, 0)), bench.term(random_formula(tape, {}, 1))};
      const auto has_point = [&](const Terms& more) {
        return bench.some_point(2, [&, all = bench.store.all(joined(stack, more))](Model& m) { return m.holds(all); });
      };
      if (solver.check(assumed)) {
        require(solver.model().holds(bench.store.all(joined(stack, assumed))), "a bad model in round ", round);
      } else {
        require(!has_point(solver.core()), "a bad core in round ", round);
      }
    }
  });
}

TEST(Omega, AgreesWithEnumeration) {
  for_all(300, [](Tape& tape) {
    Workbench bench;
    Terms literals = conjuncts_of(bench.store, bench.term(in_box(3)));
    for (int count = 1 + tape.below(4); count > 0; --count) {
      const std::string relation = tape.pick({"<=", ">=", "<=", "="});
      const std::string sum = random_integer_term(tape, {.largest_coefficient = 11}, 0);
      literals.push_back(bench.term(text("(", relation, " ", sum, " ", numeral(tape.around_zero(9)), ")")));
    }
    std::erase_if(literals, [&](Formula literal) { return bench.store.kind(literal) == Kind::truth; });
    auto outcome =
        omega_test(mapped(literals, [&](Formula literal) { return as_constraint(bench.store, literal).value(); }), {},
                   bench.context.budget);
    if (const auto* core = std::get_if<OmegaCore>(&outcome)) {
      const Formula needed = bench.store.all(mapped(*core, [&](std::uint32_t position) { return literals[position]; }));
      return require(!bench.some_point(3, [&](Model& model) { return model.holds(needed); }),
                     "the core has a solution");
    }
    Model model(bench.store);
    for (const auto& [variable, value] : std::get<OmegaSolution>(outcome)) {
      require(value.is_integer(), "a fraction");
      model.set(variable, value);
    }
    require(model.holds(bench.store.all(literals)), "not a solution");
  });
}

TEST(Solver, EndsOnUnboundedProblemsWithoutIntegerSolutions) {
  Workbench bench;
  // A thin prism along (1, 1, 1): branching alone would follow it for ever.
  EXPECT_FALSE(find_model(
      bench.context,
      bench.term(
          "(let ((a (- x z)) (b (- y z))) (and (<= 27 (+ (* 11 a) (* 13 b)) 45) (<= (- 10) (- (* 7 a) (* 9 b)) 4)))")));
  EXPECT_FALSE(find_model(bench.context, bench.term("(and (= (+ (* 6 x) (* 10 y)) (+ z 1)) (= z (* 4 w)))")));
  EXPECT_FALSE(find_model(bench.context, bench.term("(and (< (- x y) r) (< r (+ (- x y) 1)) (is_int r))")));
}

TEST(Optimisation, AgreesWithEnumeration) {
  for_all(150, [](Tape& tape) {
    Workbench bench;
    const Formula formula = bench.store.both(bench.term(in_box(2)), bench.term(random_formula(tape, {}, 2)));
    const core::logic::Term objective = bench.term(random_integer_term(tape, {}, 1));
    std::optional<Rational> best;
    bench.some_point(2, [&](Model& model) {
      if (model.holds(formula) && best < model.value(objective)) best = model.value(objective);
      return false;
    });
    if (!best) return;
    const auto found = maximise(bench.context, formula, bench.store.linear(objective));
    require(found && found->attained && found->value == *best, "the maximum is ", best->to_string());
  });
}

// Each optimum must be a bound that nothing tighter replaces, and no solution may stop an unbounded objective.
TEST(Optimisation, HoldsOnUnboundedMixedFormulas) {
  for_all(300, [](Tape& tape) {
    Workbench bench;
    Store& store = bench.store;
    const std::string text = random_formula(tape, {.reals = {"r"}, .largest_coefficient = 7}, 2);
    const Formula formula = bench.term(text);
    const auto possible = [&](Formula f) { return find_model(bench.context, store.both(formula, f)).has_value(); };
    if (!possible(always)) return;
    const Linear objective = store.linear(bench.term(tape.one_in(2) ? "(- y)" : "(+ (to_real x) r)"));
    const std::optional<Supremum> best = maximise(bench.context, formula, objective);
    if (!best) return require(possible(store.less(1'000'000, objective)), "bounded: ", text);
    require(!possible(store.less(best->value, objective)), "too low: ", text);
    require(possible(store.less(best->value - Rational(1, 1'000'000), objective)), "too high: ", text);
    require(possible(store.equal(best->value, objective)) == best->attained, "attained: ", text);
  });
}

}  // namespace
}  // namespace ctlfo::testing
