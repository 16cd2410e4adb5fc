#include "horn/cegar/opening.hpp"

#include "horn/pdr/safety.hpp"

namespace ctlfo::core::horn {
namespace {

struct CooperativeRules {
  Rules rules;
  IndexMap<RuleId, std::pair<NodeId, std::size_t>> moves;
};

// Any move may be taken, and the query is a position at which the prover has won.
CooperativeRules cooperative_rules(Store& store, const Game& game) {
  CooperativeRules result;
  result.rules.rules.add({{}, always, Atom{game.root, {}}});
  for (const NodeId id : game.nodes.ids()) {
    const Node& node = game.nodes[id];
    result.rules.parameters.add(node.parameters);
    const Atom here{id, as_terms(node.parameters)};
    for (std::size_t i = 0; i < node.moves.size(); ++i) {
      const Move& move = node.moves[i];
      result.moves.insert(result.rules.rules.add({{here}, move.guard, Atom{move.target, move.arguments}}), {id, i});
    }
    const bool has_plain_guards = all_of(node.moves, [](const Move& move) { return move.choices.empty(); });
    if (node.owner == Player::refuter && has_plain_guards) {
      const Formula is_stuck = !store.any(mapped(node.moves, [](const Move& move) { return move.guard; }));
      result.rules.rules.add({{here}, is_stuck, std::nullopt});
    }
  }
  return result;
}

}  // namespace

std::optional<Game> with_fixed_opening(Context& context, const Game& game) {
  const CooperativeRules cooperative = cooperative_rules(context.store, game);
  const Safety safety = solve_safety(context, cooperative.rules);
  const auto* play = std::get_if<Trace>(&safety);
  if (play == nullptr) return std::nullopt;

  const Graph<NodeId> graph = graph_of(game);
  const auto components = components_of(graph);
  const auto component = numbered(components, graph.size());
  Game fixed = game;
  bool has_fixed_a_value = false;
  for (const TraceStep& step : *play) {
    const auto* taken = cooperative.moves.find(step.rule);
    if (taken == nullptr) continue;
    const auto [node, position] = *taken;
    Move& move = fixed.nodes[node].moves[position];
    if (is_cyclic(graph, components[component[node]])) break;
    if (move.choices.empty()) continue;
    if (game.nodes[node].owner == Player::refuter) break;
    move.guard = context.store.both(move.guard, context.store.pairwise_same(move.arguments, step.values));
    has_fixed_a_value = true;
  }
  return has_fixed_a_value ? std::optional(std::move(fixed)) : std::nullopt;
}

}  // namespace ctlfo::core::horn
