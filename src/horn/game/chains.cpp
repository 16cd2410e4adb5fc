#include "horn/game/chains.hpp"

namespace ctlfo::core::horn {
namespace {

// Which predicates each move keeps, and so what the refuter must show of it.
class ChainAnalysis {
 public:
  ChainAnalysis(Store& store, Game& game, const std::optional<Scopes>& scopes)
      : store_(store), game_(game), held_(game.nodes.size()) {
    if (!scopes) return;
    for (const auto& [key, anchor] : scopes->anchors()) {
      held_[anchor.node].insert(key.first, {anchor.state, always, true});
    }
    for (const NodeId id : game.nodes.ids()) {
      for (const Scopes::Memory& memory : scopes->memories(id)) {
        held_[id].insert(memory.rank, {memory.state.arguments, memory.flag, false});
      }
      // What a node holds must be the same whichever move is taken from it.
      for (const auto& [rank, holding] : IndexMap(held_[id])) {
        const Vars variables = variables_of(store, joined(holding.state, std::array{holding.flag}));
        held_[id][rank].valid =
            all_of(variables, [&](Var variable) { return contains(game.nodes[id].parameters, variable); });
      }
    }
  }

  void label() {
    std::vector<Edges> layers(1);
    for (const NodeId id : game_.nodes.ids()) {
      for (Move& move : game_.nodes[id].moves) {
        move.progress = Progress::free;
        layers[0].push_back({id, &move, kept_by(id, move)});
      }
    }
    while (!layers.empty()) {
      const Edges layer = std::move(layers.back());
      layers.pop_back();
      store_.budget().charge(8 * layer.size());
      const auto ends = [](const Edge& edge) { return std::array{edge.source, edge.move->target}; };
      for (const Edges& cyclic : cyclic_parts(layer, ends)) layers.push_back(peel(cyclic));
    }
  }

 private:
  // At an anchor, the state that the last atom ended in; elsewhere, while the flag holds, that of the last anchor.
  struct Holding {
    Terms state;
    Formula flag;
    bool is_anchor = false;
    bool valid = true;
  };
  struct Edge {
    NodeId source;
    Move* move;
    std::vector<PredicateId> kept;
  };
  using Edges = std::vector<Edge>;

  // Whether the atom is asserted whenever the move is taken: by the move itself, or by another one that the refuter
  // could take as well, with the same choices.
  bool asserts(NodeId source, const Move& move, Formula flag, Formula atom) {
    if (contains(move.ranks, atom)) return true;
    const Terms known = joined(conjuncts_of(store_, move.guard), conjuncts_of(store_, flag));
    return game_.nodes[source].owner == Player::refuter && any_of(game_.nodes[source].moves, [&](const Move& other) {
             if (other.ranks.empty()) return false;
             Substitution alike = as_chosen_by(store_, other, move);
             return contains(alike(other.ranks), atom) &&
                    all_of(conjuncts_of(store_, alike(other.guard)), [&](Formula f) { return contains(known, f); });
           });
  }

  std::vector<PredicateId> kept_by(NodeId source, const Move& move) {
    std::vector<PredicateId> kept;
    for (const auto& [rank, before] : held_[source]) {
      const Holding* next = held_[move.target].find(rank);
      if (next == nullptr || !before.valid || !next->valid) continue;
      Substitution back(store_, game_.nodes[move.target].parameters, move.arguments);
      const Formula flag = back(next->flag);
      const bool keeps = next->is_anchor ? asserts(source, move, before.flag,
                                                   store_.apply(rank, joined(before.state, back(next->state))))
                                         : back(next->state) == before.state && (flag.is_true() || flag == before.flag);
      if (keeps) kept.push_back(rank);
    }
    return kept;
  }

  // Decides the outermost moves of a strongly connected set, and returns the others. A move that leaves an anchor stays
  // as it is: free, or weak inside a set that has strict moves.
  Edges peel(const Edges& edges) {
    const auto leaves_anchor = [&](const Edge& edge, PredicateId rank) {
      return contains(edge.kept, rank) && held_[edge.source].at(rank).is_anchor;
    };
    std::map<PredicateId, std::size_t> keepers;
    for (const Edge& edge : edges) {
      for (const PredicateId rank : edge.kept) ++keepers[rank];
    }
    std::erase_if(keepers, [&](const auto& entry) {
      return !any_of(edges, [&](const Edge& edge) { return leaves_anchor(edge, entry.first); });
    });
    const auto best =
        std::max_element(keepers.begin(), keepers.end(), [](auto& a, auto& b) { return a.second < b.second; });
    if (best != keepers.end() && best->second == edges.size()) {
      const auto inner = [&](const Edge& edge) { return !leaves_anchor(edge, best->first); };
      return filtered(edges, inner);
    }
    const auto keeps_any = [&](const Edge& edge) {
      return any_of(edge.kept, [&](PredicateId rank) { return keepers.contains(rank); });
    };
    const bool all_keep = all_of(edges, keeps_any);
    Edges inner;
    for (const Edge& edge : edges) {
      const bool stays = all_keep ? contains(edge.kept, best->first) : keeps_any(edge);
      edge.move->progress = stays ? Progress::weak : Progress::strict;
      if (stays) inner.push_back(edge);
    }
    return inner;
  }

  Store& store_;
  Game& game_;
  IndexVector<NodeId, IndexMap<PredicateId, Holding>> held_;
};

}  // namespace

void demand_chains(Store& store, Game& game, const std::optional<Scopes>& scopes) {
  ChainAnalysis(store, game, scopes).label();
}

}  // namespace ctlfo::core::horn
