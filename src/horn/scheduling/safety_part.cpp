#include "horn/scheduling/safety_part.hpp"

#include "horn/bmc/play.hpp"
#include "horn/rules/plain.hpp"

namespace ctlfo::core::horn {
namespace {

// Predicates and clauses keep their numbers.
System safety_part_of(Store& store, System system) {
  for (Clause& clause : system.clauses) {
    clause.head = replace_applications(store, clause.head, [&](Formula application) {
      return ranked_by(system, store.predicate(application)).valid() ? never : application;
    });
  }
  for (Predicate& predicate : system.predicates) {
    if (predicate.well_founded || predicate.steady_in.valid()) predicate = {predicate.name, {}};
  }
  return system;
}

// The premise of each step.
std::vector<Waypoint> waypoints_of(Store& store, const System& system, const Derivation& derivation) {
  std::vector<Waypoint> waypoints;
  for (const auto& [id, values] : derivation.steps) {
    const Clause& clause = system.clauses[id];
    for (const Formula premise : clause.premises) {
      const Terms arguments = Substitution(store, clause.universals, values)(store.children(premise));
      const Vars& parameters = system.predicates[store.predicate(premise)].parameters;
      Waypoint& waypoint = waypoints.emplace_back();
      for (std::size_t i = 0; i < parameters.size(); ++i) waypoint.insert(parameters[i], arguments[i]);
    }
  }
  return waypoints;
}

}  // namespace

Finding solve_safety_part(Context& context, const System& system, const System& rival, const EngineFunction& engine) {
  Store& store = context.store;
  const System part = safety_part_of(store, system);
  if (!PlainSystem(store, part).is_whole()) return GaveUp();
  Finding finding = engine(context, part);
  if (auto* solution = std::get_if<Solution>(&finding)) {
    solution->rankings = empty_rankings(store, system);
    for (Ranking& ranking : solution->rankings) pad(store, ranking);
    return finding;
  }
  if (const auto* derivation = std::get_if<Derivation>(&finding)) {
    Finding play = GaveUp();
    const std::uint64_t quota = context.option(Option::bmc_guided_quota);
    context.budget.within(quota, [&] { play = solve_by_play(context, rival, waypoints_of(store, part, *derivation)); });
    if (auto* solution = std::get_if<Solution>(&play)) return RivalSolution{std::move(*solution)};
  }
  const bool is_all = !any_of(system.predicates, [](const Predicate& predicate) { return predicate.well_founded; });
  if (std::holds_alternative<GaveUp>(finding) || !is_all) return GaveUp();
  return Hopeless();
}

}  // namespace ctlfo::core::horn
