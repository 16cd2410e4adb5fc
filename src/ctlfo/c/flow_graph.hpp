// The control-flow graph between the lowering and the finished program. Besides steps it has *silent* edges, for
// control that passes on without a step. What they change arrives with the step before.
#pragma once

#include "ctlfo/c/memory/memory.hpp"
#include "horn/analysis/graph.hpp"

namespace ctlfo::core::ctl::c {

// The reserved labels of the locations where a path ends because something has been violated. Without its parentheses,
// each is what an explanation says there.
inline constexpr std::string_view blocked_label = "(assumption_violated)";
inline constexpr std::string_view assertion_label = "(assertion_failed)";
inline constexpr std::string_view aborted_label = "(aborted)";  // by an assertion that the question is not about
inline constexpr std::string_view overflow_label = "(overflow)";
inline constexpr std::string_view dereference_label = "(invalid_dereference)";
inline constexpr std::string_view free_label = "(invalid_free)";
inline constexpr std::string_view leak_label = "(leak)";
inline constexpr std::string_view doubtful_label = "(possible_leak)";

struct FlowEdge {
  Formula guard;
  std::vector<Update> updates;
  LocationId target;
  std::size_t line = 0;
  std::vector<Effect> effects;
  // A call of a procedure has two edges, whose updates give the parameters their values. One leads to the procedure's
  // entry. The other *passes over* the call, to where it returns.
  ProcedureId procedure;
  bool passes_over = false;
};

struct FlowNode {
  Place place;
  std::vector<FlowEdge> edges;
  bool is_silent = false;          // and then it has one edge, without a guard
  std::optional<Value> forgotten;  // a variable that the silent edge makes arbitrary
  bool only_if_repeated = false;   // which it does only if control can come here again
  std::vector<Input> inputs;
  std::string_view enters;  // the function whose inlined body the silent edge leads to
};

// A function whose calls are not inlined.
struct FlowProcedure {
  std::string name;
  LocationId entry;
  LocationId exit;
  Vars parameters;
  Var result;  // invalid if there is none
};

struct FlowGraph {
  horn::Graph<LocationId> successors() const;
  // The nodes that can be reached from the start, whatever the guards.
  std::vector<LocationId> reachable() const;

  IndexVector<LocationId, FlowNode> nodes;
  LocationId start;  // silent edges lead from it to the entry of `main`
  IndexVector<ProcedureId, FlowProcedure> procedures;
  IndexSet<Var> shared;  // the variables that a call does not have a copy of
  IndexMap<LocationId, std::vector<std::string>> labels;
  IndexMap<LocationId, std::pair<Place, std::string>> refusals;  // an error, if some path leads there
};

// Whether control can come back to each node.
IndexVector<LocationId, bool> nodes_on_cycles(const FlowGraph& graph);

}  // namespace ctlfo::core::ctl::c
