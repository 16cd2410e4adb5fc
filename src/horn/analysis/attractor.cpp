#include "horn/analysis/attractor.hpp"

#include "lia/region/hull.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {

Attractor::Attractor(Regions& regions, const TransitionSystem& system, Ranks ranks)
    : regions_(regions),
      store_(regions.context().store),
      system_(system),
      ranked_(ranks == Ranks::wanted),
      accelerator_(regions, system),
      steps_(system.transitions),
      incoming_(system.points.size()),
      at_(system.points.size()),
      goals_(system.points.size()) {
  for (const TransitionId id : steps_.ids()) incoming_[steps_[id].target].push_back(id);
}

bool Attractor::is_covered(PointId point, const Cube& cube) {
  const Cube inner = joined(cube, system_.points[point].invariant);
  Terms outside;
  for (const PieceId id : at_[point]) {
    const Piece& piece = pieces_[id];
    if (piece.subsumed) continue;
    store_.budget().charge(piece.cube.size() * inner.size());
    const auto follows = [&](Formula literal) { return subsumes(store_, inner, literal); };
    if (any_of(piece.cube, [&](Formula literal) { return follows(!literal); })) continue;
    const Cube missing = filtered(piece.cube, [&](Formula literal) { return !follows(literal); });
    if (missing.empty()) return true;
    outside.push_back(!store_.all(missing));
  }
  return !regions_.satisfiable(joined(inner, outside));
}

std::optional<Attractor::PieceId> Attractor::add(Piece piece) {
  // Within one level, a piece that adds no state may still be the one with the lower rank.
  const auto shares_level = [&](PieceId id) {
    return pieces_[id].level == piece.level && pieces_[id].distance != piece.distance;
  };
  if (!any_of(at_[piece.point], shares_level) && is_covered(piece.point, piece.cube)) return std::nullopt;
  regions_.context().statistics.count(Counter::pieces);
  regions_.context().log([&] {
    return "    piece at " + std::to_string(piece.point.raw()) + ": " + smtlib::to_text(store_, store_.all(piece.cube));
  });
  for (const PieceId id : at_[piece.point]) {
    Piece& old = pieces_[id];
    old.subsumed = old.subsumed || subsumes(store_, old.cube, piece.cube);
  }
  levels_ = std::max(levels_, piece.level + 1);
  const PointId point = piece.point;
  const PieceId id = pieces_.add(std::move(piece));
  at_[point].push_back(id);
  open_.push_back(id);
  return id;
}

void Attractor::add_goal(PointId point, const Cube& cube) {
  goals_[point].push_back(store_.all(cube));
  add({point, cube, {}, {}, levels_, {}});
}

bool Attractor::add_ranked(const IndexVector<PointId, RankCase>& cases) {
  const std::size_t level = levels_;
  for (const PointId point : cases.ids()) {
    for (Cube& cube : regions_.cover(cases[point].region, system_.points[point].invariant)) {
      add({point, std::move(cube), {}, {}, level, cases[point].rank});
    }
  }
  return levels_ > level;
}

std::vector<Attractor::Cycle> Attractor::cycles_behind(PieceId start) const {
  const std::size_t most_cycles = store_.budget().option(Option::attractor_cycles);
  const std::size_t longest_history = store_.budget().option(Option::attractor_history);
  std::vector<Cycle> cycles;
  std::vector<TransitionId> steps;
  PieceId piece = start;
  for (std::size_t i = 0; pieces_[piece].parent.valid() && cycles.size() < most_cycles && i < longest_history; ++i) {
    const TransitionId via = pieces_[piece].via;
    const bool accelerated = via.raw() >= system_.transitions.size();
    // The states in the middle of an inner loop would have no rank, so a ranked cycle goes past such loops.
    if (!accelerated || !ranked_) steps.push_back(via);
    piece = pieces_[piece].parent;
    if (pieces_[piece].point == pieces_[start].point && !steps.empty() &&
        (cycles.empty() || cycles.back().steps != steps)) {
      cycles.push_back({steps, piece});
    }
  }
  return cycles;
}

// A cycle that toggles something may still shift by a constant in two turns.
std::optional<Loop> Attractor::loop_of(const std::vector<Transition>& cycle, bool speculate) {
  Terms key{Term::truth(speculate)};
  for (const Transition& step : cycle) {
    append(key,
           joined(step.arguments, std::array{store_.all(step.guard), store_.sum(static_cast<int>(step.source.raw()))}));
  }
  if (const auto known = loops_.find(key); known != loops_.end()) return known->second;
  std::optional<Loop> loop = accelerator_.as_loop(cycle, false);
  if (!loop) loop = accelerator_.as_loop(joined(cycle, cycle), false);
  if (!loop && speculate) loop = accelerator_.as_loop(cycle, true);
  return loops_[key] = std::move(loop);
}

// Adds the states inside the loop's last turn before `end`.
void Attractor::add_along(const Loop& loop, const Cube& end, std::optional<Term> distance, std::size_t level) {
  Cube cube = end;
  for (std::size_t i = loop.steps.size() - 1; i > 0; --i) {
    const Transition& step = loop.steps[i];
    const auto before =
        regions_.reduce(joined(step.guard, after(store_, system_, step, cube)), system_.points[step.source].invariant);
    if (!before) return;
    cube = *before;
    if (distance) distance = store_.sum(store_.linear(after(store_, system_, step, {*distance})[0]) + 1);
    add({step.source, cube, {}, {}, distance ? level : levels_, distance ? Terms{*distance} : Terms()});
  }
}

bool Attractor::add_turns(const Loop& loop, PieceId target) {
  const std::size_t most_cubes = store_.budget().option(Option::attractor_loop_cubes);
  const std::uint64_t most_work = store_.budget().option(Option::attractor_loop_quota);
  const PointId point = pieces_[target].point;
  const Cube end = pieces_[target].cube;
  const std::optional<Term> turns = ranked_ ? accelerator_.distance(loop, end) : std::nullopt;
  Cubes cubes;
  if ((ranked_ && !turns) ||
      !store_.budget().within(most_work, [&] { cubes = preimage(regions_, system_, loop.turns, end); })) {
    return false;
  }
  if (cubes.size() > most_cubes || all_of(cubes, [&](const Cube& cube) { return is_covered(point, cube); })) {
    return false;
  }
  regions_.context().statistics.count(Counter::accelerations);

  const TransitionId via = steps_.add(loop.turns);
  Terms distance;
  if (turns) {
    distance.push_back(store_.sum(store_.linear(*turns) * static_cast<int>(loop.steps.size())));
    add_along(loop, end, std::nullopt, 0);
  }
  const std::size_t level = levels_;
  for (const Cube& cube : cubes) {
    add({point, cube, target, via, level, distance});
    if (turns) add_along(loop, cube, distance[0], level);
  }
  return true;
}

void Attractor::accelerate(PieceId piece, bool speculate) {
  for (const Cycle& cycle : cycles_behind(piece)) {
    const auto steps = mapped(cycle.steps, [&](TransitionId id) { return steps_[id]; });
    for (const auto& version : accelerator_.determinise(steps, pieces_[cycle.target].cube)) {
      const std::optional<Loop> loop = loop_of(version, speculate);
      if (loop && (add_turns(*loop, cycle.target) || add_turns(*loop, piece))) return;
    }
  }
}

bool Attractor::close(std::size_t most_pieces, bool speculate) {
  std::deque<PieceId> postponed;
  while (!open_.empty()) {
    const PieceId id = open_.front();
    open_.pop_front();
    const PointId point = pieces_[id].point;
    if (!pieces_[id].subsumed && pieces_[id].parent.valid() && at_[point].size() > most_pieces) {
      postponed.push_back(id);
      continue;
    }
    for (const TransitionId via : incoming_[point]) {
      if (pieces_[id].subsumed) break;
      for (Cube& cube : preimage(regions_, system_, system_.transitions[via], pieces_[id].cube)) {
        if (const auto added = add({system_.transitions[via].source, std::move(cube), id, via, levels_, {}})) {
          accelerate(*added, speculate);
        }
      }
    }
  }
  std::erase_if(postponed, [&](PieceId id) { return pieces_[id].subsumed; });
  open_ = std::move(postponed);
  return open_.empty();
}

// Keeps what the piece has in common with its ancestors at the same point; with each round, with more of them.
Cube Attractor::widened(const Piece& piece, std::size_t round) {
  const Cube& invariant = system_.points[piece.point].invariant;
  Cube cube = piece.cube;
  std::size_t joins = 0;
  for (PieceId id = piece.parent; id.valid() && joins <= round; id = pieces_[id].parent) {
    if (pieces_[id].point != piece.point) continue;
    const Cube old = joined(pieces_[id].cube, invariant);
    cube = lia::widen(regions_, old, joined(cube, invariant), round == 0 ? split_equalities(store_, cube) : Cube(),
                      round == 0);
    ++joins;
  }
  return regions_.reduce(cube, invariant).value_or(piece.cube);
}

void Attractor::widen() {
  const std::size_t pieces_per_round = store_.budget().option(Option::attractor_widening_pieces);
  const std::size_t most_rounds = store_.budget().option(Option::attractor_widening_rounds);
  IndexVector<PointId, std::size_t> added(system_.points.size(), 0);
  while (!open_.empty()) {
    const PieceId id = open_.front();
    open_.pop_front();
    for (const TransitionId via : incoming_[pieces_[id].point]) {
      if (pieces_[id].subsumed) break;
      const PointId source = system_.transitions[via].source;
      for (Cube& cube : preimage(regions_, system_, system_.transitions[via], pieces_[id].cube)) {
        if (is_covered(source, cube)) continue;
        Piece piece{source, std::move(cube), id, via, levels_, {}};
        const std::size_t round = added[source]++ / pieces_per_round;
        piece.cube = round < most_rounds ? widened(piece, round) : Cube();
        add(std::move(piece));
      }
    }
  }
}

Formula Attractor::region(PointId point) const {
  const auto live = filtered(at_[point], [&](PieceId id) { return !pieces_[id].subsumed; });
  return store_.any(mapped(live, [&](PieceId id) { return store_.all(pieces_[id].cube); }));
}

Formula Attractor::goals(PointId point) const { return store_.any(goals_[point]); }

Terms Attractor::rank(PointId point) const {
  std::vector<RankCase> cases;
  std::size_t last_level = levels_;
  for (const PieceId id : at_[point]) {
    const Piece& piece = pieces_[id];
    const RankCase next{store_.all(piece.cube),
                        joined(Terms{store_.sum(static_cast<int>(piece.level))}, piece.distance)};
    if (std::exchange(last_level, piece.level) != piece.level) {
      cases.push_back(next);
      continue;
    }
    RankCase& same = cases.back();
    if (same.rank != next.rank) {
      const Formula nearer = store_.less(store_.linear(next.rank[1]), store_.linear(same.rank[1]));
      same.rank[1] =
          store_.choice(store_.both(next.region, store_.either(!same.region, nearer)), next.rank[1], same.rank[1]);
    }
    same.region = store_.either(same.region, next.region);
  }
  return piecewise(store_, cases);
}

std::vector<std::vector<TransitionId>> Attractor::open_cycles() const {
  std::vector<std::vector<TransitionId>> cycles;
  for (const PieceId id : open_) {
    for (Cycle& cycle : cycles_behind(id)) {
      sort_unique(cycle.steps);
      if (!contains(cycles, cycle.steps)) cycles.push_back(std::move(cycle.steps));
    }
  }
  return cycles;
}

}  // namespace ctlfo::core::horn
