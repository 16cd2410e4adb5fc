// From a transition relation to a control-flow graph. The first variables of small range are the control state: each
// of their reachable valuations is a location. The other variables stay data, and keep within their ranges.
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

struct Range {
  Integer lowest;
  Integer highest;
};

struct Action {
  Formula relation;  // over the variables and their primed copies
  IndexSet<Var> changed;
  bool keeps_the_rest = false;
  std::size_t line = 0;
};

struct RelationalModel {
  struct Variable {
    Var var;
    std::optional<Range> range;
    bool is_symbolic = false;  // Boolean or enumerated
  };

  std::vector<Variable> variables;
  IndexMap<Var, Var> primed;  // constants have none
  Formula initial;
  std::vector<Action> actions;
};

// Fills in the program's variables, locations and initial steps.
void expand_control(Context& context, const RelationalModel& model, Program& program);

}  // namespace ctlfo::core::ctl
