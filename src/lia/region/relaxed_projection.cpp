#include "lia/region/relaxed_projection.hpp"

#include "lia/arithmetic/constraint.hpp"
#include "lia/elimination/floor_namer.hpp"

namespace ctlfo::core::lia {
namespace {

void eliminate_relaxed(Store& store, std::vector<Constraint>& constraints, Var variable) {
  const auto involves = [&](const Constraint& constraint) { return constraint.term.mentions(variable); };
  const std::vector<Constraint> involved = filtered(constraints, involves);
  std::erase_if(constraints, involves);
  store.budget().charge(constraints.size() + 20 * involved.size());
  const auto equality =
      std::find_if(involved.begin(), involved.end(), [](auto& c) { return c.relation == Relation::zero; });
  if (equality != involved.end()) {
    Linear value = equality->term / -equality->term.coefficient(variable);
    value.extract(variable);
    if (store.sort(variable) == Sort::integer && !store.is_integral(value) && store.is_integral(equality->term)) {
      constraints.push_back({value, Relation::divisible, 1});
    }
    for (Constraint constraint : involved) {
      constraint.term.substitute(variable, value);
      if (constraint.relation != Relation::divisible || store.is_integral(equality->term)) {
        constraints.push_back(std::move(constraint));
      }
    }
    return;
  }
  constexpr std::size_t most_resolvents = 16;
  const std::size_t limit = constraints.size() + most_resolvents;
  for (const Constraint& upper : involved) {
    for (const Constraint& lower : involved) {
      const bool opposed = upper.term.coefficient(variable).sign() > 0 && lower.term.coefficient(variable).sign() < 0;
      if (opposed && upper.is_inequality() && lower.is_inequality() && constraints.size() < limit) {
        constraints.push_back(resolve(upper, lower, variable));
      }
    }
  }
}

}  // namespace

Cube relaxed_projection(Store& store, const Cube& cube, const IndexSet<Var>& kept) {
  Cube result;
  std::vector<Constraint> constraints;
  Vars eliminated;
  FloorNamer without_floors(store);
  Cube literals = mapped(cube, [&](Formula literal) { return without_floors(literal); });
  append(literals, without_floors.definitions);
  for (const Formula literal : literals) {
    if (store.kind(literal) == Kind::truth || store.kind(literal) == Kind::variable) {
      if (literal.is_false() || kept.contains(literal.var())) result.push_back(literal);
      continue;
    }
    const std::size_t before = eliminated.size();
    for (const Monomial& monomial : store.linear(store.child(literal)).monomials()) {
      if (!kept.contains(monomial.var)) eliminated.push_back(monomial.var);
    }
    if (eliminated.size() == before) {
      result.push_back(literal);
    } else if (auto constraint = as_constraint(store, literal)) {
      constraints.push_back(std::move(*constraint));
    } else if (store.kind(literal) == Kind::divides && store.constant(literal) == 2) {
      constraints.push_back({store.linear(store.child(literal)) + 1, Relation::divisible, 2});
    }
  }
  sort_unique(eliminated);
  while (!eliminated.empty()) {
    auto next = std::find_if(eliminated.begin(), eliminated.end(), [&](Var variable) {
      return any_of(constraints,
                    [&](const Constraint& c) { return c.relation == Relation::zero && c.term.mentions(variable); });
    });
    if (next == eliminated.end()) --next;
    eliminate_relaxed(store, constraints, *next);
    eliminated.erase(next);
  }
  for (const Constraint& constraint : constraints) result.push_back(as_formula(store, constraint));
  return result;
}

}  // namespace ctlfo::core::lia
