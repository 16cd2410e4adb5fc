#include "horn/termination/recurrence.hpp"

#include "lia/arithmetic/constraint.hpp"

namespace ctlfo::core::horn {
namespace {

using Outgoing = IndexMap<PointId, std::vector<TransitionId>>;

Cycle shortest_cycle(const TransitionSystem& system, const Outgoing& outgoing, TransitionId first) {
  const PointId head = system.transitions[first].source;
  IndexMap<PointId, TransitionId> reached_by;
  std::vector<PointId> queue{system.transitions[first].target};
  reached_by.insert(queue[0], first);
  for (std::size_t next = 0; !reached_by.contains(head); ++next) {
    for (const TransitionId id : outgoing.at(queue[next])) {
      if (reached_by.insert(system.transitions[id].target, id)) queue.push_back(system.transitions[id].target);
    }
  }
  Cycle cycle{reached_by.at(head)};
  while (cycle.back() != first) cycle.push_back(reached_by.at(system.transitions[cycle.back()].source));
  std::reverse(cycle.begin(), cycle.end());
  return cycle;
}

class RecurrenceSearch {
 public:
  RecurrenceSearch(Regions& regions, const TransitionSystem& system, const Transition& turn)
      : regions_(regions),
        store_(regions.context().store),
        system_(system),
        turn_(turn),
        head_(system.points[turn.source]) {}

  Cubes run() {
    const auto most_preimages = static_cast<int>(store_.budget().option(Option::recurrence_preimages));
    Cubes region = where(always);
    for (int i = 0; i < most_preimages && !region.empty(); ++i) {
      if (is_closed(region)) return region;
      for (const Cube& cube : region) {
        if (Cubes found = diverging(cube); !found.empty()) return found;
      }
      region = where(
          store_.both(as_formula(store_, region), after(store_, system_, turn_, {as_formula(store_, region)})[0]));
      if (region.size() > 4) region.resize(4);
    }
    return region.empty() ? region : where(store_.pairwise_same(head_.parameters, turn_.arguments));
  }

 private:
  // The states that have a turn that meets the condition.
  Cubes where(Formula condition) {
    return regions_.cover_projection(store_.both(store_.all(turn_.guard), condition), turn_.choices, head_.invariant);
  }

  bool is_closed(const Cubes& region) {
    const Formula inside = as_formula(store_, region);
    const Formula staying = as_formula(store_, where(after(store_, system_, turn_, {inside})[0]));
    return !regions_.satisfiable(head_.invariant, store_.both(inside, !staying));
  }

  Cubes diverging(Cube cube) {
    const auto most_rounds = static_cast<int>(store_.budget().option(Option::recurrence_divergence_rounds));
    for (int i = 0; i < most_rounds; ++i) {
      const Cube known = joined(joined(head_.invariant, turn_.guard), cube);
      const Cube threatened =
          filtered(cube, [&](Formula l) { return !regions_.implies(known, after(store_, system_, turn_, {l})[0]); });
      Cubes next = where(store_.all(joined(cube, receding(store_, system_, turn_, threatened))));
      if (next.empty() || is_closed(next)) return next;
      if (next[0] == cube) break;
      cube = next[0];
    }
    return {};
  }

  Regions& regions_;
  Store& store_;
  const TransitionSystem& system_;
  const Transition& turn_;
  const Point& head_;
};

}  // namespace

std::vector<std::vector<TransitionId>> cyclic_parts(const TransitionSystem& system) {
  std::vector<TransitionId> ranked;
  for (const TransitionId id : system.transitions.ids()) {
    if (system.transitions[id].progress != Progress::free) ranked.push_back(id);
  }
  return cyclic_parts(ranked, [&](TransitionId id) {
    return std::array{system.transitions[id].source, system.transitions[id].target};
  });
}

std::vector<Cycle> cycles_among(const TransitionSystem& system, const std::vector<TransitionId>& transitions,
                                std::size_t most) {
  Outgoing outgoing;
  for (const TransitionId id : transitions) outgoing[system.transitions[id].source].push_back(id);
  std::vector<Cycle> cycles;
  IndexSet<TransitionId> used;
  std::size_t self_loops = 0;  // no cycle that is found later can displace one of these
  for (const TransitionId id : transitions) {
    if (system.transitions[id].progress != Progress::strict || used.contains(id) || self_loops >= most) continue;
    if (system.transitions[id].source == system.transitions[id].target) ++self_loops;
    cycles.push_back(shortest_cycle(system, outgoing, id));
    for (const TransitionId step : cycles.back()) used.insert(step);
  }
  std::stable_sort(cycles.begin(), cycles.end(), [](const Cycle& a, const Cycle& b) { return a.size() < b.size(); });
  const std::size_t simple = cycles.size();
  for (std::size_t i = 0; i < simple; ++i) {
    for (std::size_t j = 0; j <= i && cycles.size() < most; ++j) {
      Cycle product = cycles[i];
      Cycle other = cycles[j];
      for (auto place = product.begin(); place != product.end(); ++place) {
        const auto meets = [&](TransitionId id) {
          return system.transitions[id].source == system.transitions[*place].source;
        };
        const auto start = std::find_if(other.begin(), other.end(), meets);
        if (start == other.end()) continue;
        std::rotate(other.begin(), start, other.end());
        product.insert(place, other.begin(), other.end());
        cycles.push_back(std::move(product));
        break;
      }
    }
  }
  if (cycles.size() > most) cycles.resize(most);
  return cycles;
}

Transition turn_of(Store& store, const TransitionSystem& system, const Cycle& cycle) {
  return compose(store, system, mapped(cycle, [&](TransitionId id) { return system.transitions[id]; }));
}

Cubes recurrent_set(Regions& regions, const TransitionSystem& system, const Transition& turn) {
  return RecurrenceSearch(regions, system, turn).run();
}

Cube receding(Store& store, const TransitionSystem& system, const Transition& turn, const Cube& cube) {
  return mapped(cube, [&](Formula literal) {
    const auto bound = as_constraint(store, literal);
    if (!bound || !bound->is_inequality()) return after(store, system, turn, {literal})[0];
    return store.less_equal(store.linear(after(store, system, turn, {store.sum(bound->term)})[0]), bound->term);
  });
}

std::optional<IndexVector<PointId, Formula>> closed_subset(Regions& regions, const TransitionSystem& system,
                                                           const std::vector<TransitionId>& transitions, int rounds) {
  Store& store = regions.context().store;
  Outgoing outgoing;
  for (const TransitionId id : transitions) outgoing[system.transitions[id].source].push_back(id);
  IndexVector<PointId, Formula> subset(system.points.size(), never);
  for (const auto& entry : outgoing) subset[entry.first] = always;
  for (int round = 0; round < rounds; ++round) {
    bool stable = true;
    for (const auto& [point, leaving] : outgoing) {
      const Cube& invariant = system.points[point].invariant;
      Cubes staying;
      for (const TransitionId id : leaving) {
        append(staying, preimage(regions, system, system.transitions[id], {subset[system.transitions[id].target]}));
      }
      if (!regions.satisfiable(invariant, store.both(subset[point], !as_formula(store, staying)))) continue;
      subset[point] = regions.simplify(as_formula(store, staying), invariant);
      stable = false;
    }
    if (stable) return subset;
  }
  return std::nullopt;
}

}  // namespace ctlfo::core::horn
