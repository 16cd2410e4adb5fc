#include "lia/arithmetic/constraint.hpp"

namespace ctlfo::core::lia {

std::optional<Constraint> as_constraint(const Store& store, Formula literal) {
  const Kind kind = store.kind(literal);
  if (kind == Kind::divides && !literal.negated()) {
    return Constraint{store.linear(store.child(literal)), Relation::divisible, store.constant(literal).numerator()};
  }
  if (!store.is_comparison(literal) || (kind == Kind::equals && literal.negated())) return std::nullopt;
  Linear term = store.linear(store.child(literal));
  term.set_constant(-store.constant(literal));
  if (kind == Kind::equals) return Constraint{std::move(term), Relation::zero};
  if (literal.negated()) term *= -1;
  const bool strict = (kind == Kind::below) != literal.negated();
  if (strict && store.sort(store.child(literal)) == Sort::integer) return Constraint{std::move(term) + 1};
  return Constraint{std::move(term), strict ? Relation::negative : Relation::nonpositive};
}

Formula as_formula(Store& store, const Constraint& constraint) {
  switch (constraint.relation) {
    case Relation::nonpositive: return store.nonpositive(constraint.term);
    case Relation::negative: return store.negative(constraint.term);
    case Relation::zero: return store.zero(constraint.term);
    case Relation::divisible: break;
  }
  return store.divides(constraint.modulus, constraint.term);
}

void round_inward(Constraint& constraint) {
  const Rational& constant = constraint.term.constant();
  constraint.term.set_constant(constraint.relation == Relation::negative ? constant.floor() + 1 : constant.ceiling());
  constraint.relation = Relation::nonpositive;
}

Constraint resolve(const Constraint& upper, const Constraint& lower, Var variable) {
  Linear term = upper.term * -lower.term.coefficient(variable);
  term.add(lower.term, upper.term.coefficient(variable));
  const bool strict = upper.relation == Relation::negative || lower.relation == Relation::negative;
  return {std::move(term), strict ? Relation::negative : Relation::nonpositive};
}

}  // namespace ctlfo::core::lia
