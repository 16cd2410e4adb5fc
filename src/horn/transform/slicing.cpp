#include "horn/transform/transformation.hpp"

#include "lia/core/solver.hpp"

namespace ctlfo::core::horn {
namespace {

using Flags = IndexVector<PredicateId, bool>;
using Positions = IndexVector<PredicateId, std::vector<bool>>;

template <class Step>
void until_stable(const Rules& rules, Budget& budget, Step step) {
  for (bool changed = true, backward = false; changed; backward = !backward) {
    changed = false;
    budget.charge(4 * rules.rules.size());
    for (std::size_t i = 0; i < rules.rules.size(); ++i) {
      changed = step(rules.rules[RuleId(backward ? rules.rules.size() - 1 - i : i)]) || changed;
    }
  }
}

bool raise(Flags& flags, PredicateId predicate) {
  const bool before = flags[predicate];
  flags[predicate] = true;
  return !before;
}

// A premise's argument matters unless it is a variable that occurs nowhere else, but for head arguments that do not.
Positions relevant_positions(const Store& store, const Rules& rules) {
  Positions relevant;
  for (const Vars& parameters : rules.parameters) relevant.add(std::vector<bool>(parameters.size()));
  // A rule has nothing to add unless more of its head has come to matter since it was last seen.
  std::map<const Rule*, std::ptrdiff_t> seen_with;
  until_stable(rules, store.budget(), [&](const Rule& rule) {
    const std::ptrdiff_t count =
        rule.head ? std::count(relevant[rule.head->predicate].begin(), relevant[rule.head->predicate].end(), true) : 0;
    if (std::exchange(seen_with.try_emplace(&rule, -1).first->second, count) == count) return false;
    Terms used{rule.guard};
    IndexSet<Term> seen;
    for (std::size_t i = 0; rule.head && i < rule.head->arguments.size(); ++i) {
      if (relevant[rule.head->predicate][i]) used.push_back(rule.head->arguments[i]);
    }
    for (const Atom& premise : rule.body) {
      for (std::size_t i = 0; i < premise.arguments.size(); ++i) {
        const Term argument = premise.arguments[i];
        const bool plain =
            store.is_variable(argument) && store.sort(argument) == store.sort(rules.parameters[premise.predicate][i]);
        if (!plain || !seen.insert(argument)) used.push_back(argument);
      }
    }
    const Vars needed = variables_of(store, used);
    bool changed = false;
    for (const Atom& premise : rule.body) {
      for (std::size_t i = 0; i < premise.arguments.size(); ++i) {
        const Term argument = premise.arguments[i];
        if (relevant[premise.predicate][i] ||
            (store.is_variable(argument) && !std::binary_search(needed.begin(), needed.end(), argument.var()))) {
          continue;
        }
        relevant[premise.predicate][i] = changed = true;
      }
    }
    return changed;
  });
  return relevant;
}

template <class Sequence>
Sequence selected(const Sequence& all, const std::vector<bool>& mask) {
  Sequence result;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (mask[i]) result.push_back(all[i]);
  }
  return result;
}

}  // namespace

Transformed drop_useless_rules(Context& context, const Rules& rules) {
  Flags derivable(rules.parameters.size(), false);
  Flags useful(rules.parameters.size(), false);
  const auto can_fire = [&](const Rule& rule) {
    return !rule.guard.is_false() &&
           all_of(rule.body, [&](const Atom& premise) -> bool { return derivable[premise.predicate]; });
  };
  const auto matters = [&](const Rule& rule) { return can_fire(rule) && (!rule.head || useful[rule.head->predicate]); };
  until_stable(rules, context.budget,
               [&](const Rule& rule) { return rule.head && can_fire(rule) && raise(derivable, rule.head->predicate); });
  until_stable(rules, context.budget, [&](const Rule& rule) {
    return matters(rule) && std::count_if(rule.body.begin(), rule.body.end(),
                                          [&](const Atom& p) { return raise(useful, p.predicate); }) > 0;
  });
  Rules kept{rules.parameters, {}};
  IndexVector<RuleId, RuleId> originals;
  for (const RuleId id : rules.rules.ids()) {
    if (!matters(rules.rules[id])) continue;
    kept.rules.add(rules.rules[id]);
    originals.add(id);
  }
  return {std::move(kept), [=](Safety answer) {
            if (auto* model = std::get_if<Interpretation>(&answer)) {
              for (const PredicateId id : model->ids()) {
                if (!derivable[id] || !useful[id]) (*model)[id] = Term::truth(derivable[id]);
              }
            } else {
              for (TraceStep& step : std::get<Trace>(answer)) step.rule = originals[step.rule];
            }
            return answer;
          }};
}

// A trace gets the dropped values back by running the original rules forward.
Transformed drop_unused_arguments(Context& context, const Rules& rules) {
  const auto relevant = std::make_shared<const Positions>(relevant_positions(context.store, rules));
  const auto narrowed = [relevant](const Atom& atom) {
    return Atom{atom.predicate, selected(atom.arguments, (*relevant)[atom.predicate])};
  };
  Rules sliced;
  for (const PredicateId id : rules.parameters.ids()) {
    sliced.parameters.add(selected(rules.parameters[id], (*relevant)[id]));
  }
  for (const Rule& rule : rules.rules) {
    sliced.rules.add(
        {mapped(rule.body, narrowed), rule.guard, rule.head ? std::optional(narrowed(*rule.head)) : std::nullopt});
  }
  return {std::move(sliced), [&context, rules, narrowed](Safety answer) {
            auto* const trace = std::get_if<Trace>(&answer);
            for (std::size_t i = 0; trace != nullptr && i < trace->size(); ++i) {
              TraceStep& step = (*trace)[i];
              const Rule& rule = rules.rules[step.rule];
              if (!rule.head || step.values.size() == rule.head->arguments.size()) continue;
              const Rule partial{rule.body, rule.guard, narrowed(*rule.head)};
              Model model =
                  find_model(context, instance_of(context.store, partial, *trace, step.premises, step.values)).value();
              step.values =
                  mapped(rule.head->arguments, [&](Term argument) { return model.constant(argument, context.store); });
            }
            return answer;
          }};
}

}  // namespace ctlfo::core::horn
