#include "horn/game/game.hpp"

#include "horn/analysis/live_variables.hpp"
#include "lia/elimination/quantifiers.hpp"
#include "lia/region/cube.hpp"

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

// Drops the idle choices that the guard only gives a range, all in one pass. A model may have hundreds.
void drop_ranged_choices(Store& store, Move& move, const IndexSet<Var>& idle) {
  const Terms conjuncts = conjuncts_of(store, move.guard);
  const auto is_range = [&](Formula conjunct) {
    return store.is_bound(conjunct) && store.is_variable(store.child(conjunct));
  };
  const IndexSet<Var> tied = set_of(variables_of(store, filtered(conjuncts, std::not_fn(is_range))));
  const auto is_dropped = [&](Var choice) { return idle.contains(choice) && !tied.contains(choice); };
  const auto goes = [&](Formula conjunct) { return is_range(conjunct) && is_dropped(store.child(conjunct).var()); };
  const bool can_be_met = merge_bounds(store, filtered(conjuncts, goes)).has_value();
  move.guard = can_be_met ? store.all(filtered(conjuncts, std::not_fn(goes))) : never;
  std::erase_if(move.choices, is_dropped);
}

}  // namespace

Game sliced(Store& store, Game game) {
  const auto relevant = relevant_variables(store, game);
  const auto is_idle_at = [&](NodeId id) {
    return [&relevant, id](Var variable) { return !relevant[id].contains(variable); };
  };
  for (const NodeId id : game.nodes.ids()) {
    Node& node = game.nodes[id];
    std::erase_if(node.moves, [&](const Move& move) { return is_pointless(game, node, move); });
    for (Move& move : node.moves) {
      const Vars& parameters = game.nodes[move.target].parameters;
      std::size_t kept = 0;
      for (std::size_t i = 0; i < move.arguments.size(); ++i) {
        if (relevant[move.target].contains(parameters[i])) move.arguments[kept++] = move.arguments[i];
      }
      move.arguments.resize(kept);
      std::erase_if(move.choices, is_idle_at(id));
      move.ranks = Terms();
    }
  }
  // Only now, since the arguments above go by the positions of all parameters.
  for (const NodeId id : game.nodes.ids()) std::erase_if(game.nodes[id].parameters, is_idle_at(id));
  return game;
}

Game without_idle_choices(Context& context, Game game) {
  const std::uint64_t quota = context.option(Option::fixpoint_idle_choice_quota);
  for (Node& node : game.nodes) {
    for (Move& move : node.moves) {
      const Vars passed = move.choices.empty() ? Vars() : variables_of(context.store, move.arguments);
      const auto is_idle = [&](Var choice) { return !contains(passed, choice); };
      if (any_of(move.choices, is_idle)) {
        drop_ranged_choices(context.store, move, set_of(filtered(move.choices, is_idle)));
      }
      if (!any_of(move.choices, is_idle)) continue;
      context.budget.within(quota, [&] {
        move.guard = eliminate_exists(context, filtered(move.choices, is_idle), move.guard);
        std::erase_if(move.choices, is_idle);
      });
    }
  }
  return game;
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
