#include "horn/analysis/template_invariants.hpp"

#include "lia/elimination/implicant.hpp"
#include "lia/region/farkas.hpp"

namespace ctlfo::core::horn {
namespace {

// A feasible convex case of a rule, with what is known of its premises.
struct Case {
  Cube premise;
  std::vector<Atom> body;
  std::optional<Atom> head;
};

std::optional<std::vector<Case>> convex_cases(Context& context, const Rules& rules, const Invariants& invariants) {
  const std::size_t most_cases = context.option(Option::invariant_template_cases);
  Store& store = context.store;
  std::vector<Case> cases;
  Solver solver(context);
  for (const Rule& rule : rules.rules) {
    Terms known{rule.guard};
    for (const Atom& premise : rule.body) {
      const std::optional<Cube>& invariant = invariants[premise.predicate];
      known.push_back(invariant ? instantiate(store, rules, premise, store.all(*invariant)) : never);
    }
    solver.clear();
    solver.add(store.all(known));
    while (solver.check()) {
      if (cases.size() == most_cases) return std::nullopt;
      Model model = solver.model();
      Implicant literals(store, model);
      literals.add(store.all(known));
      const auto resolved = [&](const Atom& atom) {
        return Atom{atom.predicate,
                    mapped(atom.arguments, [&](Term t) { return store.is_boolean(t) ? t : literals.resolve(t); })};
      };
      Case next{{}, mapped(rule.body, resolved), rule.head ? std::optional(resolved(*rule.head)) : std::nullopt};
      next.premise = literals.literals();
      solver.add(!store.all(next.premise));
      cases.push_back(std::move(next));
    }
  }
  return cases;
}

}  // namespace

void strengthen_by_templates(Regions& regions, const Rules& rules, Invariants& invariants) {
  Context& context = regions.context();
  Store& store = context.store;
  const auto cases = convex_cases(context, rules, invariants);
  if (!cases || all_of(*cases, [](const Case& each) { return each.head.has_value(); })) return;
  context.statistics.count(Counter::farkas_problems);
  IndexVector<PredicateId, Template> templates;
  for (const Vars& parameters : rules.parameters) templates.add(Template::over(store, parameters, Sort::real));
  const auto at = [&](const Atom& atom) {
    return templates[atom.predicate].at(store, rules.parameters[atom.predicate], atom.arguments);
  };

  Solver solver(context);
  Terms exclusions;
  for (const Case& each : *cases) {
    const Template conclusion = each.head ? at(*each.head) : Template(1);
    Template with_premises = conclusion;
    for (const Atom& premise : each.body) with_premises.add(at(premise), -1);
    const Formula inductively = farkas_implication(context, each.premise, with_premises);
    if (each.head) {
      solver.add(each.body.empty() ? inductively
                                   : store.either(inductively, farkas_implication(context, each.premise, conclusion)));
    } else {
      exclusions.push_back(inductively);
    }
  }
  for (const Formula exclusion : exclusions) {
    if (!solver.check(exclusion)) continue;
    Model model = solver.model();
    for (const PredicateId id : invariants.ids()) {
      if (invariants[id]) {
        invariants[id] =
            regions.reduce(joined(*invariants[id], std::array{store.nonpositive(templates[id].instance(model))}), {});
      }
    }
  }
}

}  // namespace ctlfo::core::horn
