#include "horn/fixpoint/completion.hpp"

#include "horn/pdr/safety.hpp"

namespace ctlfo::core::horn {

std::optional<Strategy> complete_by_pdr(Context& context, const Game& game, const GameSolver& solver) {
  Store& store = context.store;
  const auto is_open = [&](NodeId node) { return !solver.value(node).exact && solver.value(node).universal; };
  Strategy strategy = solver.strategy();
  Rules rules;
  rules.rules.add({{}, always, Atom{game.root, {}}});
  for (const NodeId id : game.nodes.ids()) {
    const Node& node = game.nodes[id];
    rules.parameters.add(node.parameters);
    if (!is_open(id)) continue;
    const GameSolver::Value& value = solver.value(id);
    const Formula unsettled = store.both(store.all(solver.invariants()[id].value()), !value.winning);
    const auto add = [&](Formula guard, std::optional<Atom> head) {
      rules.rules.add({{{id, as_terms(node.parameters)}}, store.both(unsettled, guard), std::move(head)});
    };
    const auto stays = [&](const Move& move) { return solver.value(move.target).component == value.component; };
    Formula can_go_on = Term::truth(node.owner == Player::refuter);
    for (const Move& move : node.moves) {
      if (node.owner == Player::refuter) {
        const Formula loses = is_open(move.target) ? always : !after(store, game, move, strategy.winning[move.target]);
        add(store.both(move.guard, loses),
            is_open(move.target) ? std::optional(Atom{move.target, move.arguments}) : std::nullopt);
      } else if (is_open(move.target) && move.choices.empty() && stays(move) == any_of(node.moves, stays)) {
        add(store.both(move.guard, !can_go_on), Atom{move.target, move.arguments});
        can_go_on = store.either(can_go_on, move.guard);
      }
    }
    add(!store.both(value.ranked, can_go_on), std::nullopt);
  }
  const Safety safety = solve_safety(context, rules);
  const auto* reached = std::get_if<Interpretation>(&safety);
  if (reached == nullptr) return std::nullopt;
  for (const NodeId id : game.nodes.ids()) {
    if (is_open(id)) {
      strategy.winning[id] =
          store.either(strategy.winning[id], store.both(store.all(solver.invariants()[id].value()), (*reached)[id]));
    }
  }
  return strategy;
}

}  // namespace ctlfo::core::horn
