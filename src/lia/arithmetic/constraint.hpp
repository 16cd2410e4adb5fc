// Arithmetic literals taken out of the store, in the form on which elimination and Farkas' lemma compute.
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

enum class Relation : std::uint8_t { nonpositive, negative, zero, divisible };

struct Constraint {
  Linear term;
  Relation relation = Relation::nonpositive;
  Integer modulus = 0;  // of `divisible`

  bool is_inequality() const { return relation == Relation::nonpositive || relation == Relation::negative; }
};

// Nothing for a Boolean literal, a disequality or a negated divisibility. Integer constraints are never strict.
std::optional<Constraint> as_constraint(const Store& store, Formula literal);
Formula as_formula(Store& store, const Constraint& constraint);

// Of an inequality whose monomials are integers: rounds the constant, so that it is not strict and can be met exactly.
void round_inward(Constraint& constraint);
// What an upper and a lower bound on `variable` imply without it.
Constraint resolve(const Constraint& upper, const Constraint& lower, Var variable);

}  // namespace ctlfo::core::lia
