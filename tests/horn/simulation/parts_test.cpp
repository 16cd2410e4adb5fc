// The parts of the simulation engine, each alone.
#include <gmock/gmock.h>

#include "horn/simulation/conjecture.hpp"
#include "lia/core/solver.hpp"
#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

namespace simulation = horn::simulation;
using simulation::Values;
using ::testing::ElementsAre;

TEST(SimulationExpressions, HaveTheValuesThatAModelGives) {
  int compiled = 0;
  const int cases = for_all(200, [&](Tape& tape) {
    Workbench bench;
    const std::string source = random_formula(tape, {}, 3);
    const Formula formula = bench.term(source);
    if (!simulation::can_be_compiled(bench.store, std::array{formula})) return;
    ++compiled;
    const Vars inputs =
        mapped(std::array{"x", "y", "z", "p", "q"}, [&](const char* name) { return bench.variable(name); });
    const simulation::Expression expression(bench.store, formula, inputs);
    const bool differs = bench.some_point(2, [&](Model& model) {
      const Values values = mapped(inputs, [&](Var input) { return simulation::value_of(model.value(input)).value(); });
      return expression.holds(values) != model.holds(formula) ||
             (expression.distance(values) == 0) != model.holds(formula);
    });
    require(!differs, source);
  });
  EXPECT_GT(compiled, cases / 2);
}

TEST(SimulationExpressions, MeasureHowFarAFormulaIsFromHolding) {
  Workbench bench;
  const Vars inputs{bench.variable("x"), bench.variable("y")};
  EXPECT_EQ(simulation::Expression(bench.store, bench.term("(and (> x 9) (= y 3))"), inputs).distance({0, 5}), 12);
  EXPECT_EQ(simulation::Expression(bench.store, bench.term("(or (> x 9) (= y 3))"), inputs).distance({0, 5}), 2);
  EXPECT_FALSE(simulation::can_be_compiled(bench.store, std::array{bench.term("(< r 1.0)")}));
  EXPECT_FALSE(simulation::can_be_compiled(bench.store, std::array{bench.term("(< x 100000000000000000000)")}));
}

TEST(SimulationEquations, AreThoseOfAllThePoints) {
  Workbench bench;
  simulation::Equations equations(3);
  // 2y = x + 1, and z is free.
  for (const Values& point : {Values{1, 1, 0}, {3, 2, 7}, {-5, -2, 1}, {9, 5, -4}}) {
    equations.add_point(point, bench.context.budget);
  }
  EXPECT_THAT(equations.small_ones(), ElementsAre(Values{1, -2, 0, 1}));
  equations.add_point({0, 0, 0}, bench.context.budget);
  EXPECT_THAT(equations.small_ones(), ElementsAre());
}

TEST(SimulationConjectures, AreShortAndHoldInAllSamples) {
  Workbench bench;
  const Vars flags = mapped(std::array{"x", "y", "z"}, [&](const char* name) { return bench.variable(name); });
  // x and y are never both 1.
  const std::vector<Values> samples{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
  simulation::Vocabulary vocabulary(bench.store, simulation::Roles(bench.store, {}), flags, samples, {});
  const auto lemma_against = [&](const Values& position, const std::string& reason) {
    return conjecture(bench.store, vocabulary, position, conjuncts_of(bench.store, bench.term(reason)),
                      simulation::Evidence::any);
  };
  EXPECT_EQ(lemma_against({1, 1, 1}, "(and (> x 0) (> y 0) (> z 0))"), bench.term("(or (<= x 0) (<= y 0))"));
  EXPECT_EQ(lemma_against({1, 0, 1}, "(and (> x 0) (<= y 0) (> z 0))"), std::nullopt);
}

}  // namespace
}  // namespace ctlfo::testing
