#include "horn/game/game.hpp"
#include "horn/analysis/live_variables.hpp"

namespace ctlfo::core::horn {
namespace {

// A move that its owner never wants.
bool is_pointless(const Game& game, const Node& node, const Move& move) {
  return move.target == (node.owner == Player::refuter ? game.won : game.lost);
}

IndexVector<NodeId, IndexSet<Var>> relevant_variables(const Store& store, const Game& game) {
  LiveVariables<NodeId, Move> live(game.nodes.size());
  for (const NodeId id : game.nodes.ids()) {
    for (const Move& move : game.nodes[id].moves) {
      if (is_pointless(game, game.nodes[id], move)) continue;
      live.add_edge(id, move.target, move);
      live.need(id, variables_of(store, move.guard));
    }
  }
  return live.solve([&](const Move& move, Var variable) {
    const Vars& parameters = game.nodes[move.target].parameters;
    const auto position = static_cast<std::size_t>(std::ranges::find(parameters, variable) - parameters.begin());
    const bool is_choice = position == parameters.size();
    return is_choice ? Vars() : variables_of(store, move.arguments[position]);
  });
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
