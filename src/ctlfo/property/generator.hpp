// The state of one run of Gen. gen.cpp has the rules of CTL+FO, gen_paths.cpp those of quantified path formulas,
// and gen_calls.cpp those of procedures.
#pragma once

#include <deque>

#include "ctlfo/property/gen.hpp"

namespace ctlfo::core::ctl {

class Generator {
 public:
  Generator(Store& store, const Program& program, const PropertyGraph& graph, SubformulaId root);

  Constraints prove(SubformulaId root);
  Constraints refute(SubformulaId root);

 private:
  // A predicate whose clauses are still to be made.
  struct Task {
    SubformulaId subformula;
    LocationId location;
    Formula application;
    ProductState product_state;  // of a quantified path formula
  };
  // That one of some steps can be taken, for some values of `choices`.
  struct Options {
    Formula some;
    Vars choices;
    Formula facts;
    // Weaker than `some`, where a step's choices leave an unknown open: that one of the steps might be possible.
    Formula perhaps;
  };
  // One of the places between which a subformula's rank falls.
  struct RankedPlace {
    std::size_t number = 0;
    std::string name;
    Vars variables;
  };

  const std::string& name(LocationId location) const;
  std::string symbolic_name(LocationId location) const;
  std::string label(SubformulaId id);
  void count_parents(SubformulaId root);

  Formula after(const Step& step, Formula formula);
  std::vector<Step> initial_steps();
  Formula may_be_taken(const Step& step, Formula outcome);
  Formula can_be_taken(const Step& step, Formula outcome, Vars& choices);
  Options options_among(const std::vector<Step>& steps, const std::function<Formula(const Step&)>& outcome);

  Vars state(SubformulaId id, LocationId location) const;
  Formula holds(SubformulaId id, LocationId location);
  Formula meaning(SubformulaId id, LocationId location);
  Formula junction(const Subformula& node, LocationId location);
  Formula add_predicate(const std::string& place, const Vars& parameters, const Constraints::Origin& origin,
                        const ProductState& product_state = {});

  Terms ranked_state(SubformulaId id, const RankedPlace& place);
  PredicateId add_rank(std::string name, SubformulaId id, std::size_t numbers, std::size_t arrays,
                       const RankedPlace& first);
  Terms state_in_rank(PredicateId rank, const RankedPlace& place);
  Formula falls(const Task& task, const Step& step);

  void add_clause(Terms premises, Formula guard, const Vars& existentials, Formula head, std::string meaning);
  void require(const Task& task, Formula guard, const Vars& existentials, Formula head, const std::string& meaning);
  bool is_direct_termination(const Subformula& node) const;
  void require_steps(const Task& task, Formula done, SubformulaId next);
  void expand(const Task& task);
  Constraints finish();

  PathRules& rules_of(SubformulaId id);
  bool is_sure_to_be_accepted(const Automaton::State& state) const;
  std::string place_name(const ProductState& state) const;
  Vars parameters_at(SubformulaId id, const ProductState& state);
  Formula holds_in_product(SubformulaId id, const ProductState& state);
  Formula outcome_of(const Task& task, const ProductMove& move);
  PredicateId steady_predicate(SubformulaId id);
  Formula conditions_of(const Task& task, const Automaton::Edge& edge);
  void require_some_run(const Task& task);
  void require_no_run(const Task& task);

  Formula add_call_predicate(std::string name, const Vars& parameters);
  Terms premises_of_call(const Step& step);
  Formula summary_of(ProcedureId id);
  Formula call_returns(const Step& step);
  Formula returns_from(ProcedureId id, LocationId location);
  void require_return(ProcedureId id, LocationId location);
  void add_summary_clauses(ProcedureId id);
  void finish_calls();

  Store& store_;
  const Program& program_;
  const PropertyGraph& graph_;
  IndexVector<LocationId, Vars> live_;
  IndexSet<Var> is_state_;
  std::size_t widest_ = 0;  // the most variables that are live at one location, without the arrays
  std::size_t most_arrays_ = 0;
  IndexMap<SubformulaId, std::size_t> parents_;
  IndexMap<SubformulaId, std::size_t> numbers_;
  IndexMap<SubformulaId, PredicateId> steady_;
  IndexMap<Located, Terms> halves_;  // of the atoms of ranks
  std::deque<Task> tasks_;
  IndexMap<ProcedureId, Formula> summaries_;
  std::deque<ProcedureId> unsummarised_;
  IndexMap<ProcedureId, Vars> promised_outputs_;
  std::deque<std::pair<ProcedureId, LocationId>> unexplained_returns_;
  PredicateId return_rank_;
  Constraints result_;
};

}  // namespace ctlfo::core::ctl
