#include "horn/simulation/play_search.hpp"

#include <queue>
#include <unordered_set>

namespace ctlfo::core::horn::simulation {
namespace {

constexpr Value far_away = largest_value;

std::uint64_t mixed(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL;
  return hash ^ (hash >> 29);
}

// For an atom that a loop moves toward changing: a term that is not negative until the atom has changed.
std::optional<Linear> counter_for(const Store& store, Formula comparison, bool holds, Value drift, Value excess) {
  const Linear difference = store.linear(store.child(comparison)) - store.constant(comparison);
  if (excess > 0) return drift < 0 ? std::optional(difference - 1) : std::nullopt;
  if (drift <= 0) return std::nullopt;
  if (store.kind(comparison) == Kind::at_most) return -difference;
  return holds ? std::nullopt : std::optional(-difference - 1);
}

}  // namespace

Landmarks::Landmarks(Simulator& simulator, const Parts& parts)
    : simulator_(simulator),
      game_(simulator.game()),
      parts_(parts),
      moves_until_free_(game_.nodes.size(), far_away),
      atoms_at_(game_.nodes.size(), nullptr) {
  for (const std::vector<NodeId>& component : parts.components) {
    const auto has_move = [&](Progress progress) { return parts.has_inner_move(game_, component, progress); };
    has_rounds_.push_back(!parts.is_universal[component[0]] && has_move(Progress::free) && has_move(Progress::strict));
    if (has_rounds_.back()) count_moves_until_free(component);
  }
}

void Landmarks::count_moves_until_free(const std::vector<NodeId>& component) {
  for (bool changed = true; std::exchange(changed, false);) {
    for (const NodeId node : component) {
      simulator_.context().budget.charge(game_.nodes[node].moves.size());
      for (const Move& move : game_.nodes[node].moves) {
        const Value count = move.progress == Progress::free ? 0 : moves_until_free_[move.target] + 1;
        if (!parts_.stays_in_component(node, move) || count >= moves_until_free_[node]) continue;
        moves_until_free_[node] = count;
        changed = true;
      }
    }
  }
}

const std::vector<Landmarks::Atom>& Landmarks::atoms_at(NodeId node) {
  if (atoms_at_[node] != nullptr) return *atoms_at_[node];
  const Store& store = simulator_.context().store;
  const Vars& parameters = game_.nodes[node].parameters;
  const auto [entry, is_new] = atoms_.try_emplace({parts_.component[node], parameters});
  atoms_at_[node] = &entry->second;
  if (!is_new) return entry->second;
  Terms guards;
  Vars all_parameters;
  for (const NodeId member : parts_.components[parts_.component[node]]) {
    append(all_parameters, game_.nodes[member].parameters);
    for (const Move& move : game_.nodes[member].moves) guards.push_back(move.guard);
  }
  const IndexSet<Formula> own = set_of(atoms_over(store, guards, parameters));
  for (const Formula atom : atoms_over(store, guards, all_parameters)) {
    const Formula formula = own.contains(atom) ? atom : never;
    entry->second.push_back({formula, Expression(store, formula, parameters)});
  }
  return entry->second;
}

Value Landmarks::distance(const Position& position) {
  if (has_rounds(position.node)) return moves_until_free_[position.node];
  const Node& node = game_.nodes[position.node];
  Value nearest = far_away;
  for (std::size_t i = 0; i < node.moves.size() && node.owner == Player::prover; ++i) {
    if (!parts_.stays_in_component(position.node, node.moves[i])) {
      nearest = std::min(nearest, simulator_.distance(position, i));
    }
  }
  return nearest;
}

class PlayFinder::Search {
 public:
  Search(PlayFinder& finder, std::size_t most_positions, bool may_count)
      : finder_(finder),
        simulator_(finder.simulator_),
        game_(simulator_.game()),
        parts_(finder.parts_),
        pieces_(finder.pieces_),
        landmarks_(finder.landmarks_),
        most_positions_(most_positions),
        may_count_(may_count),
        memory_(simulator_.context().budget.limits()) {}

  bool run(const Position& start) {
    if (follow({.position = start})) return true;
    while (!open_.empty() && visits_.size() < most_positions_) {
      const VisitId next = std::get<VisitId>(open_.top());
      open_.pop();
      if (expand(next)) return true;
    }
    return false;
  }

  std::size_t positions() const { return visits_.size(); }

 private:
  using VisitId = Index<struct VisitTag>;
  struct Visit {
    Position position;
    VisitId parent;
    std::size_t move = 0;  // of the parent
    Values choices;
    Flags atoms;          // their values, if the position is the refuter's
    VisitId round_start;  // the first of the refuter's positions in this round, or in this component
    int rounds = 0;
    int moves_since_novel = 0;
    Value distance = far_away;
    std::size_t atoms_changed = 0;  // since the round started
  };
  // The least comes first. A component with a lower number is nearer to the end of the game. Where nothing else
  // decides, the play that has changed least is the likeliest to close a loop.
  using Priority = std::tuple<int, std::size_t, int, Value, std::size_t, VisitId>;

  enum class Counters { of_goal, all };

  static constexpr int most_rounds = 4;
  static constexpr int most_failed_loops = 40;

  bool expand(VisitId id) {
    const Position position = visits_[id].position;
    for (std::size_t move = 0; move < game_.nodes[position.node].moves.size(); ++move) {
      for (const Turn& turn : simulator_.likely_turns(position, move)) {
        std::optional<Visit> next = successor(id, turn);
        if (!next) continue;
        ++next->moves_since_novel;
        next->distance = far_away;
        if (follow(std::move(*next))) return true;
      }
    }
    return false;
  }

  std::optional<Visit> successor(VisitId id, const Turn& turn) {
    const Move& move = simulator_.move_of(turn);
    std::optional<Position> position = parts_.is_universal[move.target] ? std::nullopt : simulator_.after(turn);
    if (!position) return std::nullopt;
    const Visit& from = visits_[id];
    Visit next{std::move(*position), id, turn.move, turn.choices};
    next.moves_since_novel = from.moves_since_novel;
    if (!parts_.stays_in_component(turn.from.node, move)) return next;
    const bool ends_round = move.progress == Progress::free && landmarks_.has_rounds(move.target);
    next.rounds = std::min(from.rounds + static_cast<int>(ends_round), most_rounds);
    next.round_start = ends_round ? VisitId() : from.round_start;
    next.distance = from.distance;
    next.atoms_changed = from.atoms_changed;
    return next;
  }

  // Goes on through the moves that the refuter is forced to make, and queues the prover's position after them.
  // Returns whether the search is over.
  bool follow(Visit first) {
    for (std::optional<Visit> next = std::move(first); next && visits_.size() < most_positions_;) {
      memory_.add(sizeof(Visit) + 2 * sizeof(Value) * next->position.values.size());
      const VisitId id = visits_.add(std::move(*next));
      const bool is_provers = game_.nodes[visits_[id].position.node].owner == Player::prover;
      if (!is_provers) observe_atoms(id);
      if (pieces_.contains(visits_[id].position)) {
        return repeats_to_piece(id) || pieces_.add_play(play_between(VisitId(0), id));
      }
      if (!is_provers && closes_loop(id)) return true;
      if (!is_first_visit(visits_[id])) {
        visits_.resize(id.raw());
        return false;
      }
      if (is_provers) {
        enqueue(id);
        return false;
      }
      next = forced_successor(id);
    }
    return false;
  }

  // Nothing if the refuter has a choice.
  std::optional<Visit> forced_successor(VisitId id) {
    const Position& position = visits_[id].position;
    const std::vector<Move>& moves = game_.nodes[position.node].moves;
    std::optional<std::size_t> forced;
    for (std::size_t i = 0; i < moves.size(); ++i) {
      if (!simulator_.may_be_taken(position, i)) continue;
      if (forced || !moves[i].choices.empty()) return std::nullopt;
      forced = i;
    }
    visits_[id].distance = std::min(visits_[id].distance, pieces_.distance_from_stuck(position));
    return forced ? successor(id, {position, *forced, {}}) : std::nullopt;
  }

  std::uint64_t place_of(const Visit& visit) const {
    return mixed(visit.position.node.raw() + 1, static_cast<std::uint64_t>(visit.rounds) << 32);
  }

  // Two positions with the same hash count as one, which at worst hides a play.
  bool is_first_visit(const Visit& visit) {
    std::uint64_t hash = place_of(visit);
    for (const Value value : visit.position.values) hash = mixed(hash, static_cast<std::uint64_t>(value));
    return visited_.insert(hash).second;
  }

  void observe_atoms(VisitId id) {
    Visit& visit = visits_[id];
    const std::vector<Landmarks::Atom>& atoms = landmarks_.atoms_at(visit.position.node);
    Flags& seen = seen_atoms_[place_of(visit)];
    seen.resize(2 * atoms.size());
    if (!visit.round_start.valid()) visit.round_start = id;
    visit.atoms.resize(atoms.size());
    visit.atoms_changed = 0;
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const bool holds = atoms[i].test.holds(visit.position.values);
      const std::size_t feature = 2 * i + static_cast<std::size_t>(holds);
      visit.atoms[i] = holds;
      if (!seen[feature]) visit.moves_since_novel = 0;
      seen[feature] = true;
      if (visits_[visit.round_start].atoms[i] != holds) ++visit.atoms_changed;
    }
  }

  void enqueue(VisitId id) {
    Visit& visit = visits_[id];
    const NodeId node = visit.position.node;
    const Value own = landmarks_.distance(visit.position);
    visit.distance = landmarks_.has_rounds(node) ? own : std::min(visit.distance, own);
    const auto [nearest, is_first] = nearest_.try_emplace(place_of(visit), visit.distance);
    if (is_first || visit.distance < nearest->second) {
      nearest->second = visit.distance;
      visit.moves_since_novel = 0;
    }
    open_.emplace(visit.moves_since_novel, parts_.component[node], -visit.rounds, visit.distance, visit.atoms_changed,
                  id);
  }

  Play play_between(VisitId first, VisitId last) const {
    Play play{{}, visits_[last].position};
    for (VisitId id = last; id != first; id = visits_[id].parent) {
      play.turns.push_back({visits_[visits_[id].parent].position, visits_[id].move, visits_[id].choices});
    }
    std::ranges::reverse(play.turns);
    return play;
  }

  // A loop is tried where a play comes back to a node with the same values of all atoms.
  bool closes_loop(VisitId id) {
    const Visit& end = visits_[id];
    for (VisitId start = end.parent; start.valid() && failed_loops_ < most_failed_loops;
         start = visits_[start].parent) {
      simulator_.context().budget.charge(1);
      if (visits_[start].position.node != end.position.node || !std::ranges::equal(visits_[start].atoms, end.atoms)) {
        continue;
      }
      if (add_loop(play_between(start, id))) return pieces_.add_play(play_between(VisitId(0), start));
      if (!landmarks_.has_rounds(end.position.node)) return false;
    }
    return false;
  }

  // A play from one node to a piece of the same node may be one turn of a loop. Unless that is seen, each value of the
  // loop's counter gets a play of its own.
  bool repeats_to_piece(VisitId id) {
    const NodeId node = visits_[id].position.node;
    if (game_.nodes[node].owner == Player::prover) return false;
    VisitId first;
    for (VisitId earlier = visits_[id].parent; earlier.valid(); earlier = visits_[earlier].parent) {
      if (visits_[earlier].position.node == node) first = earlier;
    }
    return first.valid() && add_counted_loop(play_between(first, id), Counters::of_goal) &&
           pieces_.add_play(play_between(VisitId(0), first));
  }

  bool add_loop(const Play& loop) {
    const auto is_free = [&](const Turn& turn) { return simulator_.move_of(turn).progress == Progress::free; };
    if (any_of(loop.turns, is_free)) {
      if (pieces_.add_endless_loop(loop)) return true;
      ++failed_loops_;
      return false;
    }
    return add_counted_loop(loop, Counters::all);
  }

  bool add_counted_loop(const Play& loop, Counters counters) {
    if (!may_count_ || landmarks_.has_rounds(loop.end.node)) return false;
    const auto win = [&](const Position& exit) { return Search(finder_, most_positions_ / 4, false).run(exit); };
    for (const Linear& counter : counters_of(loop, counters)) {
      if (pieces_.add_counted_loop(loop, counter, win)) return true;
      if (++failed_loops_ == most_failed_loops) break;
    }
    return false;
  }

  // The atoms that decide whether the refuter can go on come first, since they are what the play is after.
  std::vector<Linear> counters_of(const Play& loop, Counters wanted) {
    const Store& store = simulator_.context().store;
    const Node& node = game_.nodes[loop.end.node];
    const Terms own =
        atoms_over(store, mapped(node.moves, [](const Move& move) { return move.guard; }), node.parameters);
    const Position& start = loop.turns[0].from;
    std::vector<Linear> counters;
    for (const auto& [atom, test] : landmarks_.atoms_at(loop.end.node)) {
      if (!store.is_comparison(atom) || (wanted == Counters::of_goal && !contains(own, atom))) continue;
      const Value side = Expression(store, store.child(atom), node.parameters).value(start.values);
      const auto counter =
          counter_for(store, atom, test.holds(start.values), drift_of(simulator_, atom, start, loop.end),
                      side - value_of(store.constant(atom)).value_or(0));
      if (counter) counters.insert(contains(own, atom) ? counters.begin() : counters.end(), *counter);
    }
    return counters;
  }

  PlayFinder& finder_;
  Simulator& simulator_;
  const Game& game_;
  const Parts& parts_;
  Pieces& pieces_;
  Landmarks& landmarks_;
  std::size_t most_positions_;
  bool may_count_;
  MemoryAccount memory_;
  IndexVector<VisitId, Visit> visits_;
  std::priority_queue<Priority, std::vector<Priority>, std::greater<>> open_;
  std::unordered_set<std::uint64_t> visited_;
  // By node and number of rounds: for each atom, whether it has been false and true; and the least distance.
  std::map<std::uint64_t, Flags> seen_atoms_;
  std::map<std::uint64_t, Value> nearest_;
  int failed_loops_ = 0;
};

bool PlayFinder::win(const Position& start, std::size_t most_positions) {
  assert(!parts_.is_universal[start.node]);
  Search search(*this, most_positions, true);
  const bool is_won = search.run(start) && pieces_.contains(start);
  simulator_.context().log([&] {
    return (is_won ? "  a play was found among " : "  no play was found among ") + std::to_string(search.positions()) +
           " positions";
  });
  return is_won;
}

}  // namespace ctlfo::core::horn::simulation
