#include "ctlfo/c/flow_graph.hpp"

namespace ctlfo::core::ctl::c {

horn::Graph<LocationId> FlowGraph::successors() const {
  horn::Graph<LocationId> graph;
  for (const FlowNode& node : nodes) graph.add(mapped(node.edges, [](const FlowEdge& edge) { return edge.target; }));
  return graph;
}

std::vector<LocationId> FlowGraph::reachable() const {
  IndexVector<LocationId, bool> is_found(nodes.size(), false);
  is_found[start] = true;
  std::vector<LocationId> found{start};
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const FlowEdge& edge : nodes[found[next]].edges) {
      if (is_found[edge.target]) continue;
      is_found[edge.target] = true;
      found.push_back(edge.target);
    }
  }
  return found;
}

IndexVector<LocationId, bool> nodes_on_cycles(const FlowGraph& graph) {
  const horn::Graph<LocationId> successors = graph.successors();
  IndexVector<LocationId, bool> is_on_cycle(graph.nodes.size(), false);
  for (const std::vector<LocationId>& component : horn::components_of(successors)) {
    for (const LocationId node : component) is_on_cycle[node] = horn::is_cyclic(successors, component);
  }
  return is_on_cycle;
}

}  // namespace ctlfo::core::ctl::c
