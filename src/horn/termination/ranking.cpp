#include "horn/termination/ranking.hpp"

#include "lia/arithmetic/constraint.hpp"
#include "lia/region/farkas.hpp"

namespace ctlfo::core::horn {
namespace {

// Some transitions of a system, as a system of their own.
struct Part {
  TransitionSystem system;
  std::vector<PointId> points;  // the originals
};

Part part_of(const TransitionSystem& whole, const std::vector<TransitionId>& transitions) {
  Part part;
  IndexMap<PointId, PointId> renumbered;
  for (const TransitionId id : transitions) {
    Transition transition = whole.transitions[id];
    for (PointId* end : {&transition.source, &transition.target}) {
      if (renumbered.insert(*end, PointId(part.points.size()))) {
        part.points.push_back(*end);
        part.system.points.add(whole.points[*end]);
      }
      *end = renumbered.at(*end);
    }
    part.system.transitions.add(std::move(transition));
  }
  return part;
}

// The variables that can influence a guard, or that an invariant ties to one that can.
IndexSet<Var> relevant_variables(const Store& store, const TransitionSystem& system) {
  IndexSet<Var> relevant;
  const auto need = [&](std::span<const Term> terms) {
    for (const Var variable : variables_of(store, terms)) relevant.insert(variable);
  };
  for (const Transition& transition : system.transitions) need(transition.guard);
  for (const Point& point : system.points) {
    need(filtered(point.invariant, [&](Formula l) { return store.kind(l) != Kind::equals; }));
  }
  for (std::size_t before = 0; before != relevant.size();) {
    before = relevant.size();
    for (const Transition& transition : system.transitions) {
      for (std::size_t i = 0; i < transition.arguments.size(); ++i) {
        if (relevant.contains(system.points[transition.target].parameters[i])) {
          need(std::array{transition.arguments[i]});
        }
      }
    }
    for (const Point& point : system.points) {
      for (const Formula literal : point.invariant) {
        if (any_of(variables_of(store, literal), [&](Var variable) { return relevant.contains(variable); })) {
          need(std::array{literal});
        }
      }
    }
  }
  return relevant;
}

// In phase i, the first whose function is positive, that function falls and the earlier ones stay down.
Terms as_lexicographic(Store& store, const std::vector<Linear>& phases) {
  if (phases.size() == 1) return {store.sum(phases[0])};
  std::vector<RankCase> cases;
  cases.reserve(phases.size());
  for (const Linear& function : phases) {
    cases.push_back({!store.nonpositive(function),
                     {store.sum(static_cast<int>(phases.size() - cases.size())), store.sum(function)}});
  }
  return piecewise(store, cases);
}

// Drops the components that are the same number everywhere.
void compact(Store& store, IndexVector<PointId, Terms>& ranks) {
  std::size_t length = 0;
  for (const Terms& rank : ranks) length = std::max(length, rank.size());
  for (Terms& rank : ranks) rank.resize(length, store.sum(0));
  for (std::size_t i = length; i-- > 0;) {
    const Term first = ranks[PointId(0)][i];
    if (!store.is_number(first) || !all_of(ranks, [&](const Terms& rank) { return rank[i] == first; })) continue;
    for (Terms& rank : ranks) rank.erase(rank.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

}  // namespace

std::optional<Ranker::Component> Ranker::find_phases(const TransitionSystem& system, std::size_t phases) {
  Context& context = regions_.context();
  context.statistics.count(Counter::farkas_problems);
  const IndexSet<Var> relevant = relevant_variables(store_, system);
  IndexVector<PointId, std::vector<Template>> templates(system.points.size());
  for (const PointId id : system.points.ids()) {
    const Vars variables =
        filtered(system.points[id].parameters, [&](Var variable) { return relevant.contains(variable); });
    while (templates[id].size() < phases) templates[id].push_back(Template::over(store_, variables, Sort::real));
  }
  Solver solver(context);
  Terms lowering;
  for (const Transition& transition : system.transitions) {
    const Cube premise = joined(system.points[transition.source].invariant, transition.guard);
    const std::vector<Template>& before = templates[transition.source];
    Terms keeps;
    Terms lowers;
    const Var fall = store_.fresh(Sort::real);
    for (std::size_t i = 0; i < phases; ++i) {
      Template change =
          templates[transition.target][i].at(store_, system.points[transition.target].parameters, transition.arguments);
      change.add(before[i], -1);
      change.add(1, fall);
      keeps.push_back(farkas_implication(context, premise, change));
      if (i == 0) continue;
      change.add(before[i - 1], -1);
      lowers.push_back(farkas_implication(context, premise, change));
    }
    Template deficit;
    deficit.add(before.back(), -1);
    append(lowers, std::array{farkas_implication(context, premise, deficit), store_.less_equal(1, fall)});
    lowering.push_back(store_.fresh(Sort::boolean));
    solver.add(store_.both(keeps[0], !store_.negative(fall)));
    solver.add(store_.choice(lowering.back(), store_.all(lowers), phases == 1 ? always : store_.all(keeps)));
  }
  if (!solver.check(lowering) && (lowering.size() == 1 || !solver.check(store_.any(lowering)))) return std::nullopt;

  Model model = solver.model();
  IndexVector<PointId, std::vector<Linear>> functions;
  Integer scale = 1;
  for (const auto& point : templates) {
    const PointId id = functions.add(mapped(point, [&](const Template& each) { return each.instance(model); }));
    for (const Linear& function : functions[id]) scale = lcm(scale, function.denominator());
  }
  Component component;
  for (const auto& point : functions) {
    component.functions.push_back(
        as_lexicographic(store_, mapped(point, [&](const Linear& function) { return function * scale; })));
  }
  for (const TransitionId id : system.transitions.ids()) {
    const Transition& transition = system.transitions[id];
    const Terms next = after(store_, system, transition, component.functions[transition.target.raw()]);
    const Cube premise = joined(system.points[transition.source].invariant, transition.guard);
    component.lowered.push_back(model.holds(lowering[id.raw()]) ||
                                always_descends(premise, component.functions[transition.source.raw()], next));
  }
  return component;
}

// Most loops are ranked by the slack of one of their guards, the same at every point, which needs no linear program.
std::optional<Ranker::Component> Ranker::try_guards(const TransitionSystem& system) {
  const std::size_t most_candidates = store_.budget().option(Option::ranking_guard_candidates);
  Terms candidates;
  for (const Transition& transition : system.transitions) {
    for (const Formula literal : joined(transition.guard, system.points[transition.source].invariant)) {
      const auto bound = as_constraint(store_, literal);
      if (!bound || !bound->is_inequality() || candidates.size() == most_candidates) continue;
      const Term slack = store_.sum(-bound->term);
      const auto is_everywhere = [&](Var variable) {
        return all_of(system.points, [&](const Point& point) { return contains(point.parameters, variable); });
      };
      if (!contains(candidates, slack) && all_of(variables_of(store_, slack), is_everywhere)) {
        candidates.push_back(slack);
      }
    }
  }
  for (const Term slack : candidates) {
    Component component{std::vector<Terms>(system.points.size(), Terms{slack}), {}};
    const bool never_rises = all_of(system.transitions, [&](const Transition& transition) {
      const Cube premise = joined(system.points[transition.source].invariant, transition.guard);
      const Terms next = after(store_, system, transition, {slack});
      component.lowered.push_back(always_descends(premise, {slack}, next));
      return regions_.implies(premise, store_.less_equal(store_.linear(next[0]), store_.linear(slack)));
    });
    if (never_rises && contains(component.lowered, true)) return component;
  }
  return std::nullopt;
}

bool Ranker::always_descends(const Cube& premise, const Terms& before, const Terms& after) {
  return all_of(conjuncts_of(store_, descends(store_, before, after)),
                [&](Formula condition) { return regions_.implies(premise, condition); });
}

std::optional<Ranker::Component> Ranker::find_component(const TransitionSystem& system) {
  Terms key;
  for (const Point& point : system.points) key.push_back(store_.all(point.invariant));
  for (const Transition& transition : system.transitions) {
    for (const PointId end : {transition.source, transition.target}) {
      key.push_back(store_.sum(static_cast<int>(end.raw())));
      append(key, system.points[end].parameters);
    }
    key.push_back(store_.all(transition.guard));
    append(key, transition.arguments);
  }
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  std::optional<Component> component = try_guards(system);
  if (!component) component = find_phases(system, 1);
  for (std::size_t phases = 2; phases <= most_phases_ && !component; ++phases) {
    store_.budget().within(std::uint64_t{200'000} << (2 * most_phases_),
                           [&] { component = find_phases(system, phases); });
  }
  return known_[key] = std::move(component);
}

RankingResult Ranker::rank(const TransitionSystem& system) {
  RankingResult result{IndexVector<PointId, Terms>(system.points.size()), {}};
  std::vector<std::vector<TransitionId>> pending(1);
  for (const TransitionId id : system.transitions.ids()) {
    if (system.transitions[id].progress != Progress::free) pending[0].push_back(id);
  }
  while (!pending.empty()) {
    const std::vector<TransitionId> transitions = std::move(pending.back());
    pending.pop_back();
    const Part part = part_of(system, transitions);
    Graph<PointId> graph(part.points.size());
    for (const Transition& transition : part.system.transitions) graph[transition.source].push_back(transition.target);
    const auto number = numbered(components_of(graph), graph.size());
    for (const PointId id : graph.ids()) {
      result.ranks[part.points[id.raw()]].push_back(store_.sum(static_cast<int>(number[id])));
    }
    const auto ends = [&](TransitionId id) {
      return std::array{system.transitions[id].source, system.transitions[id].target};
    };
    for (const std::vector<TransitionId>& cyclic : cyclic_parts(transitions, ends)) {
      if (!any_of(cyclic, [&](TransitionId id) { return system.transitions[id].progress == Progress::strict; })) {
        continue;
      }
      const Part cycle = part_of(system, cyclic);
      const std::optional<Component> component = find_component(cycle.system);
      if (!component) {
        result.unranked.push_back(cyclic);
        continue;
      }
      for (std::size_t i = 0; i < cycle.points.size(); ++i) {
        append(result.ranks[cycle.points[i]], component->functions[i]);
      }
      pending.emplace_back();
      for (std::size_t i = 0; i < cyclic.size(); ++i) {
        if (!component->lowered[i]) pending.back().push_back(cyclic[i]);
      }
    }
  }
  compact(store_, result.ranks);
  return result;
}

}  // namespace ctlfo::core::horn
