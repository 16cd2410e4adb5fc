#include "horn/analysis/array_invariants.hpp"

#include "lia/core/solver.hpp"
#include "lia/region/affine.hpp"

namespace ctlfo::core::horn {
namespace {

// The equalities that some states of one predicate have in common.
class CommonEqualities {
 public:
  void add_state(Store& store, const Vars& parameters, const std::vector<Rational>& values) {
    std::vector<Linear> point;
    std::map<std::tuple<Var, Sort, Rational>, Var> first_like;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const Var parameter = parameters[i];
      if (store.sort(parameter).is_numeric()) point.push_back(Linear(parameter) - values[i]);
      if (!store.is_array(parameter)) continue;
      Var& leader = leaders_[parameter];
      leader = first_like.try_emplace({leader, store.sort(parameter), values[i]}, parameter).first->second;
    }
    equations_ = equations_ ? affine_hull(*equations_, point, store.budget()) : point;
  }

  Formula formula(Store& store) const {
    if (!equations_) return never;
    Terms conjuncts = mapped(*equations_, [&](const Linear& equation) { return store.zero(equation); });
    for (const auto& [array, leader] : leaders_) conjuncts.push_back(store.same(array, leader));
    return store.all(conjuncts);
  }

 private:
  std::optional<std::vector<Linear>> equations_;  // nothing before the first state
  IndexMap<Var, Var> leaders_;                    // for each array, the first that has always been equal to it
};

}  // namespace

Rules without_operations(Store& store, const Rules& rules) {
  const auto is_scalar = [&](Term term) { return !store.is_array(term); };
  const auto forget = [&](Term /*old*/, Term node) {
    return store.kind(node) == Kind::operation && is_scalar(node) ? Term(store.fresh(store.sort(node))) : node;
  };
  Rules result;
  for (const Vars& parameters : rules.parameters) result.parameters.add(filtered(parameters, is_scalar));
  for (Rule rule : rules.rules) {
    IndexMap<Term, Term> images;
    const auto image = [&](Term term) {
      return transform(
          store, term, images, [&](Term node) { return !store.has(node, Feature::operation); }, forget);
    };
    const auto narrow = [&](Atom& atom) { atom.arguments = mapped(filtered(atom.arguments, is_scalar), image); };
    std::ranges::for_each(rule.body, narrow);
    if (rule.head) narrow(*rule.head);
    rule.guard = image(rule.guard);
    result.rules.add(std::move(rule));
  }
  return result;
}

// Each state that a rule derives outside the equalities takes at least one of them away.
Interpretation with_equalities(Context& context, const Rules& rules, const Interpretation& known) {
  Store& store = context.store;
  IndexVector<PredicateId, CommonEqualities> common(rules.parameters.size());
  Interpretation current(rules.parameters.size(), never);
  IndexVector<RuleId, Formula> last_checked(rules.rules.size(), never);
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const RuleId id : rules.rules.ids()) {
      const Rule& rule = rules.rules[id];
      if (!rule.head) continue;
      const PredicateId head = rule.head->predicate;
      const auto meaning = [&](const Atom& atom) { return instantiate(store, rules, atom, current[atom.predicate]); };
      const Formula body = store.both(store.all(mapped(rule.body, meaning)), rule.guard);
      if (std::exchange(last_checked[id], body) == body) continue;
      Solver solver(context);
      solver.add(body);
      while (solver.check(!instantiate(store, rules, *rule.head, common[head].formula(store)))) {
        Model model = solver.model();
        common[head].add_state(store, rules.parameters[head],
                               mapped(rule.head->arguments, [&](Term term) { return model.value(term); }));
        has_grown = true;
      }
      current[head] = store.both(known[head], common[head].formula(store));
    }
  }
  return current;
}

}  // namespace ctlfo::core::horn
