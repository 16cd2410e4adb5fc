#include "horn/analysis/houdini.hpp"

#include <set>

#include "lia/core/solver.hpp"
#include "lia/theories/products.hpp"

namespace ctlfo::core::horn {
namespace {

class Houdini {
 public:
  Houdini(Context& context, const Rules& rules, Candidates candidates, const Interpretation& known)
      : store_(context.store), rules_(rules), known_(known), solver_(context), candidates_(std::move(candidates)) {}

  Interpretation run() {
    IndexVector<PredicateId, std::vector<RuleId>> uses(candidates_.size());
    std::set<RuleId> pending;
    for (const RuleId id : rules_.rules.ids()) {
      if (!rules_.rules[id].head) continue;
      pending.insert(id);
      for (const Atom& premise : rules_.rules[id].body) uses[premise.predicate].push_back(id);
    }
    while (!pending.empty()) {
      const Rule& rule = rules_.rules[pending.extract(pending.begin()).value()];
      const PredicateId head = rule.head.value().predicate;
      if (drop_unproved(rule)) pending.insert(uses[head].begin(), uses[head].end());
    }
    Interpretation result;
    for (const PredicateId id : candidates_.ids()) result.add(meaning_of(id));
    return result;
  }

 private:
  Formula meaning_of(PredicateId id) { return store_.both(known_[id], store_.all(candidates_[id])); }

  Formula without_operations(Formula formula) {
    const auto is_plain = [&](Term node) { return !store_.has(node, Feature::operation); };
    return transform(store_, formula, variables_, is_plain, [&](Term old, Term node) {
      return store_.kind(old) == Kind::operation && !store_.is_array(old) ? Term(store_.fresh(store_.sort(old))) : node;
    });
  }

  // Whether it dropped any.
  bool drop_unproved(const Rule& rule) {
    Terms body{rule.guard};
    for (const Atom& premise : rule.body) {
      body.push_back(instantiate(store_, rules_, premise, meaning_of(premise.predicate)));
    }
    if (store_.all(body).is_false()) return false;
    Terms& kept = candidates_[rule.head.value().predicate];
    Terms goals = Substitution(store_, rules_.parameters[rule.head->predicate], rule.head->arguments)(kept);
    Terms subterms;
    pre_order(store_, joined(body, goals), [&](Term node) {
      subterms.push_back(node);
      return store_.has(node, Feature::operation);
    });
    solver_.clear();
    solver_.add(without_operations(store_.all(joined(body, lia::multiples_of_equalities(store_, subterms)))));
    goals = mapped(goals, [&](Formula goal) { return without_operations(goal); });
    const std::size_t before = kept.size();
    while (solver_.check(!store_.all(goals))) {
      Model model = solver_.model();
      for (std::size_t i = goals.size(); i-- > 0;) {
        if (model.holds(goals[i])) continue;
        goals.erase(goals.begin() + static_cast<std::ptrdiff_t>(i));
        kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(i));
      }
    }
    return kept.size() < before;
  }

  Store& store_;
  const Rules& rules_;
  const Interpretation& known_;
  Solver solver_;
  Candidates candidates_;
  IndexMap<Term, Term> variables_;
};

}  // namespace

Interpretation inductive_part(Context& context, const Rules& rules, Candidates candidates,
                              const Interpretation& known) {
  return Houdini(context, rules, std::move(candidates), known).run();
}

}  // namespace ctlfo::core::horn
