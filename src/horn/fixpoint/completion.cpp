#include "horn/fixpoint/completion.hpp"

#include "horn/pdr/safety.hpp"

namespace ctlfo::core::horn {
namespace {

// A node that is not solved yet, in a component where the prover has no choices.
bool is_open(const GameSolver& solver, NodeId node) {
  return !solver.value(node).exact && solver.value(node).universal;
}

// How a play goes on from an open node where it is not yet won, and a query for each way in which it can be lost there.
void add_rules_of(Store& store, const Game& game, const GameSolver& solver, const Strategy& known, NodeId id,
                  Rules& rules) {
  const Node& node = game.nodes[id];
  const GameSolver::Value& value = solver.value(id);
  const Formula unsettled = store.both(store.all(solver.invariants()[id].value()), !value.winning);
  const auto add = [&](Formula guard, std::optional<Atom> head) {
    rules.rules.add({{{id, as_terms(node.parameters)}}, store.both(unsettled, guard), std::move(head)});
  };
  if (node.owner == Player::refuter) {
    for (const Move& move : node.moves) {
      if (is_open(solver, move.target)) {
        add(move.guard, Atom{move.target, move.arguments});
      } else {
        add(store.both(move.guard, !after(store, game, move, known.winning[move.target])), std::nullopt);
      }
    }
    add(!value.ranked, std::nullopt);
    return;
  }
  // The prover takes the first enabled move to an open node, inside the component if it has moves there.
  const auto stays = [&](const Move& move) { return solver.value(move.target).component == value.component; };
  const bool can_stay = any_of(node.moves, stays);
  Formula can_go_on = never;
  for (const Move& move : node.moves) {
    if (!is_open(solver, move.target) || !move.choices.empty() || stays(move) != can_stay) continue;
    add(store.both(move.guard, !can_go_on), Atom{move.target, move.arguments});
    can_go_on = store.either(can_go_on, move.guard);
  }
  add(!store.both(value.ranked, can_go_on), std::nullopt);
}

}  // namespace

std::optional<Strategy> complete_by_pdr(Context& context, const Game& game, const GameSolver& solver) {
  Store& store = context.store;
  Strategy strategy = solver.strategy();
  Rules rules;
  rules.rules.add({{}, always, Atom{game.root, {}}});
  for (const NodeId id : game.nodes.ids()) {
    rules.parameters.add(game.nodes[id].parameters);
    if (is_open(solver, id)) add_rules_of(store, game, solver, strategy, id, rules);
  }
  const Safety safety = solve_safety(context, rules);
  const auto* reached = std::get_if<Interpretation>(&safety);
  if (reached == nullptr) return std::nullopt;
  for (const NodeId id : game.nodes.ids()) {
    if (!is_open(solver, id)) continue;
    const Formula proved = store.both(store.all(solver.invariants()[id].value()), (*reached)[id]);
    strategy.winning[id] = store.either(strategy.winning[id], proved);
  }
  return strategy;
}

}  // namespace ctlfo::core::horn
