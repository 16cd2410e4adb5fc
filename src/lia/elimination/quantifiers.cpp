#include "lia/elimination/quantifiers.hpp"

#include "lia/core/solver.hpp"
#include "lia/elimination/projection.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

// The terms that serve where the formula holds.
using SkolemCase = std::pair<Formula, Terms>;

// The value that each conjunct gives its variable. Nothing if one says anything else.
std::optional<Substitution> as_point(Store& store, Formula formula) {
  Substitution values(store);
  for (const Formula conjunct : conjuncts_of(store, formula)) {
    if (store.kind(conjunct) == Kind::variable) {
      values.bind(conjunct.var(), Term::truth(!conjunct.negated()));
    } else if (store.kind(conjunct) == Kind::equals && !conjunct.negated() &&
               store.is_variable(store.child(conjunct))) {
      values.bind(store.child(conjunct).var(), store.sum(store.constant(conjunct)));
    } else {
      return std::nullopt;
    }
  }
  return values;
}

// Where the premise lists single states, constants serve, and each state is its own case. That keeps the witnesses of
// a long play as short as the play. Nothing if the premise is no such list, or a state has no witness.
std::optional<std::vector<SkolemCase>> pointwise_cases(Context& context, Formula premise,
                                                       std::span<const Var> variables, Formula goal) {
  constexpr std::size_t least_points = 4;
  Store& store = context.store;
  const Terms points = disjuncts_of(store, premise);
  if (points.size() < least_points) return std::nullopt;
  std::vector<SkolemCase> cases;
  for (const Formula point : points) {
    std::optional<Substitution> values = as_point(store, point);
    if (!values) return std::nullopt;
    const Formula here = (*values)(goal);
    if (!all_of(variables_of(store, here), [&](Var variable) { return contains(variables, variable); })) {
      return std::nullopt;
    }
    std::optional<Model> model = find_model(context, here);
    if (!model) return std::nullopt;
    cases.emplace_back(point, mapped(variables, [&](Var variable) { return model->constant(variable, store); }));
  }
  return cases;
}

std::optional<std::vector<SkolemCase>> projected_cases(Context& context, Formula premise,
                                                       std::span<const Var> variables, Formula goal) {
  Store& store = context.store;
  Solver uncovered(context);
  Solver chooser(context);
  uncovered.add(premise);
  chooser.add(goal);
  const Vars parameters =
      filtered(variables_of(store, goal), [&](Var variable) { return !contains(variables, variable); });
  std::vector<SkolemCase> cases;
  while (uncovered.check()) {
    Model point = uncovered.model();
    if (!chooser.check(mapped(parameters, [&](Var p) { return store.same(p, point.constant(p, store)); }))) {
      return std::nullopt;
    }
    Model model = chooser.model();
    Projection projection = project_with_witnesses(context, goal, variables, model);
    // The witnesses often serve far beyond the projection, which is one implicant's.
    const Formula served = Substitution(store, variables, projection.witnesses)(goal);
    cases.emplace_back(served, std::move(projection.witnesses));
    uncovered.add(!served);
  }
  return cases;
}

}  // namespace

Formula eliminate_exists(Context& context, std::span<const Var> variables, Formula body) {
  Store& store = context.store;
  if (!mentions(store, body, variables)) return body;
  Terms outside;
  Terms inside;
  for (const Formula conjunct : conjuncts_of(store, body)) {
    (mentions(store, conjunct, variables) ? inside : outside).push_back(conjunct);
  }
  body = store.all(inside);
  Solver solver(context);
  solver.add(body);
  Terms pieces;
  while (solver.check()) {
    Model model = solver.model();
    pieces.push_back(store.all(project(context, body, variables, model)));
    solver.add(!pieces.back());
  }
  return store.both(store.all(outside), store.any(pieces));
}

Formula eliminate_quantifiers(Context& context, Formula formula) {
  Store& store = context.store;
  return transform(store, formula, Feature::quantifier, [&](Term /*old*/, Term rebuilt) {
    if (store.kind(rebuilt) != Kind::exists) return rebuilt;
    return eliminate_exists(context, store.bound_variables(rebuilt), store.body(rebuilt));
  });
}

std::optional<Terms> skolem_terms(Context& context, Formula premise, std::span<const Var> variables, Formula goal) {
  Store& store = context.store;
  std::optional<std::vector<SkolemCase>> found = pointwise_cases(context, premise, variables, goal);
  if (!found) found = projected_cases(context, premise, variables, goal);
  if (!found) return std::nullopt;
  const std::vector<SkolemCase>& cases = *found;
  if (cases.empty()) {
    return mapped(variables, [&](Var variable) { return store.is_boolean(variable) ? never : store.sum(0); });
  }
  Terms terms = cases.back().second;
  for (auto next = cases.rbegin() + 1; next != cases.rend(); ++next) {
    for (std::size_t i = 0; i < terms.size(); ++i) terms[i] = store.choice(next->first, next->second[i], terms[i]);
  }
  return terms;
}

}  // namespace ctlfo::core::lia
