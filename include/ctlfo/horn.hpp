// ∀∃ Horn constraints with well-foundedness.
#pragma once

#include "ctlfo/solver.hpp"

namespace ctlfo {

// Of a script in SMT-LIB: sat, unsat or unknown. These three throw InputError.
// The answer is that of the first check. If the script states its clauses and then asks several queries, it is `sat`
// only if none of them is reachable.
CTLFO_API Result solve_horn(Context& context, const Text& system);
// An answer for each `check-sat` and `query`. Only the first can have a certificate.
CTLFO_API std::vector<Result> solve_horn_script(Context& context, const Text& script);
// sat, unsat or invalid; unknown if a limit is reached.
CTLFO_API Result check_horn(Context& context, const Text& system, const Text& certificate);

class CTLFO_API Predicate {
 public:
  Term operator()(const std::vector<Term>& arguments) const;

 private:
  friend class HornSystem;
  Predicate(Term application, std::vector<Term> parameters)
      : application_(std::move(application)), parameters_(std::move(parameters)) {}

  Term application_;
  std::vector<Term> parameters_;
};

// A system built in code.
class CTLFO_API HornSystem {
 public:
  explicit HornSystem(Context& context);
  // A copy is the same system.
  HornSystem(const HornSystem&) = default;
  HornSystem& operator=(const HornSystem&) = default;

  Predicate declare(const std::string& name, const std::vector<Sort>& sorts);
  // A relation on states of these sorts, which takes the state before and then the state after.
  Predicate declare_well_founded(const std::string& name, const std::vector<Sort>& state);
  // The free variables are universal.
  void add(const Term& constraint);

  Result solve();
  // After `sat`: the formula with each predicate replaced by its definition.
  Term interpret(const Term& formula) const;
  // The system as solve_horn() and check_horn() read it.
  Text to_text() const;

 private:
  Predicate add_predicate(const std::string& name, const std::vector<Sort>& sorts, bool well_founded);

  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace ctlfo
