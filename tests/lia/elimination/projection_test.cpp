#include "lia/elimination/projection.hpp"

#include <gtest/gtest.h>

#include "lia/elimination/interpolation.hpp"
#include "lia/elimination/quantifiers.hpp"
#include "lia/region/farkas.hpp"
#include "lia/region/hull.hpp"
#include "logic/walk.hpp"
#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

using namespace core::lia;

TEST(Projection, HoldsInItsModelAndItsWitnessesWork) {
  for_all(1000, [](Tape& tape) {
    Workbench bench;
    const std::string text = random_formula(tape, tape.one_in(3) ? Vocabulary{.reals = {"r", "s"}} : Vocabulary(), 3);
    const Formula formula = bench.term(text);
    std::optional<Model> model = find_model(bench.context, formula);
    if (!model) return;
    const Vars eliminated = filtered(variables_of(bench.store, formula), [&](Var) { return tape.one_in(2); });
    const Projection projection = project_with_witnesses(bench.context, formula, eliminated, *model);
    const Formula shadow = bench.store.all(projection.literals);
    require(model->holds(shadow), "the model is lost: ", text);
    require(!any_of(joined(projection.witnesses, projection.literals),
                    [&](Term t) { return mentions(bench.store, t, eliminated); }),
            "a variable stays: ", text);
    require(!find_model(bench.context, bench.store.both(shadow, !Substitution(bench.store, eliminated,
                                                                              projection.witnesses)(formula))),
            "bad witnesses: ", text);
  });
}

TEST(Elimination, AgreesWithEnumeration) {
  for_all(150, [](Tape& tape) {
    Workbench bench;
    const std::string text = "(and (<= (- 4) z 4) " + random_formula(tape, {}, 2) + ")";
    const Formula formula = bench.term(text);
    const Var z = bench.variable("z");
    Terms instances;
    for (int value = -4; value <= 4; ++value) {
      instances.push_back(Substitution(bench.store, std::array{z}, std::array{bench.store.sum(value)})(formula));
    }
    const Formula same =
        bench.store.iff(eliminate_exists(bench.context, std::array{z}, formula), bench.store.any(instances));
    require(!bench.some_point(3, [&](Model& model) { return !model.holds(same); }), text);
  });
}

TEST(Skolem, FindsTermsExactlyWhenThereAreSome) {
  Workbench bench;
  const Vars y{bench.variable("y")};
  const Formula halves = bench.term("(= x (* 2 y))");
  EXPECT_FALSE(skolem_terms(bench.context, always, y, halves));
  const Formula premise = bench.term("((_ divisible 6) x)");
  const Terms terms = skolem_terms(bench.context, premise, y, halves).value();
  EXPECT_FALSE(find_model(bench.context, bench.store.both(premise, !Substitution(bench.store, y, terms)(halves))));
}

TEST(Interpolation, SeparatesOverTheSharedVariables) {
  for_all(300, [](Tape& tape) {
    Workbench bench;
    const Formula first = bench.term(random_formula(tape, {.integers = {"x", "y", "z"}, .booleans = {}}, 2));
    const Formula second = bench.term(random_formula(tape, {.integers = {"x", "y", "w"}, .booleans = {}}, 2));
    const auto between =
        core::lia::interpolate(bench.context, first, second, {bench.variable("x"), bench.variable("y")});
    const auto meet = [&](Formula a, Formula b) {
      return find_model(bench.context, bench.store.both(a, b)).has_value();
    };
    require(between.has_value() != meet(first, second), "wrong about whether there is an interpolant");
    if (between) {
      require(!meet(first, !*between) && !meet(*between, second) &&
                  !mentions(bench.store, *between, Vars{bench.variable("z"), bench.variable("w")}),
              "not an interpolant");
    }
  });
}

TEST(Regions, CoversPartitionsAndHullsKeepTheirPromises) {
  for_all(300, [](Tape& tape) {
    Workbench bench;
    Regions regions(bench.context);
    Store& store = bench.store;
    const std::string text =
        random_formula(tape,
                       {.reals = tape.one_in(4) ? std::vector<std::string>{"r"} : std::vector<std::string>(),
                        .largest_coefficient = 2,
                        .divisions = tape.one_in(4)},
                       2);
    const Formula formula = bench.term(text);
    const Cube known{bench.term("(>= (+ x y) (- 1))")};
    const auto possible = [&](Formula f) { return find_model(bench.context, store.both(known[0], f)).has_value(); };
    require(regions.satisfiable(known, formula) == possible(formula), "satisfiable: ", text);
    require(!possible(!store.iff(regions.simplify(formula, known), formula)), "cover: ", text);
    const Cubes parts = regions.partition(formula, known);
    require(!possible(!store.iff(as_formula(store, parts), formula)), "partition: ", text);
    if (parts.size() < 2) return;
    require(!possible(store.all(joined(parts[0], parts[1]))), "overlap: ", text);
    for (const Cube& joint :
         {hull(regions, parts[0], parts[1], {{}, true}), widen(regions, parts[0], parts[1], {}, true)}) {
      require(!possible(store.both(as_formula(store, Cubes{parts[0], parts[1]}), !store.all(joint))), "hull: ", text);
    }
  });
}

TEST(Regions, ABranchOnAnIntegerIsNoBound) {
  Workbench bench;
  Regions regions(bench.context);
  const Cube cube{bench.term("(<= (+ (* 2 r) (to_real (* 2 y))) (- 1.0))")};
  const Linear y(bench.variable("y"));
  EXPECT_FALSE(regions.bound(cube, y));
  EXPECT_FALSE(regions.bound(cube, y * -1));
}

TEST(Regions, BoundsAreImplied) {
  for_all(300, [](Tape& tape) {
    Workbench bench;
    Regions regions(bench.context);
    const std::string text = random_formula(tape, {.reals = {"r"}, .largest_coefficient = 7, .divisions = false}, 2);
    for (const Cube& cube : regions.cover(bench.term(text), {})) {
      for (const char* direction : {"x", "(- x)", "(+ y z)", "(- y (* 2 z))"}) {
        const std::optional<Formula> bound = regions.bound(cube, bench.store.linear(bench.term(direction)));
        require(!bound || regions.implies(cube, *bound), "bound: ", text);
      }
    }
  });
}

TEST(Regions, CoalesceNeighbours) {
  Workbench bench;
  EXPECT_EQ(
      Regions(bench.context).simplify(bench.term("(or (= x 0) (<= 1 x 4) (and (= x 5) p) (and (= x 5) (not p)))"), {}),
      bench.term("(<= 0 x 5)"));
}

TEST(Hull, KeepsAffineRelationsAndStrides) {
  Workbench bench;
  Regions regions(bench.context);
  const auto cube = [&](const std::string& text) { return conjuncts_of(bench.store, bench.term(text)); };
  const Cube joint = hull(regions, cube("(and (= x 1) (= y 5))"), cube("(and (= x 4) (= y 11))"), {{}, true});
  EXPECT_TRUE(regions.includes(cube("(and (= y (+ (* 2 x) 3)) (<= 1 x 4) (= (mod x 3) 1))"), joint));
}

TEST(Farkas, FindsTheTightestImpliedBound) {
  Workbench bench;
  const Var bound = bench.variable("r");
  Template excess(bench.store.linear(bench.term("(+ (* 2 x) y)")));
  excess.add(-1, bound);
  const Formula implied =
      farkas_implication(bench.context, conjuncts_of(bench.store, bench.term("(and (<= (+ x y) 4) (<= x 3))")), excess);
  EXPECT_TRUE(find_model(bench.context, bench.store.both(implied, bench.term("(= r 7)"))));
  EXPECT_FALSE(find_model(bench.context, bench.store.both(implied, bench.term("(< r 7)"))));
}

}  // namespace
}  // namespace ctlfo::testing
