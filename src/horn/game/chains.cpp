#include "horn/game/chains.hpp"
#include <set>

#include "horn/game/scopes.hpp"

namespace ctlfo::core::horn {
namespace {

// What a node holds must be the same whichever move is taken from it.
bool is_over_parameters(const Store& store, const Game& game, const Holding& holding) {
  const Vars variables = variables_of(store, joined(holding.state, std::array{holding.flag}));
  return all_of(variables, [&](Var variable) { return contains(game.nodes[holding.node].parameters, variable); });
}

// Which predicates each move keeps, and so what the refuter must show of it.
class ChainAnalysis {
 public:
  ChainAnalysis(Store& store, const System& system, Game& game, const Holdings& holdings)
      : store_(store), game_(game), held_(game.nodes.size()), steady_in_(system.predicates.size()) {
    for (const PredicateId id : system.predicates.ids()) {
      if (const PredicateId rank = system.predicates[id].steady_in; rank.valid()) steady_in_[rank].push_back(id);
    }
    for (const Holding& holding : holdings) {
      // An anchor starts a chain, and so may assume nothing.
      const bool is_conditional_anchor = holding.is_anchor && !holding.flag.is_true();
      if (is_over_parameters(store, game, holding) && !is_conditional_anchor) {
        held_[holding.node].insert(holding.rank, holding);
      }
    }
  }

  // Works from the outside in: each layer is what the one before has left undecided.
  void label() {
    std::vector<Edges> layers(1);
    for (const NodeId id : game_.nodes.ids()) {
      for (Move& move : game_.nodes[id].moves) {
        move.progress = Progress::free;
        layers[0].push_back(edge_of(id, move));
      }
    }
    while (!layers.empty()) {
      const Edges layer = std::move(layers.back());
      layers.pop_back();
      store_.budget().charge(8 * layer.size());
      const auto ends = [](const Edge& edge) { return std::array{edge.source, edge.move->target}; };
      for (const Edges& cyclic : cyclic_parts(layer, ends)) layers.push_back(decide_outermost(cyclic));
    }
  }

 private:
  struct Edge {
    NodeId source;
    Move* move;
    std::vector<PredicateId> kept;
    // Those of them whose chain is infinite if the play takes this move for ever, and only moves that keep them.
    std::vector<PredicateId> advanced;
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

  Edge edge_of(NodeId source, Move& move) {
    Edge edge{source, &move, {}, {}};
    for (const auto& [rank, before] : held_[source]) {
      const Holding* next = held_[move.target].find(rank);
      if (next == nullptr) continue;
      Substitution back(store_, game_.nodes[move.target].parameters, move.arguments);
      const Terms state = back(next->state);
      const Formula flag = back(next->flag);
      const auto leads_there = [&, &held = before](PredicateId predicate) {
        return next->is_anchor && asserts(source, move, held.flag, store_.apply(predicate, joined(held.state, state)));
      };
      const bool extends_chain = leads_there(rank);
      const bool hands_state_on = !next->is_anchor && state == before.state && (flag.is_true() || flag == before.flag);
      if (!extends_chain && !hands_state_on && !any_of(steady_in_[rank], leads_there)) continue;
      edge.kept.push_back(rank);
      // Without steady atoms, the only way from one anchor to the next is by extending the chain.
      if (steady_in_[rank].empty() ? before.is_anchor : extends_chain) edge.advanced.push_back(rank);
    }
    return edge;
  }

  // For each predicate whose chain some of the moves advance, how many of them keep it.
  std::map<PredicateId, std::size_t> count_keepers(const Edges& edges) const {
    std::map<PredicateId, std::size_t> keepers;
    for (const Edge& edge : edges) {
      for (const PredicateId rank : edge.kept) ++keepers[rank];
    }
    std::erase_if(keepers, [&](const auto& entry) {
      return !any_of(edges, [&](const Edge& edge) { return contains(edge.advanced, entry.first); });
    });
    return keepers;
  }

  // Decides some moves of a strongly connected set, and returns the others. A play that takes a decided move for ever,
  // and stays in the set, either has an infinite chain or is ruled out by the refuter's rank.
  Edges decide_outermost(const Edges& edges) {
    const std::map<PredicateId, std::size_t> keepers = count_keepers(edges);
    const auto most_kept = std::ranges::max_element(keepers, {}, [](const auto& entry) { return entry.second; });

    // If all moves keep one predicate, advancing its chain for ever wins. The moves that do so stay as they are:
    // free, or weak inside a set that has strict moves.
    if (most_kept != keepers.end() && most_kept->second == edges.size()) {
      return filtered(edges, [&](const Edge& edge) { return !contains(edge.advanced, most_kept->first); });
    }

    // Otherwise some moves break the chain, and the refuter may take those only finitely often. They are the moves that
    // keep nothing, or if there are none, those that do not keep the predicate that most do.
    const auto keeps_any = [&](const Edge& edge) {
      return any_of(edge.kept, [&](PredicateId rank) { return keepers.contains(rank); });
    };
    const bool each_keeps_some = all_of(edges, keeps_any);
    Edges undecided;
    for (const Edge& edge : edges) {
      const bool breaks_chain = each_keeps_some ? !contains(edge.kept, most_kept->first) : !keeps_any(edge);
      edge.move->progress = breaks_chain ? Progress::strict : Progress::weak;
      if (!breaks_chain) undecided.push_back(edge);
    }
    assert(undecided.size() < edges.size());
    return undecided;
  }

  Store& store_;
  Game& game_;
  IndexVector<NodeId, IndexMap<PredicateId, Holding>> held_;
  IndexVector<PredicateId, std::vector<PredicateId>> steady_in_;
};

}  // namespace

Holdings proposed_holdings(Store& store, const System& system, Game& game) {
  const std::optional<Scopes> scopes = Scopes::mark(store, system, game);
  if (!scopes) return {};
  Holdings holdings;
  std::set<std::pair<NodeId, PredicateId>> taken;
  const auto propose = [&](const Holding& holding) {
    const bool is_first = taken.emplace(holding.node, holding.rank).second;
    if (is_first && is_over_parameters(store, game, holding)) holdings.push_back(holding);
  };
  for (const auto& [key, anchor] : scopes->anchors()) {
    propose({anchor.node, game.nodes[anchor.node].parameters, key.first, true, anchor.state, always});
  }
  for (const NodeId id : game.nodes.ids()) {
    for (const Scopes::Memory& memory : scopes->memories(id)) {
      propose({id, game.nodes[id].parameters, memory.rank, false, memory.state.arguments, memory.flag});
    }
  }
  return holdings;
}

void label_moves(Store& store, const System& system, Game& game, const Holdings& holdings) {
  ChainAnalysis(store, system, game, holdings).label();
}

}  // namespace ctlfo::core::horn
