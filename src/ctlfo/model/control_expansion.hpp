// From a transition relation to a control-flow graph. Some variables of finite range are the control state: each
// of their reachable valuations is a location. The other variables stay data, and keep within their ranges.
#pragma once

#include "ctlfo/syntax/property_parser.hpp"

namespace ctlfo::core::ctl {

struct Action {
  Formula relation;  // over the variables and their primed copies
  IndexSet<Var> changed;
  bool keeps_the_rest = false;
  std::size_t line = 0;
  ActionId id;  // invalid for `next`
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

inline constexpr int most_listed_locations = 4096;

// Whether the variable has a finite range and can change.
bool may_be_control(const RelationalModel& model, const RelationalModel::Variable& variable);
// The first variables of small range. Certificates of format 1 rely on this very choice; later ones declare theirs.
Vars control_in_format_1(const RelationalModel& model);
// The number of valuations of all the variables of small range.
Integer control_valuations(const RelationalModel& model);

// Fills in the program's variables, locations and initial steps. Each of `control` must be one that may be. Nothing if
// there are more locations than `most`.
std::optional<Program> expand_control(Context& context, const RelationalModel& model, const Vars& control,
                                      Program program, std::size_t most);

}  // namespace ctlfo::core::ctl
