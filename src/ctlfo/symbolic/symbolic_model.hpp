// A transition system given by formulas, as SMV and VMT files give it, with the specifications in the file.
//
// It becomes a program with one location. Which variables are really a program counter is for the engines to find.
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

struct Specification {
  enum class Kind {
    temporal,   // of the infinite fair paths
    invariant,  // of all reachable states; or of all steps from them, if it mentions inputs or next values
  };

  std::string name;  // its own, or else its text
  Kind kind = Kind::temporal;
  Formula formula;                    // with the applications of temporal_operators.hpp
  std::optional<InputError> refusal;  // why it cannot be asked
};

// One kind of step: the only one, or that of one process.
struct Transition {
  ActionId action;
  std::size_t line = 0;
  // Next values, and inputs that this kind of step fixes. Each value may mention those before it.
  std::vector<Update> assignments;
  Formula relation;
};

struct SymbolicModel {
  // Has the variables, the names and the demands. The location and its steps are still missing.
  Program program;
  // For each variable that can change, the one that stands for its next value. A step chooses all other variables
  // that it mentions afresh: inputs, and what picks a member of a set.
  IndexMap<Var, Var> next;
  Formula initial;
  std::vector<Transition> transitions;
  IndexVector<DemandId, Response> responses;  // over the state and the inputs
  std::vector<Specification> specifications;
};

// A new Boolean variable that runs do not show. It starts with any value, and takes any in each step.
Var add_auxiliary_variable(Store& store, SymbolicModel& model, const std::string& name);

Program program_of(Store& store, SymbolicModel model);

}  // namespace ctlfo::core::ctl
