// Equality solving: assertions that fix a variable, or tie it to a few others, are substituted away before encoding.
// Everything else that preprocessing usually does happens in the store's constructors as the substitution runs.
#pragma once

#include "lia/layer.hpp"
#include "logic/model.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {

class EqualitySolver {
 public:
  // Solves where that makes the problem easier.
  explicit EqualitySolver(Store& store) : store_(store) {}
  // Solves for these variables only, and wherever it can.
  EqualitySolver(Store& store, IndexSet<Var> wanted) : store_(store), wanted_(std::move(wanted)) {}

  // The formula, which must be free of quantifiers, after solving what it allows.
  Formula solve(Formula formula);
  // A term in what is left of the variables.
  Term apply(Term term);
  // Gives the solved variables their values.
  void complete(Model& model);

 private:
  bool define(Formula conjunct);
  bool define_number(const Linear& zero);
  bool try_bind(Var variable, Term value);
  void flush();

  Store& store_;
  std::optional<IndexSet<Var>> wanted_;
  std::vector<Substitution> rounds_;
  Vars solved_;
  // Definitions found in this round. A definition may mention defined variables, but not in a cycle.
  IndexMap<Term, Term> definitions_;
};

}  // namespace ctlfo::core::lia
