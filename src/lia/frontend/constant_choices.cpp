#include "lia/frontend/constant_choices.hpp"

#include <map>

#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

bool has_many_constant_leaves(const Store& store, Formula formula) {
  IndexSet<Term> constants;
  pre_order(store, std::array{formula}, [&](Term node) {
    if (!store.has(node, Feature::choice)) return false;
    if (store.kind(node) != Kind::choice) return true;
    for (const Term branch : store.children(node).subspan(1)) {
      if (store.is_number(branch)) constants.insert(branch);
    }
    return true;
  });
  return constants.size() >= store.budget().option(Option::preprocess_choice_constants);
}

class ChoiceExpansion {
 public:
  explicit ChoiceExpansion(Store& store) : store_(store) {}

  // For an atom whose conditions have been expanded already.
  Formula expanded(Formula atom) {
    if (!store_.is_comparison(atom)) return atom;
    const Formula positive = atom.positive();
    if (const Formula* known = results_.find(positive)) return known->negated_if(atom.negated());
    const Formula result = by_cases(positive);
    results_.insert(positive, result);
    if (store_.kind(atom) == Kind::equals) tested_forms_.insert(result, store_.child(atom));
    return result.negated_if(atom.negated());
  }

 private:
  struct Case {
    Term leaf;
    Formula guard;
  };
  using Cases = std::vector<Case>;
  // The conditions under which each node of a tree is reached. A node is older than its parents, so it comes after
  // them.
  using Arrivals = std::map<Term, Terms, std::greater<>>;

  bool is_choice(Term term) const { return store_.kind(term) == Kind::choice; }

  Formula by_cases(Formula atom) {
    constexpr std::size_t deepest = 100;
    Linear rest = store_.linear(store_.child(atom)) - store_.constant(atom);
    const auto choices = filtered(rest.monomials(), [&](const Monomial& monomial) { return is_choice(monomial.var); });
    if (choices.empty() || choices.size() > 2 || depth_ > deepest) return atom;
    std::size_t combinations = 1;
    for (const Monomial& choice : choices) combinations *= cases_of(choice.var).size();
    if (combinations > store_.budget().option(Option::preprocess_choice_cases)) return atom;

    const Rational coefficient = rest.extract(choices.back().var);
    Terms where_true;
    Terms where_false;
    ++depth_;
    for (const Case& option : Cases(cases_of(choices.back().var))) {
      const Formula here = expanded(store_.compare(store_.kind(atom), rest + store_.linear(option.leaf) * coefficient));
      if (!here.is_false()) where_true.push_back(store_.both(option.guard, here));
      if (!here.is_true()) where_false.push_back(store_.both(option.guard, !here));
    }
    --depth_;
    return where_true.size() <= where_false.size() ? store_.any(where_true) : !store_.any(where_false);
  }

  // The form that `condition` compares with a constant, if it stands for such an equality.
  std::optional<Term> form_tested_by(Formula condition) const {
    const Term* form = tested_forms_.find(condition);
    return form != nullptr ? std::optional(*form) : std::nullopt;
  }

  // Passes on from a choice to its branches. A chain of tests of one form against constants is a `switch`: they exclude
  // each other, so a branch's guard need not say that the earlier tests failed.
  void descend(Term choice, Formula reached, Arrivals& arrivals) {
    Terms rest{reached};
    std::optional<Term> switched;
    Term node = choice;
    do {
      const bool is_reversed = !form_tested_by(store_.child(node)) && form_tested_by(!store_.child(node));
      const Formula test = store_.child(node).negated_if(is_reversed);
      if (node != choice && form_tested_by(test) != switched) break;
      switched = form_tested_by(test);
      if (!contains(rest, !test)) {
        arrivals[store_.child(node, is_reversed ? 2 : 1)].push_back(store_.both(reached, test));
      }
      rest.push_back(!test);
      node = store_.child(node, is_reversed ? 1 : 2);
    } while (switched && is_choice(node) && !cases_.contains(node));
    arrivals[node].push_back(store_.all(rest));
  }

  const Cases& cases_of(Term root) {
    if (const Cases* known = cases_.find(root)) return *known;
    Arrivals arrivals{{root, {always}}};
    Cases cases;
    while (!arrivals.empty()) {
      const auto next = arrivals.extract(arrivals.begin());
      const Formula reached = store_.any(next.mapped());
      if (reached.is_false()) continue;
      if (!is_choice(next.key())) {
        cases.push_back({next.key(), reached});
      } else if (const Cases* inner = cases_.find(next.key())) {
        for (const Case& option : *inner) arrivals[option.leaf].push_back(store_.both(reached, option.guard));
      } else {
        descend(next.key(), reached, arrivals);
      }
    }
    return cases_[root] = std::move(cases);
  }

  Store& store_;
  IndexMap<Term, Cases> cases_;
  IndexMap<Formula, Formula> results_;
  IndexMap<Formula, Term> tested_forms_;  // by what an equality has become
  std::size_t depth_ = 0;
};

}  // namespace

Formula expand_constant_choices(Store& store, Formula formula) {
  if (!has_many_constant_leaves(store, formula)) return formula;
  ChoiceExpansion expansion(store);
  return transform(store, formula, Feature::choice, [&](Term /*old*/, Term node) { return expansion.expanded(node); });
}

}  // namespace ctlfo::core::lia
