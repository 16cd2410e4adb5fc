#include "support/tableau.hpp"

#include <algorithm>
#include <map>
#include <optional>

namespace ctlfo::testing {
namespace {

using Neighbours = std::vector<std::vector<std::size_t>>;

Neighbours neighbours_in(const FairGraph& graph, bool backward) {
  Neighbours neighbours(graph.states);
  for (const FairGraph::Edge& edge : graph.edges) {
    neighbours[backward ? edge.to : edge.from].push_back(backward ? edge.from : edge.to);
  }
  return neighbours;
}

// Appends each state after all that it reaches first.
void visit(const Neighbours& neighbours, std::size_t state, StateSet& seen, std::vector<std::size_t>& finished) {
  if (seen[state]) return;
  seen[state] = true;
  for (const std::size_t next : neighbours[state]) visit(neighbours, next, seen, finished);
  finished.push_back(state);
}

// For each state, a representative of its strongly connected component (Kosaraju).
std::vector<std::size_t> components_of(const FairGraph& graph) {
  const Neighbours successors = neighbours_in(graph, false);
  const Neighbours predecessors = neighbours_in(graph, true);
  std::vector<std::size_t> order;
  StateSet seen(graph.states);
  for (std::size_t state = 0; state < graph.states; ++state) visit(successors, state, seen, order);
  std::ranges::reverse(order);
  seen.assign(graph.states, false);
  std::vector<std::size_t> component(graph.states);
  for (const std::size_t root : order) {
    std::vector<std::size_t> members;
    visit(predecessors, root, seen, members);
    for (const std::size_t member : members) component[member] = root;
  }
  return component;
}

std::vector<FairGraph::Edge> edges_on_fair_cycles(FairGraph graph) {
  for (bool has_shrunk = true; has_shrunk;) {
    const std::vector<std::size_t> component = components_of(graph);
    std::erase_if(graph.edges, [&](const FairGraph::Edge& edge) { return component[edge.from] != component[edge.to]; });
    std::vector<FairGraph::Demands> answered(graph.states);
    for (const FairGraph::Edge& edge : graph.edges) answered[component[edge.from]] |= edge.answers;
    const auto asks_in_vain = [&](const auto& edge) { return (edge.requests & ~answered[component[edge.from]]).any(); };
    has_shrunk = std::erase_if(graph.edges, asks_in_vain) > 0;
  }
  return graph.edges;
}

class Tableau {
 public:
  Tableau(const FairGraph& graph, const PathFormula& formula) : graph_(graph), formula_(formula) {
    number_temporal_subformulas(formula);
    guesses_ = std::size_t{1} << temporal_.size();
  }

  StateSet satisfying_states() const {
    FairGraph product{graph_.states * guesses_, graph_.demands + temporal_.size(), {}};
    StateSet is_terminated(graph_.states, true);
    for (const FairGraph::Edge& edge : graph_.edges) {
      is_terminated[edge.from] = false;
      for (std::size_t guess = 0; guess < guesses_; ++guess) product.edges.push_back(paired(edge, {edge.to, guess}));
    }
    const Neighbours predecessors = neighbours_in(product, true);
    StateSet seen(product.states);
    std::vector<std::size_t> confirmed;
    for (const auto& edge : edges_on_fair_cycles(product)) visit(predecessors, edge.from, seen, confirmed);
    for (std::size_t state = 0; state < graph_.states; ++state) {
      if (is_terminated[state]) visit(predecessors, number_of(before(state, std::nullopt)), seen, confirmed);
    }
    StateSet result(graph_.states);
    for (const std::size_t node : confirmed) {
      if (is_true(formula_, {node / guesses_, node % guesses_})) result[node / guesses_] = true;
    }
    return result;
  }

 private:
  struct Node {
    std::size_t state = 0;
    std::size_t guess = 0;  // a bit for each temporal subformula
  };

  void number_temporal_subformulas(const PathFormula& formula) {
    for (const PathFormula& operand : formula.operands) number_temporal_subformulas(operand);
    if (formula.op.find_first_of("XFGUWR") == std::string::npos) return;
    bit_of_[&formula] = temporal_.size();
    temporal_.push_back(&formula);
  }

  std::size_t number_of(Node node) const { return node.state * guesses_ + node.guess; }

  bool is_true(const PathFormula& formula, Node node) const {
    if (formula.op.empty()) return formula.states[node.state];
    if (bit_of_.contains(&formula)) return (node.guess >> bit_of_.at(&formula)) % 2 == 1;
    return connective_holds(formula.op, is_true(formula.operands.front(), node),
                            is_true(formula.operands.back(), node));
  }

  // The only guess at the state that agrees with the next node, or with there being none.
  Node before(std::size_t state, std::optional<Node> next) const {
    Node node{state, 0};
    for (const PathFormula* formula : temporal_) {
      const bool p = is_true(formula->operands.front(), node);
      const bool q = is_true(formula->operands.back(), node);
      const bool goes_on = next && is_true(*formula, *next);
      const bool goes_on_or_ends = goes_on || !next;
      bool holds = false;
      switch (formula->op[0]) {
        case 'X': holds = next && is_true(formula->operands[0], *next); break;
        case 'F': holds = p || goes_on; break;
        case 'G': holds = p && goes_on_or_ends; break;
        case 'U': holds = q || (p && goes_on); break;
        case 'W': holds = q || (p && goes_on_or_ends); break;
        default: holds = q && (p || goes_on_or_ends);
      }
      if (holds) node.guess |= std::size_t{1} << bit_of_.at(formula);
    }
    return node;
  }

  // The laws alone allow a cycle to claim `p U q` without q, or to deny `G p` though p always holds.
  bool is_confirmed(const PathFormula& formula, Node node) const {
    const bool is_guessed = is_true(formula, node);
    const bool p = is_true(formula.operands.front(), node);
    const bool q = is_true(formula.operands.back(), node);
    switch (formula.op[0]) {
      case 'X': return true;
      case 'F':
      case 'U': return !is_guessed || q;
      case 'W': return is_guessed || !p;
      default: return is_guessed || !q;
    }
  }

  FairGraph::Edge paired(const FairGraph::Edge& edge, Node target) const {
    const Node source = before(edge.from, target);
    FairGraph::Edge pair{number_of(source), number_of(target), edge.requests, edge.answers};
    for (std::size_t bit = 0; bit < temporal_.size(); ++bit) {
      pair.requests.set(graph_.demands + bit);
      pair.answers.set(graph_.demands + bit, is_confirmed(*temporal_[bit], source));
    }
    return pair;
  }

  const FairGraph& graph_;
  const PathFormula& formula_;
  std::vector<const PathFormula*> temporal_;  // operands first
  std::map<const PathFormula*, std::size_t> bit_of_;
  std::size_t guesses_ = 1;
};

}  // namespace

bool connective_holds(const std::string& op, bool p, bool q) {
  if (op == "!") return !p;
  if (op == "&&") return p && q;
  if (op == "||") return p || q;
  return op == "->" ? !p || q : p == q;
}

StateSet on_some_computation(const FairGraph& graph, const PathFormula& formula) {
  return Tableau(graph, formula).satisfying_states();
}

}  // namespace ctlfo::testing
