#include "horn/game/game.hpp"

namespace ctlfo::core::horn {
namespace {

// A move that its owner never wants.
bool is_pointless(const Game& game, const Node& node, const Move& move) {
  return move.target == (node.owner == Player::refuter ? game.won : game.lost);
}

IndexVector<NodeId, IndexSet<Var>> relevant_variables(const Store& store, const Game& game) {
  IndexVector<NodeId, IndexSet<Var>> relevant(game.nodes.size());
  IndexVector<NodeId, std::vector<std::pair<NodeId, const Move*>>> incoming(game.nodes.size());
  std::vector<std::pair<NodeId, Var>> pending;
  const auto need = [&](NodeId node, Term term) {
    for (const Var variable : variables_of(store, term)) {
      if (relevant[node].insert(variable)) pending.emplace_back(node, variable);
    }
  };
  for (const NodeId id : game.nodes.ids()) {
    for (const Move& move : game.nodes[id].moves) {
      if (is_pointless(game, game.nodes[id], move)) continue;
      incoming[move.target].emplace_back(id, &move);
      need(id, move.guard);
    }
  }
  while (!pending.empty()) {
    const auto [node, variable] = pending.back();
    pending.pop_back();
    const Vars& parameters = game.nodes[node].parameters;
    const auto position =
        static_cast<std::size_t>(std::find(parameters.begin(), parameters.end(), variable) - parameters.begin());
    if (position == parameters.size()) continue;
    for (const auto& [source, move] : incoming[node]) need(source, move->arguments[position]);
  }
  return relevant;
}

}  // namespace

Game sliced(Store& store, const Game& game) {
  const auto relevant = relevant_variables(store, game);
  Game result{{}, game.root, game.won, game.lost};
  for (const NodeId id : game.nodes.ids()) {
    const Node& node = game.nodes[id];
    const auto is_relevant = [&](Var variable) { return relevant[id].contains(variable); };
    Node slice{node.owner, filtered(node.parameters, is_relevant), {}};
    for (const Move& move : node.moves) {
      if (is_pointless(game, node, move)) continue;
      Terms arguments;
      for (std::size_t i = 0; i < move.arguments.size(); ++i) {
        if (relevant[move.target].contains(game.nodes[move.target].parameters[i])) {
          arguments.push_back(move.arguments[i]);
        }
      }
      slice.moves.push_back(
          {move.guard, filtered(move.choices, is_relevant), move.target, std::move(arguments), {}, move.progress});
    }
    result.nodes.add(std::move(slice));
  }
  return result;
}

Substitution as_chosen_by(Store& store, const Move& move, const Move& other) {
  const bool alike =
      std::ranges::equal(move.choices, other.choices, [&](Var a, Var b) { return store.sort(a) == store.sort(b); });
  return alike ? Substitution(store, move.choices, as_terms(other.choices)) : Substitution(store);
}

Graph<NodeId> graph_of(const Game& game) {
  Graph<NodeId> graph;
  for (const Node& node : game.nodes) graph.add(mapped(node.moves, [](const Move& move) { return move.target; }));
  return graph;
}

Rules reachability_of(Store& store, const Game& game) {
  Rules rules;
  rules.rules.add({{}, always, Atom{game.root, {}}});
  for (const NodeId id : game.nodes.ids()) {
    const Node& node = game.nodes[id];
    rules.parameters.add(node.parameters);
    Formula undecided = always;
    for (const Move& move : node.moves) {
      if (move.target == (node.owner == Player::prover ? game.won : game.lost) && move.choices.empty()) {
        undecided = store.both(undecided, !move.guard);
      }
    }
    for (const Move& move : node.moves) {
      if (move.target == game.won || move.target == game.lost) continue;
      rules.rules.add(
          {{{id, as_terms(node.parameters)}}, store.both(undecided, move.guard), Atom{move.target, move.arguments}});
    }
  }
  return rules;
}

}  // namespace ctlfo::core::horn
