// The core of the decision engine. It owns the SAT solver and the theories, and turns formulas into clauses.
//
// Each connective gets a proposition, its *gate*, with clauses only for the directions in which it is used (Plaisted
// and Greenbaum, 1986). Those clauses, and all that a theory adds, only define new propositions and variables. So they
// stay true when an assertion is withdrawn, and a solver can keep them from one question to the next.
#pragma once

#include <memory>

#include "lia/sat/cdcl.hpp"

namespace ctlfo::core::lia {

class Core {
 public:
  explicit Core(Context& context) : context_(context), store_(context.store), sat_(context) {}

  // A theory is constructed from the core and its own number. Each atom goes to the first theory that owns it.
  template <class SomeTheory>
  SomeTheory& add_theory() {
    auto theory = std::make_unique<SomeTheory>(*this, TheoryId(theories_.size()));
    SomeTheory& added = *theory;
    sat_.add_theory(added);
    theories_.push_back(std::move(theory));
    return added;
  }

  Context& context() const { return context_; }
  Cdcl& sat() { return sat_; }
  const Cdcl& sat() const { return sat_; }
  void clear();

  // These two require that no decision is in force.
  // A literal that implies the formula, and can be made true whenever the formula is.
  Literal literal(Formula formula);
  // Adds clauses that say `condition -> formula`.
  void require(Literal condition, Formula formula);
  // For a theory, while it takes in an atom: a formula that defines a term, and so can always be made true.
  void define(Formula definition) { pending_.push_back({Literal(), definition}); }

  // The literal of a formula that has one already, and all such formulas.
  std::optional<Literal> known_literal(Formula formula) const;
  std::vector<std::pair<Formula, Literal>> encoded_formulas() const;

  bool solve(std::span<const Literal> assumptions);
  // After true: the values of all variables and operations that have been encoded. Operations are opaque in it.
  Model model() const;

 private:
  struct Gate {
    Literal literal;
    std::array<bool, 2> is_defined{};  // whether it implies its formula; whether its negation implies the negation
  };
  struct Requirement {
    Literal condition;
    Formula formula;
  };

  Theory& owner_of(Formula atom) const;
  Formula rewritten(Formula formula);
  Gate new_gate(Formula formula);
  Literal gate(Formula formula);
  void add_disjunction(Literal condition, Formula formula);
  void add_clauses(Requirement requirement);
  void add_pending_clauses();

  Context& context_;
  Store& store_;
  Cdcl sat_;
  std::vector<std::unique_ptr<Theory>> theories_;
  IndexMap<Formula, Gate> gates_;
  std::vector<std::pair<Var, Literal>> booleans_;
  std::vector<Requirement> pending_;
  Literals clause_;
};

}  // namespace ctlfo::core::lia
