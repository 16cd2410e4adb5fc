// CTL and LTL on a graph whose nodes are all listed, as SMV defines them: over the infinite fair paths. It shares no
// code with the product.
#pragma once

#include <functional>
#include <vector>

namespace ctlfo::testing {

using NodeSet = std::vector<bool>;

struct StateGraph {
  std::vector<std::vector<std::size_t>> successors;
  std::vector<NodeSet> justice;
  std::vector<std::pair<NodeSet, NodeSet>> compassion;

  std::size_t size() const { return successors.size(); }
  NodeSet where(const std::function<bool(std::size_t)>& holds) const;
  NodeSet with_successor_in(const NodeSet& targets) const;
  // From which a path within `within` leads to one of the targets.
  NodeSet reaching(const NodeSet& within, NodeSet targets) const;
  // From which an infinite fair path stays within the set (Kesten, Pnueli and Raviv, 1998).
  NodeSet fair_within(const NodeSet& within) const;
};

}  // namespace ctlfo::testing
