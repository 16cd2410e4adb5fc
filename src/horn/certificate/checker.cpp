#include "horn/certificate/checker.hpp"

#include "horn/certificate/cells.hpp"
#include "horn/certificate/likeness.hpp"
#include "lia/core/solver.hpp"
#include "lia/frontend/cases.hpp"
#include "lia/frontend/preprocess.hpp"

namespace ctlfo::core::horn {
namespace {

Formula interpret_rank(Store& store, const System& system, const Solution& solution, PredicateId ranked_by,
                       Formula application, Substitution& values) {
  const Predicate& predicate = system.predicates[ranked_by];
  const Ranking& ranking = solution.rankings[ranked_by];
  const auto state = predicate.state();
  const auto [before, after] = halves_of(store, ranking, application);
  // Explanations also ask about atoms that were simplified out of the constraints, whose locations may have no ranks.
  if (!ranking.contains(before.location) || !ranking.contains(after.location)) return never;
  const bool strict = ranked_by == store.predicate(application);
  Terms from = ranking.at(before.location);
  Terms to = ranking.at(after.location);
  for (std::size_t i = 0; has_many_constraints(store, system) && i < std::min(from.size(), to.size()); ++i) {
    std::tie(from[i], to[i]) = renumbered(store, from[i], to[i]);
  }
  return (strict ? descends : does_not_rise)(store, Substitution(store, state, values(before.arguments))(from),
                                             Substitution(store, state, values(after.arguments))(to));
}

bool is_over(const Store& store, Term term, std::span<const Var> variables) {
  const IndexSet<Var> allowed = set_of(variables);
  return !store.has(term, Feature::application) && !store.has(term, Feature::quantifier) &&
         all_of(variables_of(store, term), [&](Var variable) { return allowed.contains(variable); });
}

bool is_well_formed(const Store& store, const Predicate& predicate, Formula definition, const Ranking& ranking,
                    const Ranking& expected) {
  if (const std::optional<EveryCell> every = as_every_cell(store, definition); every && !predicate.well_founded) {
    return is_over(store, every->body, joined(predicate.parameters, std::array{every->index}));
  }
  if (!predicate.well_founded) return store.is_boolean(definition) && is_over(store, definition, predicate.parameters);
  const auto state = predicate.state();
  return all_of(expected, [&](const auto& entry) { return ranking.contains(entry.first); }) &&
         ranking.size() == expected.size() && all_of(ranking, [&](const auto& entry) {
           return entry.second.size() == ranking.begin()->second.size() &&
                  all_of(entry.second, [&](Term f) { return store.sort(f).is_numeric() && is_over(store, f, state); });
         });
}

bool are_well_formed(const Store& store, const Clause& clause, const Terms& witnesses) {
  if (witnesses.size() != clause.existentials.size()) return false;
  for (std::size_t i = 0; i < witnesses.size(); ++i) {
    if (!store.sort(witnesses[i]).fits(store.sort(clause.existentials[i]))) return false;
    if (!is_over(store, witnesses[i], clause.universals)) return false;
  }
  return true;
}

}  // namespace

Formula interpret(Store& store, const System& system, const Solution& solution, Formula formula, Substitution& values) {
  const auto meaning = [&](Formula application) {
    const PredicateId id = store.predicate(application);
    if (const PredicateId rank = ranked_by(system, id); rank.valid()) {
      return interpret_rank(store, system, solution, rank, application, values);
    }
    const Terms arguments = values(store.children(application));
    return Substitution(store, system.predicates[id].parameters, arguments)(solution.definitions[id]);
  };
  IndexMap<Term, Term> images;
  const auto is_plain = [&](Term term) { return !store.has(term, Feature::application); };
  const auto image = [&](Term term) {
    return is_plain(term) ? values(term) : images.at(term.positive()).negated_if(term.negated());
  };
  post_order(
      store, formula, [&](Term node) { return is_plain(node) || images.contains(node); },
      [&](Term node) {
        const bool is_application = store.kind(node) == Kind::application;
        images.insert(node, is_application ? meaning(node) : store.rebuild(node, mapped(store.children(node), image)));
      });
  return image(formula);
}

Formula interpret(Store& store, const System& system, const Solution& solution, Formula formula) {
  Substitution unchanged(store);
  return interpret(store, system, solution, formula, unchanged);
}

Formula interpret_body(Store& store, const System& system, const Solution& solution, const Clause& clause,
                       Substitution& values) {
  const Formula premises = interpret(store, system, solution, store.all(clause.premises), values);
  return store.both(premises, values(clause.guard));
}

bool is_hard_to_check(const Store& store, const Clause& clause) {
  constexpr std::size_t large_guard = 600;
  return !clause.premises.empty() && store.kind(clause.head) == Kind::application && clause.existentials.empty() &&
         node_count(store, clause.guard) >= large_guard;
}

std::optional<std::string> find_flaw(Context& context, const System& system, const Solution& solution) {
  Store& store = context.store;
  const auto expected = empty_rankings(store, system);
  for (const PredicateId id : system.predicates.ids()) {
    if (!is_well_formed(store, system.predicates[id], solution.definitions[id], solution.rankings[id], expected[id])) {
      return "the definition of " + system.predicates[id].name + " is not well-formed";
    }
  }
  const AtCell at_cell = [&](Formula application, Term index) {
    const EveryCell every = as_every_cell(store, solution.definitions[store.predicate(application)]).value();
    Substitution values(store, system.predicates[store.predicate(application)].parameters, store.children(application));
    values.bind(every.index, index);
    return values(every.body);
  };
  // With the definitions of products put in, equal polynomials are equal terms.
  const bool is_nonlinear = has_products(store, system);
  Solver solver(context);
  CommonNames common_names(store, system);
  IndexSet<Formula> impossible;
  for (const ClauseId id : system.clauses.ids()) {
    const Clause& given = system.clauses[id];
    const auto name = [&] { return "constraint " + std::to_string(id.raw() + 1) + " (" + given.meaning + ")"; };
    if (!are_well_formed(store, given, solution.witnesses[id])) {
      return "the witnesses of " + name() + " are not well-formed";
    }
    const Clause clause = at_cells(store, solution, given, at_cell);
    const Vars universals = common_names.names_for(clause.universals);
    Substitution rename(store, clause.universals, as_terms(universals));
    const Formula body = interpret_body(store, system, solution, clause, rename);
    if (body.is_false()) continue;
    Substitution values(store, joined(clause.universals, clause.existentials),
                        joined(as_terms(universals), rename(solution.witnesses[id])));
    const Formula goal = interpret(store, system, solution, clause.head, values);
    if (is_hard_to_check(store, clause)) {
      if (find_counterexample(context, body, conjuncts_of(store, goal))) return name() + " does not hold";
      continue;
    }
    const Formula violation = store.both(body, !goal);
    // Parts of a program that are alike have the same violation, and the first has been shown to be impossible.
    if (violation.is_false() || !impossible.insert(violation)) continue;
    solver.clear();
    solver.add(is_nonlinear ? lia::EqualitySolver(store, set_of(universals)).solve(violation) : violation);
    if (solver.check()) return name() + " does not hold";
  }
  return std::nullopt;
}

}  // namespace ctlfo::core::horn
