#include "horn/system/derivation.hpp"

#include "horn/system/writer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::horn {
namespace {

bool is_constant_for(const Store& store, Term value, Var variable) {
  return variables_of(store, value).empty() && !store.has(value, Feature::application) &&
         store.sort(value).fits(store.sort(variable));
}

}  // namespace

std::optional<std::string> find_flaw(Store& store, const System& system, const Derivation& derivation) {
  IndexSet<Formula> derived;
  for (std::size_t i = 0; i < derivation.steps.size(); ++i) {
    const Derivation::Step& step = derivation.steps[i];
    const std::string name = "step " + std::to_string(i + 1);
    if (!step.clause.valid()) return name + " names no constraint";
    const Clause& clause = system.clauses[step.clause];
    const auto fits = [&](Term value, Var variable) { return is_constant_for(store, value, variable); };
    if (!std::equal(step.values.begin(), step.values.end(), clause.universals.begin(), clause.universals.end(), fits)) {
      return name + " does not give each variable a value";
    }
    auto ground = [&, values = Substitution(store, clause.universals, step.values)](Formula formula) mutable {
      return with_operations_evaluated(store, values(formula));
    };
    if (!ground(clause.guard).is_true()) return "the condition of " + name + " is false";
    if (!all_of(clause.premises, [&](Formula premise) { return derived.contains(ground(premise)); })) {
      return "a premise of " + name + " has not been derived";
    }
    const Formula head = ground(clause.head);
    if (head.is_false()) return std::nullopt;
    if (!clause.existentials.empty()) continue;
    for (const Formula fact : conjuncts_of(store, head)) derived.insert(fact);
  }
  return "no step derives false";
}

std::string describe(Store& store, const System& system, const Derivation& derivation) {
  const smtlib::Signature signature = signature_of(store, system);
  std::string text;
  for (const Derivation::Step& step : derivation.steps) {
    const Clause& clause = system.clauses[step.clause];
    text += smtlib::Writer(store, signature).formula(Substitution(store, clause.universals, step.values)(clause.head));
    text += " " + smtlib::comment("by " + clause.meaning);
  }
  return text;
}

}  // namespace ctlfo::core::horn
