#include "horn/game/scopes.hpp"

namespace ctlfo::core::horn {

class ScopeFinder {
 public:
  ScopeFinder(Store& store, const System& system, Game& game, Scopes& scopes)
      : store_(store),
        system_(system),
        game_(game),
        scopes_(scopes),
        incoming_(game.nodes.size()),
        component_(numbered(components_of(graph_of(game)), game.nodes.size())) {}

  bool run() {
    for (const NodeId id : game_.nodes.ids()) {
      for (Move& move : game_.nodes[id].moves) {
        incoming_[move.target].emplace_back(id, &move);
        for (const Formula atom : move.ranks) {
          const PredicateId rank = ranked_by(system_, store_.predicate(atom));
          const Progress progress = rank == store_.predicate(atom) ? Progress::strict : Progress::weak;
          firings_.push_back({id, &move, rank, halves_of(store_, scopes_.shapes_[rank], atom), progress});
        }
      }
    }
    elect_anchors();
    for (const Firing& firing : firings_) {
      const auto is_flag = [&](Formula f) {
        return store_.kind(f) == Kind::variable && !is_relevant(f.var(), firing.node);
      };
      const Formula flag = store_.all(filtered(conjuncts_of(store_, firing.move->guard), is_flag));
      pending_.push_back({firing.node, nullptr, {firing.rank, flag, firing.halves[0], firing.progress}});
      if (!follow_memories()) return false;
    }
    return all_of(firings_, [&](const Firing& firing) { return mark_arrival(firing); });
  }

 private:
  struct Firing {
    NodeId node;
    Move* move;
    PredicateId rank;
    std::array<RankedState, 2> halves;
    Progress progress;  // strict, or weak for a steady atom
  };
  struct Trace {
    NodeId node;
    Move* move;  // by which the memory leaves the node; null at the atom itself
    Scopes::Memory memory;
  };

  bool is_predicate(NodeId node) const { return node.raw() < system_.predicates.size(); }

  bool is_relevant(Var parameter, NodeId node) {
    if (!slice_) slice_ = sliced(store_, game_);
    return contains(slice_->nodes[node].parameters, parameter);
  }

  // Pairs each term of the state with a parameter that receives it, in order.
  std::optional<Scopes::Anchor> match(NodeId node, const Terms& arguments, const RankedState& state) const {
    Scopes::Anchor anchor{node, {}, state.arguments};
    std::vector<bool> taken(arguments.size());
    for (std::size_t position = state.location ? 1 : 0; position < state.arguments.size(); ++position) {
      std::size_t i = 0;
      while (i < arguments.size() && (taken[i] || arguments[i] != state.arguments[position])) ++i;
      if (i == arguments.size() && state.location && store_.is_number(state.arguments[position])) continue;
      if (i == arguments.size()) return std::nullopt;
      taken[i] = true;
      anchor.state[position] = game_.nodes[node].parameters[i];
      anchor.parameters.emplace_back(position, game_.nodes[node].parameters[i]);
    }
    return anchor;
  }

  // A chain needs a cycle, so a target that can lead back to the atom counts most. Next comes a move that is enabled
  // whenever the atom is asserted.
  std::size_t weight_of_vote(const Firing& firing, const Move& move) const {
    constexpr std::size_t for_a_cycle = 4;
    constexpr std::size_t for_going_together = 2;
    const Terms conditions = conjuncts_of(store_, firing.move->guard);
    const auto is_given = [&](Formula condition) { return contains(conditions, condition); };
    std::size_t weight = 1;
    if (component_[move.target] == component_[firing.node]) weight += for_a_cycle;
    if (all_of(conjuncts_of(store_, move.guard), is_given)) weight += for_going_together;
    return weight;
  }

  // The anchor of a predicate without locations is the node that most often receives the atoms' second halves.
  void elect_anchors() {
    std::map<std::pair<PredicateId, NodeId>, std::size_t> votes;
    IndexMap<PredicateId, std::size_t> most;
    for (const Firing& firing : firings_) {
      if (firing.halves[1].location) continue;
      for (const Move& move : game_.nodes[firing.node].moves) {
        if (!is_predicate(move.target)) continue;
        const Terms arguments = as_chosen_by(store_, move, *firing.move)(move.arguments);
        const auto anchor = match(move.target, arguments, firing.halves[1]);
        if (!anchor) continue;
        const std::size_t total = votes[{firing.rank, move.target}] += weight_of_vote(firing, move);
        if (total <= most[firing.rank]) continue;
        most[firing.rank] = total;
        scopes_.anchors_[{firing.rank, std::nullopt}] = *anchor;
      }
    }
  }

  static void require(Move* move, Progress progress) {
    if (move != nullptr && move->progress != Progress::strict) move->progress = progress;
  }

  // The anchor of a location is the premise of the clauses that leave it.
  bool follow_memories() {
    constexpr std::size_t most_memories = 64;
    while (!pending_.empty()) {
      const auto [node, move, memory] = std::move(pending_.back());
      pending_.pop_back();
      const std::pair key{memory.rank, memory.state.location};
      if (memory.state.location && is_predicate(node) && !scopes_.anchors_.contains(key)) {
        const auto anchor = match(node, as_terms(game_.nodes[node].parameters), memory.state);
        if (anchor) scopes_.anchors_[key] = *anchor;
      }
      const auto anchor = scopes_.anchors_.find(key);
      if (anchor != scopes_.anchors_.end() && anchor->second.node == node) {
        require(move, memory.progress);
        if (all_of(anchor->second.parameters,
                   [&, &state = memory.state](auto& p) { return state.arguments[p.first] == p.second; })) {
          continue;
        }
        return false;
      }
      require(move, Progress::weak);
      if (!remember(node, memory)) continue;
      if (node == game_.root || scopes_.memories_[node].size() > most_memories) return false;
      for (const auto& [source, entry] : incoming_[node]) {
        Substitution back(store_, game_.nodes[node].parameters, entry->arguments);
        const Scopes::Memory earlier{
            memory.rank, back(memory.flag), {memory.state.location, back(memory.state.arguments)}, memory.progress};
        if (!earlier.flag.is_false()) pending_.push_back({source, entry, earlier});
      }
    }
    return true;
  }

  bool remember(NodeId node, const Scopes::Memory& memory) {
    const bool known = any_of(scopes_.memories_[node], [&](const Scopes::Memory& other) {
      return other.rank == memory.rank && other.flag == memory.flag &&
             other.state.arguments == memory.state.arguments && other.progress == memory.progress;
    });
    if (!known) scopes_.memories_[node].push_back(memory);
    return !known;
  }

  // No chain goes on from a location without an anchor, so arriving there needs no progress.
  bool mark_arrival(const Firing& firing) {
    const auto target = scopes_.anchors_.find({firing.rank, firing.halves[1].location});
    if (target == scopes_.anchors_.end()) return firing.halves[1].location.has_value();
    const auto source = scopes_.anchors_.find({firing.rank, firing.halves[0].location});
    const bool from_anchor = source != scopes_.anchors_.end() && source->second.node == firing.node;
    bool arrives = false;
    for (Move& move : game_.nodes[firing.node].moves) {
      const bool beside = &move == firing.move ||
                          (firing.move->target == game_.won && game_.nodes[firing.node].owner == Player::refuter);
      if (!beside || move.target != target->second.node) continue;
      require(&move, from_anchor ? firing.progress : Progress::weak);
      arrives = true;
    }
    return arrives;
  }

  Store& store_;
  const System& system_;
  Game& game_;
  Scopes& scopes_;
  std::optional<Game> slice_;  // made when it is first needed
  IndexVector<NodeId, std::vector<std::pair<NodeId, Move*>>> incoming_;
  IndexVector<NodeId, std::size_t> component_;
  std::vector<Firing> firings_;
  std::vector<Trace> pending_;
};

namespace {

// Where weak moves form no cycle, asking all of them to be strict loses nothing, and is simpler to solve.
void strengthen(Game& game) {
  Graph<NodeId> weak(game.nodes.size());
  for (const NodeId id : game.nodes.ids()) {
    for (const Move& move : game.nodes[id].moves) {
      if (move.progress == Progress::weak) weak[id].push_back(move.target);
    }
  }
  const auto on_weak_cycle = feedback_of(weak).is_cut;
  for (const auto& component : components_of(graph_of(game))) {
    if (any_of(component, [&](NodeId member) { return on_weak_cycle[member]; })) continue;
    for (const NodeId member : component) {
      for (Move& move : game.nodes[member].moves) {
        if (move.progress == Progress::weak) move.progress = Progress::strict;
      }
    }
  }
}

}  // namespace

std::optional<Scopes> Scopes::mark(Store& store, const System& system, Game& game) {
  Scopes scopes;
  scopes.shapes_ = empty_rankings(store, system);
  scopes.memories_.resize(game.nodes.size());
  if (all_of(scopes.shapes_, [](const Ranking& shape) { return shape.empty(); })) return scopes;
  if (!ScopeFinder(store, system, game, scopes).run()) return std::nullopt;
  strengthen(game);
  return scopes;
}

Substitution Scopes::Anchor::to_state(Store& store, const Predicate& rank) const {
  Substitution renaming(store);
  for (const auto& [position, parameter] : parameters) renaming.bind(parameter, rank.parameters[position]);
  return renaming;
}

Solution Scopes::solution(Store& store, const System& system, const Strategy& strategy) const {
  Solution solution(system);
  solution.rankings = shapes_;
  for (const auto& [key, anchor] : anchors_) {
    Substitution to_state = anchor.to_state(store, system.predicates[key.first]);
    solution.rankings[key.first][key.second] = to_state(strategy.ranks[anchor.node]);
  }
  for (const PredicateId id : system.predicates.ids()) {
    for (auto& [location, functions] : solution.rankings[id]) {
      if (functions.empty()) functions.push_back(store.sum(-1));
    }
    pad(store, solution.rankings[id]);
  }
  for (const PredicateId id : system.predicates.ids()) {
    Terms conjuncts{strategy.winning[id]};
    for (const Memory& memory : memories_[id]) {
      Substitution remembered(store, system.predicates[memory.rank].state(), memory.state.arguments);
      const Terms before = remembered(solution.rankings[memory.rank].at(memory.state.location));
      Terms now = strategy.ranks[id];
      now.resize(before.size(), store.sum(0));
      const auto compare = memory.progress == Progress::strict ? descends : does_not_rise;
      conjuncts.push_back(store.implies(memory.flag, compare(store, before, now)));
    }
    solution.definitions[id] = store.all(conjuncts);
  }
  return solution;
}

}  // namespace ctlfo::core::horn
