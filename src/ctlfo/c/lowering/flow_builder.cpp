#include "ctlfo/c/lowering/flow_builder.hpp"

#include "horn/analysis/graph.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// The line in the program's own text; 0 for a place in another file.
std::size_t own_line(const Place& place) { return place.file->role == File::Role::program ? place.line : 0; }

}  // namespace

LocationId FlowBuilder::fresh() {
  constexpr std::size_t most_locations = 1'000'000;
  store_.budget().charge(8);
  store_.budget().retain(sizeof(Node) + sizeof(Edge));
  if (nodes_.size() >= most_locations) {
    origin_.fail("with its calls inlined, the program may have at most 1000000 locations");
  }
  return nodes_.add({origin_, {}, {}, {}});
}

void FlowBuilder::step_to(LocationId target, Formula guard) {
  assert(!nodes_[here_].silent.valid());
  nodes_[here_].place = origin_;
  if (!guard.is_false()) nodes_[here_].steps.push_back({guard, {}, target, own_line(origin_)});
}

void FlowBuilder::assign(std::vector<Update> updates) {
  const LocationId next = fresh();
  step_to(next);
  nodes_[std::exchange(here_, next)].steps.back().updates = std::move(updates);
}

void FlowBuilder::pass_to(LocationId target) {
  assert(nodes_[here_].steps.empty());
  nodes_[here_].silent = target;
}

void FlowBuilder::refuse(const Place& place, std::string cause) {
  store_.budget().retain(sizeof(place) + 2 * cause.size());
  refusals_.insert(std::exchange(here_, fresh()), {place, std::move(cause)});
}

bool FlowBuilder::has_label(std::string_view name) const {
  return any_of(labels_, [&](const auto& entry) { return contains(entry.second, name); });
}

bool FlowBuilder::fails_at_once(LocationId start, Var variable) {
  Substitution at_zero(store_, std::array{variable}, std::array{store_.sum(0)});
  IndexSet<LocationId> seen;
  for (LocationId at = start; seen.insert(at);) {
    if (const auto* names = labels_.find(at); names != nullptr && contains(*names, failed_label)) return true;
    const Node& node = nodes_[at];
    const auto certain = std::ranges::find_if(node.steps, [&](const Edge& edge) {
      return at_zero(edge.guard).is_true() &&
             !any_of(edge.updates, [&](const Update& update) { return update.variable == variable; });
    });
    if (node.silent.valid()) at = node.silent;
    if (certain != node.steps.end()) at = certain->target;
  }
  return false;
}

void FlowBuilder::forget(const Value& variable, bool if_repeated) {
  nodes_[here_].only_if_repeated = if_repeated;
  const LocationId next = fresh();
  pass_to(next);
  nodes_[std::exchange(here_, next)].forgotten = variable;
}

void FlowBuilder::keep_values_declared_once() {
  horn::Graph<LocationId> graph;
  for (const Node& node : nodes_) {
    graph.add(node.silent.valid() ? std::vector{node.silent}
                                  : mapped(node.steps, [](const Edge& edge) { return edge.target; }));
  }
  for (const std::vector<LocationId>& component : horn::components_of(graph)) {
    if (component.size() == 1 && nodes_[component[0]].only_if_repeated) nodes_[component[0]].forgotten.reset();
  }
}

// A location is copied for each set of labels that leads to it, so that `at` is true only where control has passed the
// label.
LocationId FlowBuilder::location_for(const Destination& destination, Program& program) {
  const auto [known, is_new] = numbers_.try_emplace(destination, LocationId(program.locations.size()));
  if (!is_new) return known->second;
  const Place& place = nodes_[destination.first].place;
  const int earlier = locations_on_line_[place.line]++;
  const std::string name =
      "line" + std::to_string(place.line) + (earlier == 0 ? "" : "." + std::to_string(earlier + 1));
  program.locations.add({.name = name, .line = own_line(place), .shown_as = place.brief()});
  originals_.push_back(destination.first);
  for (const std::string& label : destination.second) {
    if (label == blocked_label || label == failed_label) {
      (label == blocked_label ? program.blocked : program.failed).push_back(known->second);
    } else {
      program.labels[label].push_back(known->second);
    }
  }
  return known->second;
}

// Follows the silent edges after a step. Every loop has a step, so they form no cycle.
Step FlowBuilder::resolve(const Edge& edge, Program& program) {
  std::vector<Update> updates = edge.updates;
  Destination destination{edge.target, {}};
  for (;; destination.first = nodes_[destination.first].silent) {
    const Node& node = nodes_[destination.first];
    store_.budget().charge(2 + updates.size());
    if (const auto* refusal = refusals_.find(destination.first)) refusal->first.fail(refusal->second);
    if (const auto* names = labels_.find(destination.first)) append(destination.second, *names);
    if (!node.silent.valid()) break;
    if (!node.forgotten) continue;
    const Var variable = node.forgotten->term.var();
    std::erase_if(updates, [&](const Update& update) { return update.variable == variable; });
    updates.push_back({variable, arithmetic_.any_value(node.forgotten->type).term});
  }
  return arithmetic_.factory().step(edge.guard, std::move(updates), location_for(destination, program), edge.line);
}

void FlowBuilder::finish(Program& program, const std::vector<Update>& initial, LocationId entry) {
  keep_values_declared_once();
  // A property may name a label that nothing reaches.
  for (const auto& [location, names] : labels_) {
    for (const std::string& name : names) {
      if (name != blocked_label && name != failed_label) program.labels[name];
    }
  }
  program.initial.push_back(resolve({always, initial, entry, 0}, program));
  for (std::size_t next = 0; next < originals_.size(); ++next) {
    for (const Edge& edge : nodes_[originals_[next]].steps) {
      Step step = resolve(edge, program);
      program.locations[LocationId(next)].steps.push_back(std::move(step));
    }
  }
}

}  // namespace ctlfo::core::ctl::c
