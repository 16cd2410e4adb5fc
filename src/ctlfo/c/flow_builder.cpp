#include "ctlfo/c/flow_builder.hpp"

#include "horn/graph.hpp"

namespace ctlfo::core::ctl::c {

void FlowBuilder::set_origin(const Token& token) {
  if (token.place.source == nullptr) return;
  place_ = token.place;
  line_ = token.line;
}

LocationId FlowBuilder::fresh() {
  constexpr std::size_t most_locations = 1'000'000;
  store_.budget().charge(8);
  store_.budget().retain(sizeof(Node) + sizeof(Edge));
  if (nodes_.size() >= most_locations) {
    place_.fail("with its calls inlined, the program may have at most 1000000 locations");
  }
  return nodes_.add({line_, {}, {}, {}});
}

void FlowBuilder::step_to(LocationId target, Formula guard) {
  nodes_[here_].line = line_;
  if (!guard.is_false()) nodes_[here_].steps.push_back({guard, {}, target, line_});
}

void FlowBuilder::assign(std::vector<Update> updates) {
  const LocationId next = fresh();
  step_to(next);
  nodes_[std::exchange(here_, next)].steps.back().updates = std::move(updates);
}

void FlowBuilder::pass_to(LocationId target) { nodes_[here_].silent = target; }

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

// Every loop has a step, so silent edges form no cycle. A location is copied for each set of labels that leads to it,
// so that `at` is true only where control has passed the label.
Step FlowBuilder::resolve(const Edge& edge, Program& program) {
  std::vector<Update> updates = edge.updates;
  Destination destination{edge.target, {}};
  for (;; destination.first = nodes_[destination.first].silent) {
    const Node& node = nodes_[destination.first];
    store_.budget().charge(2 + updates.size());
    if (const auto* names = labels_at_.find(destination.first)) append(destination.second, *names);
    if (!node.silent.valid()) break;
    if (!node.forgotten) continue;
    const Var variable = node.forgotten->term.var();
    std::erase_if(updates, [&](const Update& update) { return update.variable == variable; });
    updates.push_back({variable, any_value(node.forgotten->type)});
  }
  const auto [known, is_new] = numbers_.try_emplace(destination, LocationId(program.locations.size()));
  if (is_new) {
    const std::size_t line = nodes_[destination.first].line;
    const int earlier = locations_on_line_[line]++;
    program.locations.add(
        {"line" + std::to_string(line) + (earlier == 0 ? "" : "." + std::to_string(earlier + 1)), {}, line, {}});
    originals_.push_back(destination.first);
    for (const std::string& name : destination.second) program.labels[name].push_back(known->second);
  }
  return factory_.step(edge.guard, std::move(updates), known->second, edge.line);
}

void FlowBuilder::finish(Program& program, const std::vector<Update>& initial, LocationId entry) {
  keep_values_declared_once();
  for (const auto& [name, location] : labels_) {
    labels_at_[location].push_back(name);
    program.labels[name];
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
