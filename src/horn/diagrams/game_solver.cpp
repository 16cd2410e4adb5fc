#include "horn/diagrams/game_solver.hpp"

namespace ctlfo::core::horn::diagrams {

GameSolver::GameSolver(Context& context, Diagrams& diagrams, Encoding& encoding, const Game& game)
    : context_(context),
      diagrams_(diagrams),
      encoding_(encoding),
      game_(game),
      components_(components_of(graph_of(game))),
      component_(numbered(components_, game.nodes.size())),
      reachable_(game.nodes.size()),
      winning_(game.nodes.size()),
      rings_(game.nodes.size()) {
  for (const Node& node : game.nodes) {
    relations_.add(mapped(node.moves, [&](const Move& move) {
      return Relation(context.store, diagrams, encoding, node, move, game.nodes[move.target]);
    }));
    preimages_.add(std::vector<std::pair<Diagram, Diagram>>(node.moves.size()));
  }
  encoding.care_only_for(Diagram::truth(true));
}

// Each move sees at once what the moves before it have found, which takes far fewer rounds for interleaved processes.
bool GameSolver::explore_component(const std::vector<NodeId>& members, std::size_t most_nodes) {
  IndexMap<NodeId, std::vector<Diagram>> seen;
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (auto id = members.rbegin(); id != members.rend(); ++id) {
      const std::vector<Move>& moves = game_.nodes[*id].moves;
      seen[*id].resize(moves.size());
      for (std::size_t i = 0; i < moves.size(); ++i) {
        Diagram& done = seen[*id][i];
        if (done == reachable_[*id] || component_[moves[i].target] != component_[*id]) continue;
        const Diagram frontier = diagrams_.restricted(reachable_[*id], !done);
        done = reachable_[*id];
        reachable_[moves[i].target] = reachable_[moves[i].target] | relations_[*id][i].image(frontier);
        has_grown = true;
      }
      if (has_grown && diagrams_.size(reachable_[*id]) > most_nodes) return false;
    }
  }
  return true;
}

GameSolver::Exploration GameSolver::explore(Sets known, std::size_t most_nodes) {
  reachable_ = std::move(known);
  reachable_[game_.root] = Diagram::truth(true);
  for (auto members = components_.rbegin(); members != components_.rend(); ++members) {
    if (!explore_component(*members, most_nodes)) return Exploration::outgrown;
    for (const NodeId id : *members) {
      for (std::size_t i = 0; i < relations_[id].size(); ++i) {
        const NodeId target = game_.nodes[id].moves[i].target;
        Relation& relation = relations_[id][i];
        if (relation.can_escape(reachable_[id])) return Exploration::leaves_domains;
        if (component_[target] != component_[id]) {
          reachable_[target] = reachable_[target] | relation.image(reachable_[id]);
        }
        relation.care_only_for(reachable_[id]);
      }
    }
  }
  return Exploration::complete;
}

bool GameSolver::has_inner_move(const std::vector<NodeId>& members, Progress progress) const {
  return any_of(members, [&](NodeId id) {
    return any_of(game_.nodes[id].moves, [&](const Move& move) {
      return move.progress == progress && component_[move.target] == component_[id];
    });
  });
}

// Where the prover can make the next move meet its aim. A move that leaves the component must end in a won position.
Diagram GameSolver::forced(NodeId node, const Aim& aim) {
  const bool is_provers = game_.nodes[node].owner == Player::prover;
  Diagram owner_succeeds;
  for (std::size_t i = 0; i < relations_[node].size(); ++i) {
    const Move& move = game_.nodes[node].moves[i];
    const Diagram& good = component_[move.target] == component_[node] ? aim(move) : winning_[move.target];
    const Diagram wanted = is_provers ? good : reachable_[move.target] - good;
    auto& [asked, answer] = preimages_[node][i];
    if (asked != wanted) {
      // Positions that cannot be reached are no successors of those that can, so it does not matter if they are in it.
      answer = relations_[node][i].preimage(diagrams_.restricted(wanted, reachable_[move.target])) & reachable_[node];
      asked = wanted;
    }
    owner_succeeds = owner_succeeds | answer;
  }
  return is_provers ? owner_succeeds : reachable_[node] - owner_succeeds;
}

// `aim` may read the sets as they shrink.
void GameSolver::shrink_until_closed(const std::vector<NodeId>& members, Sets& sets, const Aim& aim) {
  for (bool has_shrunk = true; std::exchange(has_shrunk, false);) {
    for (const NodeId id : members) {
      const Diagram smaller = sets[id] & forced(id, aim);
      has_shrunk = has_shrunk || smaller != sets[id];
      sets[id] = smaller;
    }
  }
}

// The least Y, with the current winning positions for Z.
GameSolver::Sets GameSolver::attract(const std::vector<NodeId>& members) {
  const bool has_weak_moves = has_inner_move(members, Progress::weak);
  Sets ranked(game_.nodes.size());
  Sets stage(game_.nodes.size());
  const Aim aim = [&](const Move& move) -> const Diagram& {
    if (move.progress == Progress::free) return winning_[move.target];
    return (move.progress == Progress::strict ? ranked : stage)[move.target];
  };
  for (const NodeId id : members) rings_[id].clear();
  int rank = 0;
  for (bool has_grown = true; std::exchange(has_grown, false); ++rank) {
    if (has_weak_moves) {
      for (const NodeId id : members) stage[id] = winning_[id];
      shrink_until_closed(members, stage, aim);
    }
    for (const NodeId id : members) {
      // Without weak moves each node can have a stage of its own, and the next one may build on it at once.
      const Diagram larger = has_weak_moves ? stage[id] : forced(id, aim) & winning_[id];
      if (larger == ranked[id]) continue;
      ranked[id] = larger;
      rings_[id].push_back({has_weak_moves ? rank : rank++, larger});
      has_grown = true;
    }
  }
  return ranked;
}

void GameSolver::solve_component(const std::vector<NodeId>& members) {
  for (const NodeId id : members) winning_[id] = reachable_[id];
  const Aim to_stay = [&](const Move& move) -> const Diagram& { return winning_[move.target]; };
  if (!has_inner_move(members, Progress::strict)) return shrink_until_closed(members, winning_, to_stay);
  const bool has_free_moves = has_inner_move(members, Progress::free);
  for (bool has_shrunk = true; std::exchange(has_shrunk, false);) {
    // Dropping the dead ends first is much cheaper than finding them one attractor at a time.
    if (has_free_moves) shrink_until_closed(members, winning_, to_stay);
    const Sets ranked = attract(members);
    for (const NodeId id : members) {
      has_shrunk = has_shrunk || (has_free_moves && ranked[id] != winning_[id]);
      winning_[id] = ranked[id];
    }
  }
}

bool GameSolver::solve() {
  for (const std::vector<NodeId>& members : components_) solve_component(members);
  return winning_[game_.root].is_true();
}

// For the refuter the only successor, or `won` if there is none; nothing if there are several. For the prover one of
// least rank, which meets whatever its move's progress demands if any successor does.
std::optional<std::pair<NodeId, Diagram>> GameSolver::best_successor(NodeId node, const Diagram& position) {
  const auto rank_in = [&](NodeId id, const Diagram& positions) {
    const auto first = std::ranges::find_if(
        rings_[id], [&](const Ring& ring) { return diagrams_.intersect(ring.positions, positions); });
    return first == rings_[id].end() ? Ring{0, winning_[id]} : *first;
  };
  const bool is_provers = game_.nodes[node].owner == Player::prover;
  const int own_rank = rank_in(node, position).rank;
  std::optional<std::pair<NodeId, Diagram>> best;
  for (std::size_t i = 0; i < relations_[node].size(); ++i) {
    const Move& move = game_.nodes[node].moves[i];
    const Diagram successors = relations_[node][i].image(position) & winning_[move.target];
    if (successors.is_false()) continue;
    const Ring ring = rank_in(move.target, successors);
    const Diagram one = diagrams_.example(encoding_.set_of_levels(game_.nodes[move.target].parameters, Time::now),
                                          successors & ring.positions);
    if (!is_provers && (best || one != successors)) return std::nullopt;
    const bool leaves = component_[move.target] != component_[node];
    const bool makes_progress = move.progress == Progress::free || ring.rank < own_rank ||
                                (move.progress == Progress::weak && ring.rank == own_rank);
    if (leaves || (makes_progress && !best)) best = {move.target, one};
    if (leaves && is_provers) break;
  }
  assert(best || !is_provers);
  return best ? best : std::pair(game_.won, Diagram::truth(true));
}

void GameSolver::narrow_to_play() {
  Sets played(game_.nodes.size());
  std::optional<std::pair<NodeId, Diagram>> here({game_.root, Diagram::truth(true)});
  for (std::size_t left = context_.option(Option::diagram_play_positions); here && left > 0; --left) {
    const auto [node, position] = *here;
    if (diagrams_.intersect(played[node], position)) {
      winning_ = std::move(played);
      return;
    }
    played[node] = played[node] | position;
    here = best_successor(node, position);
  }
}

}  // namespace ctlfo::core::horn::diagrams
