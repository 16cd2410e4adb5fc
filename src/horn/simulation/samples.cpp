#include "horn/simulation/samples.hpp"

namespace ctlfo::core::horn::simulation {

Groups::Groups(const Game& game, const Parts& parts) : of_node(game.nodes.size()) {
  std::map<std::pair<std::size_t, Vars>, GroupId> known;
  for (const NodeId id : game.nodes.ids()) {
    if (!parts.is_universal[id]) continue;
    const auto [entry, is_new] = known.try_emplace({parts.component[id], game.nodes[id].parameters});
    if (is_new) entry->second = parameters.add(game.nodes[id].parameters);
    of_node[id] = entry->second;
  }
}

// Walks that all pick their moves evenly stay in the middle of the state space. So each walk neglects some of the
// moves, and takes them only when it has no other (swarm testing; Groce and others, 2012).
struct Samples::Walk {
  std::size_t length = 0;
  Flags neglects;  // by the number of a move
  bool prefers_rare_moves = false;
  Flags is_unread;  // for each parameter of the current position: whether its value was free, and has not mattered yet
};

Samples::Walk Samples::random_walk(std::size_t length) {
  constexpr std::size_t moves_told_apart = 256;
  // Neighbouring moves are often of one kind, or of one process, so they are neglected in runs.
  const std::size_t run = std::size_t{1} << simulator_.random_below(6);
  const std::size_t neglected_quarters = simulator_.random_below(4);
  Walk walk{length, {}, simulator_.random_below(2) == 0};
  while (walk.neglects.size() < moves_told_apart) {
    walk.neglects.resize(walk.neglects.size() + 1 + simulator_.random_below(run),
                         simulator_.random_below(4) < neglected_quarters);
  }
  return walk;
}

// Nothing if no move stays in the universal part.
std::optional<Turn> Samples::next_turn(const Position& position, const Walk& walk) {
  const std::vector<Move>& moves = simulator_.game().nodes[position.node].moves;
  std::array<std::vector<std::size_t>, 2> untried;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    if (groups_.of_node[moves[i].target].valid()) untried[walk.neglects[i % walk.neglects.size()] ? 1 : 0].push_back(i);
  }
  simulator_.context().budget.charge(moves.size());
  std::vector<std::size_t>& times_taken = times_taken_[position.node];
  times_taken.resize(moves.size());
  const std::size_t offers_wanted = walk.prefers_rare_moves ? 3 : 1;
  std::vector<Turn> offers;
  for (std::vector<std::size_t>& options : untried) {
    for (; !options.empty() && offers.size() < offers_wanted; options.pop_back()) {
      std::swap(options[simulator_.random_below(options.size())], options.back());
      if (std::optional<Turn> turn = simulator_.random_turn(position, options.back())) {
        offers.push_back(std::move(*turn));
      }
    }
    if (!offers.empty()) break;
  }
  if (offers.empty()) return std::nullopt;
  const Turn& rarest = *std::ranges::min_element(offers, {}, [&](const Turn& turn) { return times_taken[turn.move]; });
  ++times_taken[rarest.move];
  return rarest;
}

const Samples::HandedOn& Samples::handed_on(const Move& move, const Vars& parameters) {
  const auto [entry, is_new] = handed_on_.try_emplace(&move);
  if (!is_new) return entry->second;
  const Store& store = simulator_.context().store;
  IndexMap<Var, int> uses;
  for (const Term term : joined(move.arguments, std::array{move.guard})) {
    for (const Var variable : variables_of(store, term)) ++uses[variable];
  }
  const Vars inputs = joined(parameters, move.choices);
  for (const Term argument : move.arguments) {
    const bool is_handed_on =
        store.is_variable(argument) && !store.is_boolean(argument) && uses.at(argument.var()) == 1;
    const std::size_t input = position_in(inputs, argument.var());
    entry->second.push_back(is_handed_on ? std::optional(input) : std::nullopt);
  }
  return entry->second;
}

// A free value that nothing has read might as well have been another. Making it equal to a related one, or nearly,
// yields the coincidences that refute plausible lemmas, and that a quantified variable needs to matter.
void Samples::redraw_unread(Position& position, const Walk& walk) {
  constexpr int tries = 4;
  const Vars& parameters = simulator_.game().nodes[position.node].parameters;
  for (std::size_t i = 0; i < walk.is_unread.size(); ++i) {
    for (int attempt = 0; walk.is_unread[i] && attempt < tries; ++attempt) {
      const std::size_t other = simulator_.random_below(parameters.size());
      if (walk.is_unread[other] || !roles_.are_related(parameters[i], parameters[other])) continue;
      const Value offset = simulator_.random_below(2) == 0 ? 0 : static_cast<Value>(simulator_.random_below(5)) - 2;
      position.values[i] = position.values[other] + offset;
      break;
    }
  }
}

std::optional<Position> Samples::step(const Position& position, Walk& walk) {
  const std::optional<Turn> turn = next_turn(position, walk);
  std::optional<Position> next = turn ? simulator_.after(*turn) : std::nullopt;
  if (!turn || !next) return std::nullopt;
  const Vars& parameters = simulator_.game().nodes[position.node].parameters;
  walk.is_unread.resize(parameters.size());
  walk.is_unread = mapped(handed_on(simulator_.move_of(*turn), parameters), [&](std::optional<std::size_t> input) {
    return Flag(input && (*input >= parameters.size() || walk.is_unread[*input]));
  });
  if (simulator_.random_below(4) == 0) redraw_unread(*next, walk);
  return next;
}

bool Samples::is_lost(const Position& position) {
  const Game& game = simulator_.game();
  const std::vector<Move>& moves = game.nodes[position.node].moves;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const std::optional<Turn> turn = moves[i].target == game.lost ? simulator_.random_turn(position, i) : std::nullopt;
    if (turn && simulator_.needs_of(*turn, always)) return true;
  }
  return false;
}

void Samples::add(const Position& position) {
  samples_[groups_.of_node[position.node]].push_back(position.values);
  memory_.add(sizeof(Values) + sizeof(Value) * position.values.size());
}

void Samples::add_with_successors(const Position& position) {
  constexpr std::size_t length = 24;
  Walk walk = random_walk(length);
  std::optional<Position> here = position;
  for (std::size_t i = 0; here && i < walk.length; ++i, here = step(*here, walk)) {
    if (i % 4 == 0) add(*here);
  }
}

bool Samples::collect(std::size_t for_each_parameter) {
  constexpr std::size_t samples_per_walk = 32;
  const Game& game = simulator_.game();
  std::size_t widest = 1;
  for (const Vars& parameters : groups_.parameters) widest = std::max(widest, parameters.size());
  const std::size_t wanted = for_each_parameter * std::clamp<std::size_t>(widest, 4, 64);
  const auto is_sated = [&](GroupId group) {
    return samples_[group].size() >= (groups_.parameters[group].empty() ? 1 : wanted);
  };
  const auto is_done = [&] {
    for (const GroupId group : groups_.parameters.ids()) {
      if (!is_sated(group)) return false;
    }
    return true;
  };
  for (std::size_t walks = 0; walks < wanted / 6 && !is_done(); ++walks) {
    Walk walk = random_walk(2 + ((16 * widest) >> simulator_.random_below(7)));
    std::optional<Position> here = Position{game.root, {}};
    GroupId previous;
    for (std::size_t i = 0; here && i < walk.length; ++i, here = step(*here, walk)) {
      const GroupId group = groups_.of_node[here->node];
      const bool has_just_entered = std::exchange(previous, group) != group;
      const bool is_drawn = simulator_.random_below(walk.length) < samples_per_walk;
      if (!has_just_entered && !is_drawn) continue;
      if (is_lost(*here)) return false;
      if (!is_sated(group)) add(*here);
    }
  }
  return true;
}

}  // namespace ctlfo::core::horn::simulation
