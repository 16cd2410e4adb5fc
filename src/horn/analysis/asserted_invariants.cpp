#include "horn/analysis/asserted_invariants.hpp"

#include <deque>

#include "horn/analysis/houdini.hpp"

namespace ctlfo::core::horn {
namespace {

// A comparison of a truth value with a number, as `(c ? 1 : 0) != 0`, is one of its cases.
Formula without_number_for_truth(Store& store, Formula formula) {
  if (!store.is_comparison(formula) || store.kind(store.child(formula)) != Kind::choice) return formula;
  const auto cases = store.children(store.child(formula));
  const auto in_case = [&](Term value) {
    return store.compare(store.kind(formula), store.linear(value) - store.constant(formula));
  };
  return store.choice(cases[0], in_case(cases[1]), in_case(cases[2])).negated_if(formula.negated());
}

class AssertedCandidates {
 public:
  AssertedCandidates(Store& store, const Rules& rules)
      : store_(store),
        rules_(rules),
        definitions_(rules.parameters.size()),
        candidates_(rules.parameters.size()),
        is_loop_head_(feedback_of(dependencies_of(rules)).is_cut) {
    for (const RuleId id : rules.rules.ids()) {
      const Rule& rule = rules.rules[id];
      if (rule.head) definitions_[rule.head->predicate].push_back(id);
    }
  }

  Candidates run() {
    propose();
    return std::move(candidates_);
  }

 private:
  static constexpr std::size_t most_candidates = 48;  // of one predicate

  struct Proposal {
    PredicateId predicate;
    Formula formula;
    std::vector<PredicateId> passed_heads;
  };

  bool add(PredicateId predicate, Formula formula) {
    Terms& known = candidates_[predicate];
    const auto is_parameter = [&](Var variable) { return contains(rules_.parameters[predicate], variable); };
    const bool is_useful = store_.kind(formula) != Kind::truth && all_of(variables_of(store_, formula), is_parameter);
    if (!is_useful || known.size() >= most_candidates || contains(known, formula)) return false;
    known.push_back(formula);
    return true;
  }

  // `formula` is over the rule's variables.
  void offer_to_premise(const Rule& rule, Formula formula, std::vector<PredicateId> passed_heads,
                        std::deque<Proposal>& queue) {
    if (rule.body.size() != 1 || contains(passed_heads, rule.body[0].predicate)) return;
    const Atom& premise = rule.body[0];
    Substitution as_parameters(store_);
    for (std::size_t i = 0; i < premise.arguments.size(); ++i) {
      if (store_.is_variable(premise.arguments[i])) {
        as_parameters.bind(premise.arguments[i].var(), rules_.parameters[premise.predicate][i]);
      }
    }
    if (is_loop_head_[premise.predicate]) passed_heads.push_back(premise.predicate);
    for (const Formula part : conjuncts_of(store_, without_number_for_truth(store_, as_parameters(formula)))) {
      if (add(premise.predicate, part)) queue.push_back({premise.predicate, part, passed_heads});
    }
  }

  // The queries, and the rules from whose head one follows whatever the state is.
  std::vector<const Rule*> failing_rules() const {
    std::vector<const Rule*> found;
    for (const Rule& rule : rules_.rules) {
      if (!rule.head) found.push_back(&rule);
    }
    IndexSet<PredicateId> doomed;
    for (std::size_t next = 0; next < found.size(); ++next) {
      const Rule& rule = *found[next];
      if (!rule.guard.is_true() || rule.body.size() != 1 || !doomed.insert(rule.body[0].predicate)) continue;
      for (const RuleId id : definitions_[rule.body[0].predicate]) found.push_back(&rules_.rules[id]);
    }
    return found;
  }

  void propose() {
    std::deque<Proposal> queue;
    for (const Rule* failing : failing_rules()) {
      const Rule& rule = *failing;
      for (const Formula conjunct : conjuncts_of(store_, rule.guard)) {
        if (store_.is_comparison(conjunct)) offer_to_premise(rule, !conjunct, {}, queue);
      }
    }
    Terms at_heads;
    for (; !queue.empty(); queue.pop_front()) {
      const Proposal next = queue.front();
      if (is_loop_head_[next.predicate] && next.passed_heads.size() == 1) at_heads.push_back(next.formula);
      for (const RuleId id : definitions_[next.predicate]) {
        const Rule& rule = rules_.rules[id];
        offer_to_premise(rule, instantiate(store_, rules_, rule.head.value(), next.formula), next.passed_heads, queue);
      }
    }
    // Up to a loop's first assignment, its invariant holds as it is.
    for (const PredicateId id : candidates_.ids()) {
      for (const Formula formula : at_heads) add(id, formula);
    }
  }

  Store& store_;
  const Rules& rules_;
  IndexVector<PredicateId, std::vector<RuleId>> definitions_;
  IndexVector<PredicateId, Terms> candidates_;
  IndexVector<PredicateId, bool> is_loop_head_;
};

}  // namespace

Interpretation asserted_invariants(Context& context, const Rules& rules) {
  return inductive_part(context, rules, AssertedCandidates(context.store, rules).run(),
                        Interpretation(rules.parameters.size(), always));
}

}  // namespace ctlfo::core::horn
