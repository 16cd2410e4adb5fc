#include "ctlfo/verification/hints.hpp"

#include "horn/certificate/checker.hpp"
#include "horn/pdr/safety.hpp"
#include "horn/rules/plain.hpp"
#include "lia/elimination/quantifiers.hpp"

namespace ctlfo::core::ctl {
namespace {

// Nothing if the invariants are false, or take too long.
std::optional<Knowledge> prove(Context& context, Question& question, const std::vector<Property>& invariants) {
  const std::uint64_t quota = context.option(Option::hint_quota);
  PropertyGraph& graph = question.graph;
  const Property all = graph.globally(Paths::all, graph.all(mapped(invariants, [&](Property p) {
    return Property{graph[p.holds].operands[0], graph[p.fails].operands[1]};
  })));
  const Constraints constraints =
      generate_proof(context.store, question.program, graph, graph.any({!question.assumption, all}));
  std::optional<horn::Solution> solution;
  context.budget.within(quota, [&] {
    const horn::PlainSystem plain(context.store, constraints.system);
    horn::Finding finding = plain.is_whole()
                                ? plain.finding(context, constraints.system, horn::solve_safety(context, plain.rules()))
                                : horn::solve_by_fixpoints(context, constraints.system);
    finding = horn::checked(context, constraints.system, std::move(finding));
    if (auto* found = std::get_if<horn::Solution>(&finding)) solution = std::move(*found);
  });
  if (!solution) return std::nullopt;
  Knowledge knowledge(question.program.locations.size(), never);
  for (const auto& [key, meaning] : constraints.meanings) {
    if (key.subformula == all.holds) {
      knowledge[key.location] = horn::interpret(context.store, constraints.system, *solution, meaning);
    }
  }
  return knowledge;
}

}  // namespace

// Hints may support each other, so all are tried together before each is tried with those already proved.
Knowledge prove_hints(Context& context, Question& question, std::vector<std::string>& warnings) {
  if (question.hints.empty()) return {};
  if (has_live_arrays(context.store, question.program, question.graph[question.property.holds].free)) {
    warnings.emplace_back("hints are not used for a program with arrays");
    return {};
  }
  if (auto knowledge =
          prove(context, question, mapped(question.hints, [](const Hint& hint) { return hint.invariant; }))) {
    return *knowledge;
  }
  Knowledge knowledge;
  std::vector<Property> proved;
  for (const Hint& hint : question.hints) {
    if (const auto more = question.hints.size() > 1
                              ? prove(context, question, joined(proved, std::array{hint.invariant}))
                              : std::nullopt) {
      knowledge = *more;
      proved.push_back(hint.invariant);
    } else {
      warnings.push_back("the hint " + in_quotes(hint.text) + " could not be proved, and was not used");
    }
  }
  return knowledge;
}

horn::Outcome solve_with_hints(Context& context, std::span<const Constraints> constraints, const Knowledge& knowledge,
                               horn::SolveOptions options) {
  Store& store = context.store;
  std::array systems{constraints[0].system, constraints[1].system};
  std::array<IndexVector<PredicateId, Formula>, 2> known;
  for (std::size_t side = 0; side < systems.size(); ++side) {
    for (const PredicateId id : systems[side].predicates.ids()) {
      // Variables that are dead here cannot influence the live ones, so what is left without them is inductive too.
      const LocationId location = constraints[side].origins[id].location;
      const Formula invariant = location.valid() ? knowledge[location] : always;
      const Vars dead = filtered(variables_of(store, invariant),
                                 [&](Var v) { return !contains(systems[side].predicates[id].parameters, v); });
      known[side].add(lia::eliminate_exists(context, dead, invariant));
    }
    for (horn::Clause& clause : systems[side].clauses) {
      if (!clause.premises.empty()) {
        clause.guard = store.both(clause.guard, known[side][store.predicate(clause.premises[0])]);
      }
    }
  }
  horn::Outcome outcome = horn::solve_either(context, systems[0], systems[1], options);
  if (auto* solution = std::get_if<horn::Solution>(&outcome.finding)) {
    for (const PredicateId id : solution->definitions.ids()) {
      solution->definitions[id] = outcome.context->store.both(solution->definitions[id], known[outcome.system][id]);
    }
    outcome.finding = horn::checked(*outcome.context, constraints[outcome.system].system, std::move(outcome.finding));
  }
  return outcome;
}

}  // namespace ctlfo::core::ctl
