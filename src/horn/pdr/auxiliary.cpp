#include "horn/pdr/auxiliary.hpp"

#include "lia/frontend/cases.hpp"

namespace ctlfo::core::horn {
namespace {

// Clauses whose conjunction is the formula. A disjunction with one conjunction in it is multiplied out:
// `a || b && c` gives `a || b` and `a || c`.
Terms clauses_of(Store& store, Formula formula) {
  Terms clauses;
  for (Terms stack = conjuncts_of(store, formula); !stack.empty();) {
    const Formula next = stack.back();
    stack.pop_back();
    const Terms options = disjuncts_of(store, next);
    const auto is_conjunction = [&](Formula option) { return store.kind(option) == Kind::conjunction; };
    const Terms compound = filtered(options, is_conjunction);
    if (options.size() < 2 || compound.size() != 1) {
      clauses.push_back(next);
      continue;
    }
    const Formula rest = store.any(filtered(options, std::not_fn(is_conjunction)));
    for (const Formula part : conjuncts_of(store, compound[0])) stack.push_back(store.either(rest, part));
  }
  return clauses;
}

class CandidateProof {
 public:
  CandidateProof(Context& context, const Rules& rules, PredicateId predicate)
      : context_(context), store_(context.store), rules_(rules), state_(rules.parameters[predicate]) {}

  std::optional<Formula> run() {
    const Terms initial = image(std::nullopt);
    // What lasts of the initial condition is found first, since that is cheap and makes many other candidates needless.
    Terms invariant = inductive_subset({}, initial);
    const IndexSet<Formula> lasting = set_of(invariant);
    const Terms property = filtered(property_clauses(), [&](Formula clause) { return !lasting.contains(clause); });
    Terms further = inductive_subset(invariant, property);
    if (further.size() < property.size()) {
      further = inductive_subset(invariant, joined(facts_by_round(initial, lasting), property));
    }
    append(invariant, further);
    const Formula result = store_.all(invariant);
    const auto is_excluded = [&](const Rule& rule) {
      return rule.head || !quick_counterexample(store_.both(rule.guard, premise_of(rule, result)), never);
    };
    return all_of(rules_.rules, is_excluded) ? std::optional(result) : std::nullopt;
  }

 private:
  // A question that takes long nearly always has no model. It is left to the checker, which would ask it again anyway.
  std::optional<Model> quick_counterexample(Formula premise, Formula goal) {
    constexpr std::uint64_t work_for_each_subterm = 5000;
    std::optional<Model> model;
    context_.budget.within(1'000'000 + work_for_each_subterm * node_count(store_, premise),
                           [&] { model = find_counterexample(context_, premise, {goal}); });
    return model;
  }

  Formula premise_of(const Rule& rule, Formula region) {
    return rule.body.empty() ? always : instantiate(store_, rules_, rule.body[0], region);
  }

  // The conjuncts of `exists variables. formula` that equalities alone can free of the variables.
  Terms conjuncts_without(const Vars& variables, Formula formula) {
    const Terms conjuncts = conjuncts_of(store_, without_defined_locals(store_, variables, formula));
    return filtered(conjuncts, [&](Formula conjunct) { return !mentions(store_, conjunct, variables); });
  }

  // Conjuncts that hold one step after the region, or initially if there is none.
  Terms image(std::optional<Formula> region) {
    Terms cases;
    for (const Rule& original : rules_.rules) {
      if (!original.head || original.body.empty() == region.has_value()) continue;
      const Rule rule = renamed(store_, original);
      const Formula step = store_.all(std::array{premise_of(rule, region.value_or(always)), rule.guard,
                                                 store_.pairwise_same(as_terms(state_), rule.head->arguments)});
      cases.push_back(store_.all(conjuncts_without(variables_of(store_, rule), step)));
    }
    return conjuncts_of(store_, store_.any(cases));
  }

  Terms property_clauses() {
    Terms clauses;
    for (const Rule& original : rules_.rules) {
      if (original.head || original.body.empty()) continue;
      const Rule rule = renamed(store_, original);
      const Formula is_bad = store_.both(rule.guard, store_.pairwise_same(as_terms(state_), rule.body[0].arguments));
      append(clauses, clauses_of(store_, !store_.all(conjuncts_without(variables_of(store_, rule), is_bad))));
    }
    return clauses;
  }

  // The conjuncts that give one variable a number.
  IndexMap<Var, Formula> values_in(const Terms& conjuncts) const {
    IndexMap<Var, Formula> values;
    for (const Formula conjunct : conjuncts) {
      const bool is_equation = store_.kind(conjunct) == Kind::equals && !conjunct.negated();
      if (is_equation && store_.is_variable(store_.child(conjunct))) {
        values.insert(store_.child(conjunct).var(), conjunct);
      }
    }
    return values;
  }

  // A *clock* is a variable that has a new number in each of the first images. For each of them, "if the clock has this
  // number, the image holds"; and that it has one of these numbers.
  Terms facts_by_round(const Terms& initial, const IndexSet<Formula>& lasting) {
    constexpr std::size_t most_rounds = 12;
    // A large fact repeats the transition relation, and the solver would have to show that the two copies agree.
    constexpr std::size_t largest_fact = 64;
    std::vector<Terms> images{initial};
    std::map<Var, Terms> clocks;  // for each, that it has its number in each image
    for (const auto& [variable, has_number] : values_in(initial)) clocks[variable] = {has_number};
    while (images.size() < most_rounds) {
      const Terms next = image(store_.all(images.back()));
      std::map<Var, Terms> ticking;
      for (const auto& [variable, has_number] : values_in(next)) {
        if (!clocks.contains(variable) || contains(clocks.at(variable), has_number)) continue;
        ticking[variable] = joined(clocks.at(variable), std::array{has_number});
      }
      if (ticking.empty()) break;
      clocks = std::move(ticking);
      images.push_back(next);
    }
    if (images.size() == 1) return {};
    const Terms& is_round = clocks.begin()->second;
    Terms facts{store_.any(is_round)};
    for (std::size_t round = 0; round < images.size(); ++round) {
      for (const Formula fact : images[round]) {
        if (lasting.contains(fact) || node_count(store_, fact) > largest_fact) continue;
        facts.push_back(store_.implies(is_round[round], fact));
      }
    }
    return facts;
  }

  // Drops the candidates that the rule can break, as long as there are any. Returns whether it dropped one.
  bool drop_broken(const Rule& rule, const Terms& known, Terms& candidates) {
    const std::size_t given = candidates.size();
    const auto in_head = [&](Formula candidate) { return instantiate(store_, rules_, rule.head.value(), candidate); };
    const auto breach = [&] {
      const Formula before = premise_of(rule, store_.all(joined(known, candidates)));
      return quick_counterexample(store_.both(before, rule.guard), in_head(store_.all(candidates)));
    };
    while (std::optional<Model> model = breach()) {
      std::erase_if(candidates, [&](Formula candidate) { return !model->holds(in_head(candidate)); });
    }
    return candidates.size() < given;
  }

  // `known` must be inductive.
  Terms inductive_subset(const Terms& known, Terms candidates) {
    const auto steps = filtered(std::vector(rules_.rules.begin(), rules_.rules.end()),
                                [](const Rule& rule) { return rule.head && !rule.body.empty(); });
    for (const Rule& rule : rules_.rules) {
      if (rule.head && rule.body.empty()) drop_broken(rule, known, candidates);
    }
    // A step has to be looked at again only after another one has dropped a candidate.
    for (std::size_t next = 0, settled = 0; settled < steps.size(); next = (next + 1) % steps.size()) {
      settled = drop_broken(steps[next], known, candidates) ? 1 : settled + 1;
    }
    context_.log([&] { return "induction: " + std::to_string(candidates.size()) + " candidates are inductive"; });
    return candidates;
  }

  Context& context_;
  Store& store_;
  const Rules& rules_;
  const Vars& state_;
};

}  // namespace

std::optional<Interpretation> guess_invariant(Context& context, const Rules& rules) {
  IndexSet<PredicateId> used;
  for (const Rule& rule : rules.rules) {
    if (rule.body.size() > 1) return std::nullopt;
    if (rule.head) used.insert(rule.head->predicate);
    if (!rule.body.empty()) used.insert(rule.body[0].predicate);
  }
  if (used.size() != 1) return std::nullopt;
  const PredicateId predicate = used.begin()->first;
  const std::optional<Formula> invariant = CandidateProof(context, rules, predicate).run();
  if (!invariant) return std::nullopt;
  Interpretation model(rules.parameters.size(), never);
  model[predicate] = *invariant;
  return model;
}

}  // namespace ctlfo::core::horn
