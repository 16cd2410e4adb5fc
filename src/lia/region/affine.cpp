#include "lia/region/affine.hpp"

namespace ctlfo::core::lia {
namespace {

// A combination of the equations of two systems, and the part of it that comes from the first.
struct Combination {
  Linear whole;
  Linear of_first;
};

// Removes from `row` the last variable of `pivot`, or the constant if `pivot` has no variable.
void eliminate_with(const Combination& pivot, Combination& row) {
  const auto leading = [&](const Linear& term) {
    return pivot.whole.is_constant() ? term.constant() : term.coefficient(pivot.whole.monomials().back().var);
  };
  const Rational excess = leading(row.whole);
  if (excess.is_zero()) return;
  const Rational factor = -excess / leading(pivot.whole);
  row.whole.add(pivot.whole, factor);
  row.of_first.add(pivot.of_first, factor);
}

// Solves each equation for its last variable, and removes that variable from the others.
void reduce_to_echelon(std::vector<Linear>& equations) {
  for (std::size_t i = 0; i < equations.size(); ++i) {
    if (equations[i].is_constant()) continue;
    const Monomial pivot = equations[i].monomials().back();
    for (std::size_t j = 0; j < equations.size(); ++j) {
      if (j != i) equations[j].add(equations[i], -equations[j].coefficient(pivot.var) / pivot.coefficient);
    }
  }
  std::erase_if(equations, [](const Linear& equation) { return equation.is_constant(); });
}

}  // namespace

// Where a combination of both systems is zero, its part from the first follows from the second too. Gaussian
// elimination finds a basis of those combinations (Zassenhaus).
std::vector<Linear> affine_hull(const std::vector<Linear>& first, const std::vector<Linear>& second, Budget& budget) {
  if (first.empty() || second.empty()) return {};
  const std::vector<Linear> equations = joined(first, second);
  IndexSet<Var> variables;
  for (const Linear& equation : equations) {
    for (const Monomial& monomial : equation.monomials()) variables.insert(monomial.var);
  }
  budget.charge(20 + variables.size() * equations.size() * equations.size());
  std::vector<Combination> pivots;
  std::vector<Linear> common;
  for (std::size_t i = 0; i < equations.size(); ++i) {
    Combination row{equations[i], i < first.size() ? equations[i] : Linear()};
    for (const Combination& pivot : pivots) eliminate_with(pivot, row);
    if (row.whole.is_zero()) {
      common.push_back(std::move(row.of_first));
    } else {
      pivots.push_back(std::move(row));
    }
  }
  reduce_to_echelon(common);
  return common;
}

}  // namespace ctlfo::core::lia
