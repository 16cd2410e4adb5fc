// PDR for a program that was written as one transition relation. With a predicate for each value of its program
// counter, inlining recovers its loops, and no lemma has to spell out a location bit by bit.
#include "horn/game/splitting.hpp"
#include "horn/pdr/safety.hpp"
#include "horn/scheduling/engine.hpp"

namespace ctlfo::core::horn {

Finding solve_by_control(Context& context, const System& system) {
  Store& store = context.store;
  const std::optional<Game> whole = game_of(context, system);
  const std::optional<SplitGame> split = whole ? split_by_control(context, sliced(store, *whole)) : std::nullopt;
  if (!split) return GaveUp();
  const Game& game = split->game;
  Rules rules = reachability_of(store, game);
  for (const NodeId id : game.nodes.ids()) {
    for (const Move& move : game.nodes[id].moves) {
      if (move.target == game.lost) {
        rules.rules.add({{{id, as_terms(game.nodes[id].parameters)}}, move.guard, std::nullopt});
      }
    }
  }
  const Safety safety = solve_safety(context, rules, {}, Precision::rich);
  const auto* reached = std::get_if<Interpretation>(&safety);
  if (reached == nullptr) return Hopeless();
  const Strategy strategy =
      split->joined(store, {*reached, IndexVector<NodeId, Terms>(game.nodes.size())}, whole->nodes.size());
  Solution solution(system);
  for (const PredicateId id : system.predicates.ids()) solution.definitions[id] = strategy.winning[id];
  return solution;
}

}  // namespace ctlfo::core::horn
