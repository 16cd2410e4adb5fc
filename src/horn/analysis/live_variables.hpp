// The classic backward analysis of live variables, on any graph: a variable is live at a vertex if it is needed there,
// or if an edge computes from it a variable that is live at the edge's target.
#pragma once

#include "horn/layer.hpp"

namespace ctlfo::core::horn {

template <class Vertex, class Edge>
class LiveVariables {
 public:
  explicit LiveVariables(std::size_t vertices) : live_(vertices), incoming_(vertices) {}

  // The edge must outlive the analysis.
  void add_edge(Vertex source, Vertex target, const Edge& edge) { incoming_[target].emplace_back(source, &edge); }

  void need(Vertex vertex, const Vars& variables) {
    for (const Var variable : variables) {
      if (live_[vertex].insert(variable)) pending_.emplace_back(vertex, variable);
    }
  }

  // `sources_of(edge, variable)` gives the variables from which the edge computes that one.
  template <class SourcesOf>
  IndexVector<Vertex, IndexSet<Var>> solve(SourcesOf sources_of) {
    while (!pending_.empty()) {
      const auto [target, variable] = pending_.back();
      pending_.pop_back();
      for (const auto& [source, edge] : incoming_[target]) need(source, sources_of(*edge, variable));
    }
    return std::move(live_);
  }

 private:
  IndexVector<Vertex, IndexSet<Var>> live_;
  IndexVector<Vertex, std::vector<std::pair<Vertex, const Edge*>>> incoming_;
  std::vector<std::pair<Vertex, Var>> pending_;
};

}  // namespace ctlfo::core::horn
