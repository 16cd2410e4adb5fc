#include "horn/termination/liveness.hpp"

#include "horn/termination/recurrence.hpp"

namespace ctlfo::core::horn {
namespace {

class Liveness {
 public:
  Liveness(Regions& regions, const TransitionSystem& system, Attractor& attractor, Effort effort)
      : regions_(regions),
        store_(regions.context().store),
        system_(system),
        attractor_(attractor),
        effort_(effort),
        ranker_(regions, effort.phases()),
        cubes_(system.points.size(), Cubes(1)) {}

  Termination run() {
    bool closed = exclude_attractor();
    for (int round = 0;; ++round) {
      build_cells();
      if (round < effort_.refinements() / 2 && find_easy_recurrence()) {
        closed = exclude_attractor();
        continue;
      }
      const RankingResult ranking = ranker_.rank(cells_);
      regions_.context().log([&] {
        return "   " + std::to_string(cells_.points.size()) + " cells, " + std::to_string(ranking.unranked.size()) +
               " unranked parts";
      });
      if (ranking.unranked.empty() || round == effort_.refinements()) return conclude(ranking, closed);
      bool grew = false;
      IndexMap<PointId, Terms> splitters;
      for (const std::vector<TransitionId>& part : ranking.unranked) {
        const std::vector<Cycle> cycles = cycles_among(cells_, part, effort_.cycles());
        if (find_recurrence(part, cycles)) {
          grew = true;
        } else {
          suggest_splitters(part, cycles, splitters);
        }
      }
      if (!split(splitters) && !grew) return conclude(ranking, closed);
      if (grew) closed = exclude_attractor();
    }
  }

 private:
  struct Origin {
    PointId point;
    std::size_t position;  // among its cubes
  };

  const Cube& cube_of(PointId cell) const { return cubes_[origins_[cell].point][origins_[cell].position]; }

  // The pieces of an attractor that is not closed would cut the cells to shreds, so only its goals are taken out.
  bool exclude_attractor() {
    const bool closed = attractor_.close(effort_.pieces(), effort_.speculate());
    for (const PointId point : system_.points.ids()) {
      const Formula excluded = closed ? attractor_.region(point) : attractor_.goals(point);
      Cubes remaining;
      for (const Cube& cube : cubes_[point]) {
        append(remaining,
               regions_.partition(store_.both(store_.all(cube), !excluded), system_.points[point].invariant));
      }
      cubes_[point] = std::move(remaining);
    }
    return closed;
  }

  void build_cells() {
    cells_ = {};
    origins_.clear();
    IndexVector<PointId, std::vector<PointId>> cells_at(system_.points.size());
    for (const PointId id : system_.points.ids()) {
      const Point& point = system_.points[id];
      for (std::size_t i = 0; i < cubes_[id].size(); ++i) {
        cells_at[id].push_back(cells_.points.add({point.parameters, joined(point.invariant, cubes_[id][i])}));
        origins_.add({id, i});
      }
    }
    for (const Transition& transition : system_.transitions) {
      for (const PointId target : cells_at[transition.target]) {
        const Cube guard = joined(transition.guard, after(store_, system_, transition, cube_of(target)));
        for (const PointId source : cells_at[transition.source]) {
          if (auto reduced = regions_.reduce(guard, cells_.points[source].invariant)) {
            cells_.transitions.add(
                {source, target, std::move(*reduced), transition.choices, transition.arguments, transition.progress});
          }
        }
      }
    }
  }

  bool add_recurrent(PointId cell, const Cubes& cubes) {
    const PointId point = origins_[cell].point;
    for (const Cube& cube : cubes) {
      if (const auto goal = regions_.reduce(joined(cube, cube_of(cell)), system_.points[point].invariant)) {
        attractor_.add_goal(point, *goal);
      }
    }
    return !cubes.empty();
  }

  bool find_recurrence(const std::vector<TransitionId>& part, const std::vector<Cycle>& cycles) {
    const auto strict =
        filtered(part, [&](TransitionId id) { return cells_.transitions[id].progress == Progress::strict; });
    bool found = false;
    if (const auto subset = closed_subset(regions_, cells_, strict, 3)) {
      for (const PointId cell : subset->ids()) {
        found = add_recurrent(cell, regions_.cover((*subset)[cell], cells_.points[cell].invariant)) || found;
      }
    }
    for (auto cycle = cycles.begin(); cycle != cycles.end() && !found; ++cycle) {
      const Transition turn = turn_of(store_, cells_, *cycle);
      Cubes states = recurrent_set(regions_, cells_, turn);
      found = add_recurrent(turn.source, states);
      for (std::size_t i = cycle->size() - 1; found && i > 0; --i) {
        const Transition& step = cells_.transitions[(*cycle)[i]];
        states = preimage(regions_, cells_, step, {as_formula(store_, states)});
        add_recurrent(step.source, states);
      }
    }
    return found;
  }

  // Showing that a large system has no ranking function costs far more than finding one of its endless loops.
  bool find_easy_recurrence() {
    const std::size_t large = store_.budget().option(Option::termination_large_system);
    if (cells_.transitions.size() < large) return false;
    bool found = false;
    for (const std::vector<TransitionId>& part : cyclic_parts(cells_)) {
      found = find_recurrence(part, cycles_among(cells_, part, effort_.cycles())) || found;
    }
    return found;
  }

  // Offers the literals of the conditions, without the transition's choices, for splitting its source.
  void offer(const Transition& transition, const Cube& conditions, IndexMap<PointId, Terms>& splitters) {
    const Cube& known = cells_.points[transition.source].invariant;
    const bool open = mentions(store_, store_.all(conditions), transition.choices);
    const Cubes cubes =
        open ? regions_.cover_projection(store_.all(joined(conditions, transition.guard)), transition.choices, known)
             : Cubes{conditions};
    for (const Cube& cube : cubes) {
      for (const Formula literal : split_equalities(store_, cube)) {
        if (!is_convex(store_, literal) || !is_convex(store_, !literal)) continue;
        if (regions_.satisfiable(known, literal) && regions_.satisfiable(known, !literal)) {
          splitters[transition.source].push_back(literal);
        }
      }
    }
  }

  // The conditions under which a cycle's bounds recede come first, since they mark its phases. Then come those that
  // separate the transitions of a cell, which include the pre-images of other cells.
  void suggest_splitters(const std::vector<TransitionId>& part, const std::vector<Cycle>& cycles,
                         IndexMap<PointId, Terms>& splitters) {
    const auto offer_guards = [&] {
      for (const TransitionId id : part) offer(cells_.transitions[id], cells_.transitions[id].guard, splitters);
    };
    if (effort_.level % 2 == 1) offer_guards();
    for (const Cycle& cycle : cycles) {
      const Transition turn = turn_of(store_, cells_, cycle);
      if (!regions_.satisfiable(joined(cells_.points[turn.source].invariant, turn.guard))) continue;
      const Cube bounds = filtered(joined(cube_of(turn.source), turn.guard),
                                   [&](Formula l) { return !mentions(store_, l, turn.choices); });
      for (const Formula condition : receding(store_, cells_, turn, bounds)) offer(turn, {condition}, splitters);
    }
    offer_guards();
  }

  bool split(const IndexMap<PointId, Terms>& splitters) {
    const std::size_t splitters_per_cell = store_.budget().option(Option::termination_splitters);
    bool changed = false;
    for (const auto& [cell, literals] : splitters) {
      Cubes& siblings = cubes_[origins_[cell].point];
      const Cube& invariant = system_.points[origins_[cell].point].invariant;
      Cubes parts{cube_of(cell)};
      std::size_t used = 0;
      for (auto literal = literals.begin();
           literal != literals.end() && used < splitters_per_cell && siblings.size() < effort_.cells(); ++literal) {
        Cubes finer;
        for (const Cube& part : parts) {
          for (const Formula side : {*literal, !*literal}) {
            if (auto reduced = regions_.reduce(joined(part, std::array{side}), invariant)) {
              finer.push_back(std::move(*reduced));
            }
          }
        }
        used += finer.size() > parts.size() ? 1 : 0;
        parts = std::move(finer);
      }
      changed = changed || used > 0;
      siblings[origins_[cell].position] = parts[0];
      siblings.insert(siblings.end(), parts.begin() + 1, parts.end());
    }
    return changed;
  }

  // Giving up the states that enable an unranked transition leaves a system that is ranked.
  Termination conclude(const RankingResult& ranking, bool closed) {
    IndexVector<PointId, Cubes> abandoned(cells_.points.size());
    for (const std::vector<TransitionId>& part : ranking.unranked) {
      for (const TransitionId id : part) {
        const Transition& transition = cells_.transitions[id];
        if (transition.progress == Progress::strict) {
          append(abandoned[transition.source], preimage(regions_, cells_, transition, {}));
        }
      }
    }
    IndexVector<PointId, std::vector<RankCase>> cases(system_.points.size());
    IndexVector<PointId, Terms> regions(system_.points.size());
    for (const PointId cell : cells_.points.ids()) {
      cases[origins_[cell].point].push_back({store_.all(cube_of(cell)), ranking.ranks[cell]});
      regions[origins_[cell].point].push_back(
          store_.both(store_.all(cube_of(cell)), !as_formula(store_, abandoned[cell])));
    }
    Termination result{{}, closed && ranking.unranked.empty()};
    for (const PointId point : system_.points.ids()) {
      result.ranked.add({store_.any(regions[point]), piecewise(store_, cases[point])});
    }
    return result;
  }

  Regions& regions_;
  Store& store_;
  const TransitionSystem& system_;
  Attractor& attractor_;
  Effort effort_;
  Ranker ranker_;
  IndexVector<PointId, Cubes> cubes_;  // disjoint, for each point of the system
  TransitionSystem cells_;
  IndexVector<PointId, Origin> origins_;  // of each cell
};

}  // namespace

Termination analyse_termination(Regions& regions, const TransitionSystem& system, Attractor& attractor, Effort effort) {
  return Liveness(regions, system, attractor, effort).run();
}

}  // namespace ctlfo::core::horn
