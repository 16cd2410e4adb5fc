// The `cegar` engine (Beyene, Popeea and Rybalchenko, 2013): guess the prover's choices from a template, solve the
// universal clauses that remain, and learn from each counterexample which guesses to avoid. When a template runs out,
// or takes too many refinements, the next has more cases. Running out of templates proves nothing.
#include "horn/engine.hpp"

#include "horn/cegar/instance_checker.hpp"

namespace ctlfo::core::horn {

Finding solve_by_cegar(Context& context, const System& system) {
  constexpr int most_rounds = 8;
  const std::optional<Game> game = game_of(context, system);
  if (!game) return GaveUp{std::string(no_game)};
  for (int round = 0; round < most_rounds; ++round) {
    SkolemTemplate skolem(context, *game, static_cast<std::size_t>(1 + round % 3));
    for (int refinements = 0; refinements < (100 << round) && skolem.next_instance(); ++refinements) {
      auto outcome = check_instance(context, system, skolem.instance(), round / 2);
      if (auto* solution = std::get_if<Solution>(&outcome)) return std::move(*solution);
      context.log([&] {
        return "cegar: round " + std::to_string(round) + ", a counterexample of " +
               std::to_string(std::get<Play>(outcome).size()) + " moves";
      });
      Play& play = std::get<Play>(outcome);
      const auto is_refuters = [&](const PlayStep& step) { return game->nodes[step.node].owner == Player::refuter; };
      if (all_of(play, is_refuters) && game->nodes[play.back().node].moves[play.back().move].target == game->lost) {
        return Hopeless();
      }
      skolem.exclude(play);
    }
  }
  return GaveUp{"no template fits"};
}

}  // namespace ctlfo::core::horn
