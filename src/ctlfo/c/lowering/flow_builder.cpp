#include "ctlfo/c/lowering/flow_builder.hpp"

namespace ctlfo::core::ctl::c {

std::size_t own_line(const Place& place) { return place.file->role == File::Role::program ? place.line : 0; }

LocationId FlowBuilder::fresh() {
  constexpr std::size_t most_locations = 1'000'000;
  store_.budget().charge(8);
  store_.budget().retain(sizeof(FlowNode) + sizeof(FlowEdge));
  if (graph_.nodes.size() >= most_locations) {
    origin_.fail("with its calls inlined, the program may have at most 1000000 locations");
  }
  return graph_.nodes.add({origin_});
}

void FlowBuilder::step_to(LocationId target, Formula guard) {
  FlowNode& node = graph_.nodes[here_];
  assert(!node.is_silent);
  node.place = origin_;
  if (!guard.is_false()) node.edges.push_back({guard, {}, target, own_line(origin_)});
}

void FlowBuilder::assign(std::vector<Update> updates, std::vector<Effect> effects) {
  const LocationId next = fresh();
  step_to(next);
  FlowEdge& edge = graph_.nodes[std::exchange(here_, next)].edges.back();
  edge.updates = std::move(updates);
  edge.effects = std::move(effects);
}

void FlowBuilder::pass_to(LocationId target) {
  if (checks_.contains(here_)) assign({});
  FlowNode& node = graph_.nodes[here_];
  assert(node.edges.empty());
  node.is_silent = true;
  node.edges.push_back({always, {}, target, own_line(origin_)});
}

void FlowBuilder::assign_silently(std::vector<Update> updates, std::vector<Effect> effects) {
  if (updates.empty() && effects.empty()) return;
  const LocationId next = fresh();
  pass_to(next);
  FlowEdge& edge = graph_.nodes[std::exchange(here_, next)].edges.back();
  edge.updates = std::move(updates);
  edge.effects = std::move(effects);
}

void FlowBuilder::forget(const Value& variable, bool if_repeated) {
  const LocationId next = fresh();
  pass_to(next);
  FlowNode& node = graph_.nodes[std::exchange(here_, next)];
  node.forgotten = variable;
  node.only_if_repeated = if_repeated;
}

// The results arrive with the step that passes over the call, so a step of its own follows that.
void FlowBuilder::call(ProcedureId procedure, const std::vector<Update>& arguments) {
  const LocationId next = fresh();
  for (const LocationId target : {graph_.procedures[procedure].entry, next}) {
    step_to(target);
    FlowEdge& edge = graph_.nodes[here_].edges.back();
    edge.updates = arguments;
    edge.procedure = procedure;
    edge.passes_over = target == next;
  }
  here_ = next;
}

void FlowBuilder::refuse(const Place& place, std::string cause) {
  store_.budget().retain(sizeof(place) + 2 * cause.size());
  graph_.refusals.insert(std::exchange(here_, fresh()), {place, std::move(cause)});
}

void FlowBuilder::settle() {
  if (!checks_.contains(here_) && inputs_here().empty()) return;
  const LocationId next = fresh();
  pass_to(next);
  here_ = next;
}

void FlowBuilder::check(Formula condition, std::string_view label) {
  if (!condition.is_true()) checks_[here_][label].push_back(condition);
}

bool FlowBuilder::has_label(std::string_view name) const {
  return any_of(graph_.labels, [&](const auto& entry) { return contains(entry.second, name); });
}

bool FlowBuilder::fails_at_once(LocationId start, Var variable) {
  Substitution at_zero(store_, std::array{variable}, std::array{store_.sum(0)});
  IndexSet<LocationId> seen;
  for (LocationId at = start; seen.insert(at);) {
    if (const auto* names = graph_.labels.find(at); names != nullptr && contains(*names, assertion_label)) return true;
    const std::vector<FlowEdge>& edges = graph_.nodes[at].edges;
    const auto certain = std::ranges::find_if(edges, [&](const FlowEdge& edge) {
      return at_zero(edge.guard).is_true() && !edge.procedure.valid() &&
             !any_of(edge.updates, [&](const Update& update) { return update.variable == variable; });
    });
    if (certain != edges.end()) at = certain->target;
  }
  return false;
}

void FlowBuilder::close() {
  for (const auto& [location, by_label] : std::exchange(checks_, {})) {
    Terms all;
    for (const auto& [name, conditions] : by_label) append(all, conditions);
    for (FlowEdge& edge : graph_.nodes[location].edges) edge.guard = store_.both(edge.guard, store_.all(all));
    origin_ = graph_.nodes[location].place;
    here_ = location;
    for (const auto& [name, conditions] : by_label) {
      const LocationId violated = fresh();
      label(name, violated);
      step_to(violated, !store_.all(conditions));
    }
  }
}

}  // namespace ctlfo::core::ctl::c
