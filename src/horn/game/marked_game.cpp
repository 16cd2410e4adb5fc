#include "horn/game/marked_game.hpp"

namespace ctlfo::core::horn {

std::variant<MarkedGame, GaveUp> marked_game_of(Context& context, const System& system) {
  std::optional<Game> game = game_of(context, system);
  if (!game) return GaveUp{std::string(no_game)};
  std::optional<Scopes> scopes = Scopes::mark(context.store, system, *game);
  if (!scopes) return GaveUp{std::string(no_anchor)};
  return MarkedGame{sliced(context.store, std::move(*game)), std::move(*scopes)};
}

}  // namespace ctlfo::core::horn
