#include <gtest/gtest.h>

#include "lia/constraint.hpp"
#include "lia/integer/omega.hpp"
#include "lia/optimisation.hpp"
#include "lia/simplex/simplex.hpp"
#include "logic/walk.hpp"
#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

using namespace core::lia;

// a x + b y <= c
using HalfPlane = std::array<int, 3>;

// A bounded polygon that is not empty has a vertex, where two of its edges' lines meet.
bool has_vertex(const std::vector<HalfPlane>& planes) {
  return any_of(planes, [&](const HalfPlane& g) {
    return any_of(planes, [&](const HalfPlane& h) {
      const int determinant = g[0] * h[1] - g[1] * h[0];
      if (determinant == 0) return false;
      const Rational x(g[2] * h[1] - g[1] * h[2], determinant);
      const Rational y(g[0] * h[2] - g[2] * h[0], determinant);
      return all_of(planes, [&](const HalfPlane& plane) { return x * plane[0] + y * plane[1] <= plane[2]; });
    });
  });
}

TEST(Simplex, AgreesWithVertexEnumerationAndExplainsItsConflicts) {
  for_all(1000, [](Tape& tape) {
    Workbench bench;
    Simplex simplex(bench.context);
    const std::array columns{simplex.add_column(), simplex.add_column()};
    std::vector<HalfPlane> planes{{1, 0, 9}, {-1, 0, 9}, {0, 1, 9}, {0, -1, 9}};
    for (int count = 1 + tape.below(6); count > 0; --count) {
      planes.push_back({2 * tape.around_zero(2) + 1, 2 * tape.around_zero(3) + 1, tape.around_zero(12)});
    }
    for (std::size_t i = 0; i < planes.size(); ++i) {
      const auto summands = filtered(std::vector<Summand>{{columns[0], planes[i][0]}, {columns[1], planes[i][1]}},
                                     [](const Summand& s) { return !s.coefficient.is_zero(); });
      simplex.tighten(simplex.add_sum(summands), Side::upper, {planes[i][2], 0}, Literal(Proposition(i)));
      const bool feasible = simplex.check();
      require(i < 3 || feasible == has_vertex({planes.begin(), planes.begin() + static_cast<std::ptrdiff_t>(i) + 1}),
              "wrong at plane ", i);
      if (feasible) continue;
      std::array<Integer, 3> sum;
      for (std::size_t j = 0; j < simplex.conflict().reasons.size(); ++j) {
        for (std::size_t k = 0; k < 3; ++k) {
          sum[k] += simplex.conflict().weights[j] * planes[simplex.conflict().reasons[j].proposition().raw()][k];
        }
      }
      return require(sum[0] == 0 && sum[1] == 0 && sum[2] < 0, "the Farkas coefficients prove nothing");
    }
  });
}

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

}  // namespace
}  // namespace ctlfo::testing
