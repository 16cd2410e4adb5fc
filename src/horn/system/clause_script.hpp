// The Horn clauses that are in force at each point of an SMT-LIB script: CHC-COMP's dialect with its ∀∃ extensions,
// and z3's `rule` and `query`. What a check does with them is left to a subclass.
#pragma once

#include <map>

#include "horn/system/system.hpp"
#include "logic/smtlib/interpreter.hpp"

namespace ctlfo::core::horn {

// Lets the reader take products of variables. A division by a variable stays an error: SMT-LIB leaves it open at zero.
void allow_products(Store& store, smtlib::TermReader& terms);

class ClauseScript : public smtlib::ScriptSolver {
 public:
  explicit ClauseScript(smtlib::ScriptState& state) : state_(state), store_(state.context.store) {
    allow_products(store_, state.terms);
  }

  void declare(smtlib::Sexpr command) override;
  void add(smtlib::Sexpr command) override;
  void push() override { scopes_.push_back({system_.predicates.size(), system_.clauses.size()}); }
  void pop() override;
  void forget_assertions() override { system_.clauses.clear(); }

  const System& system() const { return system_; }

 protected:
  // What a `query` or the assumptions of a `check-sat` add, for that check alone.
  std::vector<Clause> clauses_of_check(smtlib::Sexpr command);
  // Whether the check, or an option, asks for the model or the derivation to follow the answer.
  bool wants_evidence(smtlib::Sexpr command) const;
  Context& context() const { return state_.context; }

 private:
  struct Scope {
    std::size_t predicates;
    std::size_t clauses;
  };

  void declare_predicate(smtlib::Sexpr command, const std::vector<Sort>& sorts, std::optional<smtlib::Sexpr> result);
  Var parameter(std::size_t position, Sort sort);
  Formula read_rule(smtlib::Sexpr rule);
  Formula read_query(smtlib::Sexpr query);
  void refuse_negation(Formula body, smtlib::Sexpr place) const;
  std::vector<Clause> clauses_of(Formula formula, smtlib::Sexpr command);

  smtlib::ScriptState& state_;
  Store& store_;
  System system_;
  std::vector<Scope> scopes_;
  std::map<std::pair<std::size_t, Sort>, Var> parameters_;
  std::size_t formulas_ = 0;  // that have been turned into clauses
};

// The system to solve at a check that adds these clauses.
System with_clauses(const Store& store, System system, const std::vector<Clause>& clauses);

}  // namespace ctlfo::core::horn
