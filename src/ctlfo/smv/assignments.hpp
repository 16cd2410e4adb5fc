// The ASSIGN sections of an SMV model: what they say of the initial states, of all states and of the steps.
#pragma once

#include "ctlfo/smv/evaluator.hpp"

namespace ctlfo::core::ctl::smv {

struct Assignments {
  Terms initial;
  Terms in_every_state;
  // Of one process. Each value may mention the next values before it, and picks that meet `conditions`.
  struct OfProcess {
    std::vector<Update> next_values;
    Terms conditions;
  };
  IndexVector<ProcessId, OfProcess> processes;
  IndexSet<SymbolId> written_out;           // the variables that are no part of the state, since it determines them
  IndexMap<SymbolId, std::size_t> offsets;  // of the first assignment that changes each variable
  bool can_block_steps = false;             // whether `conditions` mention more than picks
  std::vector<std::string> warnings;
};

// Adds the elements of assigned arrays to the tree. Nothing but constants may have been evaluated before. Refuses what
// NuSMV refuses: a variable that is assigned twice, assignments that depend on each other in a circle, and a value
// outside the variable's type.
Assignments read_assignments(Store& store, const Source& source, SyntaxTree& tree, Symbols& symbols,
                             Evaluator& evaluator);

// Fails at `offset` if the value mentions next values, or inputs, where it must be about one state.
void require_one_state(const Store& store, const Source& source, const Symbols& symbols, const Terms& terms,
                       std::size_t offset, std::string_view where, bool allows_inputs = false);

}  // namespace ctlfo::core::ctl::smv
