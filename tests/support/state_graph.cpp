#include "support/state_graph.hpp"

#include <algorithm>

namespace ctlfo::testing {

NodeSet StateGraph::where(const std::function<bool(std::size_t)>& holds) const {
  NodeSet set(size());
  for (std::size_t node = 0; node < size(); ++node) set[node] = holds(node);
  return set;
}

NodeSet StateGraph::with_successor_in(const NodeSet& targets) const {
  return where([&](std::size_t node) {
    return std::ranges::any_of(successors[node], [&](std::size_t next) { return targets[next]; });
  });
}

NodeSet StateGraph::reaching(const NodeSet& within, NodeSet targets) const {
  for (NodeSet before; before != targets;) {
    before = targets;
    const NodeSet leads_there = with_successor_in(before);
    targets = where([&](std::size_t node) { return before[node] || (within[node] && leads_there[node]); });
  }
  return targets;
}

NodeSet StateGraph::fair_within(const NodeSet& within) const {
  NodeSet core = within;
  const auto keep = [&](const std::function<bool(std::size_t)>& stays) {
    core = where([&](std::size_t node) { return core[node] && stays(node); });
  };
  const auto can_meet = [&](const NodeSet& goal) {
    return reaching(core, where([&](std::size_t node) { return core[node] && goal[node]; }));
  };
  for (NodeSet before; before != core;) {
    before = core;
    const NodeSet goes_on = with_successor_in(core);
    keep([&](std::size_t node) { return goes_on[node]; });
    for (const NodeSet& recurring : justice) {
      const NodeSet can = can_meet(recurring);
      keep([&](std::size_t node) { return can[node]; });
    }
    for (const auto& demand : compassion) {
      const NodeSet can = can_meet(demand.second);
      keep([&](std::size_t node) { return !demand.first[node] || can[node]; });
    }
  }
  return reaching(within, core);
}

}  // namespace ctlfo::testing
