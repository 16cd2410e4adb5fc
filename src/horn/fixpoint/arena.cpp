#include "horn/fixpoint/arena.hpp"

namespace ctlfo::core::horn {
namespace {

// While merging, each member is a point under its own number.
class Merger {
 public:
  Merger(Regions& regions, const Members& members, Player chooser, Effort effort)
      : regions_(regions),
        store_(regions.context().store),
        members_(members),
        chooser_(chooser),
        effort_(effort),
        paths_(members.size()),
        goals_(members.size(), never) {
    for (const Member& member : members) system_.points.add(member.point);
  }

  Arena run() {
    const std::size_t most_paths = store_.budget().option(Option::fixpoint_merged_paths);
    const Feedback<MemberId> feedback = find_cuts();
    is_cut_ = feedback.is_cut;
    Arena arena{{}, IndexVector<MemberId, PointId>(members_.size()), {}};
    for (const MemberId id : feedback.order) {
      if (is_cut_[id]) continue;
      expand(id);
      is_cut_[id] = paths_[id].size() > most_paths;
      if (!is_cut_[id]) arena.merged.push_back(id);
    }
    for (const MemberId id : members_.ids()) {
      if (feedback.is_cut[id]) expand(id);
      if (!is_cut_[id]) continue;
      arena.points[id] = arena.game.system.points.add(members_[id].point);
      arena.game.goals.add(goals_[id]);
    }
    for (const MemberId id : members_.ids()) {
      if (!is_cut_[id]) continue;
      for (Transition& path : paths_[id]) {
        path.source = arena.points[id];
        path.target = arena.points[MemberId(path.target.raw())];
        arena.game.system.transitions.add(std::move(path));
      }
    }
    arena.relaxed = relaxed_;
    return arena;
  }

 private:
  // Beside weak moves, a strict one must start its path, so that the rank falls on that very move.
  Feedback<MemberId> find_cuts() const {
    const auto makes = [](const Member& member, Progress progress) {
      return any_of(member.moves, [&](const auto& entry) { return entry.second->progress == progress; });
    };
    const bool mixed = any_of(members_, [&](const Member& member) { return makes(member, Progress::weak); });
    const auto must_stay = [&](MemberId id) {
      return members_[id].has_choice || (mixed && makes(members_[id], Progress::strict));
    };
    Graph<MemberId> graph(members_.size());
    for (const MemberId id : members_.ids()) {
      for (const auto& [target, move] : members_[id].moves) {
        if (!must_stay(target)) graph[id].push_back(target);
      }
    }
    Feedback<MemberId> feedback = feedback_of(graph);
    for (const MemberId id : members_.ids()) {
      if (must_stay(id)) feedback.is_cut[id] = true;
    }
    return feedback;
  }

  // Giving the refuter more moves can only lower the bound on where the prover wins.
  // Each disequality doubles a guard's convex cases, and few of them matter to a proof.
  Formula relax(Formula guard) {
    const Terms conjuncts = conjuncts_of(store_, guard);
    const auto branches = [&](Formula conjunct) { return store_.kind(conjunct) == Kind::equals && conjunct.negated(); };
    if (filtered(conjuncts, branches).size() <= effort_.disequalities()) return guard;
    relaxed_ = true;
    std::size_t seen = 0;
    return store_.all(
        filtered(conjuncts, [&](Formula f) { return !branches(f) || ++seen <= effort_.disequalities() / 2; }));
  }

  // Finds the member's paths to the next cuts, and where the chooser wins before them. At a member of the other player,
  // which has no choice, the chooser wins where that player can neither leave nor move.
  void expand(MemberId id) {
    const Member& member = members_[id];
    const Cube& invariant = member.point.invariant;
    const bool is_opponents = member.owner != chooser_;
    const Terms guards = mapped(member.moves, [](const auto& entry) { return entry.second->guard; });
    const Formula wins_here = is_opponents ? store_.both(!member.exit, !store_.any(guards)) : member.exit;
    Terms goals{store_.either(member.won, wins_here)};
    for (const auto& [target, original] : member.moves) {
      Move move = *original;
      // Where the goal is already reached a guard may say anything, and one that says less splits into fewer cases.
      const auto matters = [&](Formula condition) {
        return regions_.satisfiable(invariant, store_.both(!condition, !goals[0]));
      };
      move.guard = store_.both(move.guard, is_opponents ? !member.exit : always);
      if (!goals[0].is_false()) move.guard = store_.all(filtered(conjuncts_of(store_, move.guard), matters));
      if (chooser_ == Player::refuter) move.guard = relax(move.guard);
      for (Transition& step : convex_cases(regions_, invariant, move)) {
        step.source = PointId(id.raw());
        step.target = PointId(target.raw());
        if (is_cut_[target]) {
          paths_[id].push_back(std::move(step));
          continue;
        }
        goals.push_back(as_formula(store_, preimage(regions_, system_, step, {goals_[target]})));
        for (const Transition& rest : paths_[target]) add_path(id, compose(store_, system_, step, rest));
      }
    }
    goals_[id] = regions_.simplify(store_.any(goals), invariant);
  }

  void add_path(MemberId id, Transition path) {
    std::optional<Cube> guard = regions_.reduce(path.guard, members_[id].point.invariant);
    if (!guard) return;
    path.guard = std::move(*guard);
    paths_[id].push_back(std::move(path));
  }

  Regions& regions_;
  Store& store_;
  const Members& members_;
  Player chooser_;
  Effort effort_;
  bool relaxed_ = false;
  TransitionSystem system_;
  IndexVector<MemberId, bool> is_cut_;
  IndexVector<MemberId, std::vector<Transition>> paths_;  // to the next cuts
  IndexVector<MemberId, Formula> goals_;                  // reached before them
};

}  // namespace

bool has_choice(Regions& regions, const Member& member) {
  Store& store = regions.context().store;
  Formula earlier = never;
  for (const auto& [target, move] : member.moves) {
    if (!move->choices.empty() || regions.satisfiable(member.point.invariant, store.both(earlier, move->guard))) {
      return true;
    }
    earlier = store.either(earlier, move->guard);
  }
  return false;
}

Arena arena_of(Regions& regions, const Members& members, Player chooser, Effort effort) {
  return Merger(regions, members, chooser, effort).run();
}

}  // namespace ctlfo::core::horn
