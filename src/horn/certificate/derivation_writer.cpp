// A derivation as a certificate. Each group says of one step that its condition holds at its values, that its premises
// are facts that earlier steps claim, and that its head leaves no choice but the facts that it claims itself.
#include "horn/certificate/naming.hpp"
#include "horn/certificate/writer.hpp"
#include "horn/system/writer.hpp"
#include "logic/model.hpp"
#include "logic/smtlib/operators.hpp"

namespace ctlfo::core::horn {
namespace {

Formula is_fact(Store& store, Formula application, Formula fact) {
  if (store.kind(fact) != Kind::application || store.predicate(application) != store.predicate(fact)) return never;
  return store.pairwise_same(store.children(application), store.children(fact));
}

// That the head is false if `fact` is, even if every other application is true.
Formula forces(Store& store, Formula head, Formula fact) {
  return !replace_applications(store, head, [&](Formula application) { return !is_fact(store, application, fact); });
}

}  // namespace

std::string write_certificate(Store& store, const System& system, const Derivation& derivation) {
  const Naming names(store, system);
  const smtlib::Signature signature = signature_of(store, system);
  std::string definitions = heading_text({"unsat", std::nullopt});
  std::string groups;
  for (std::size_t i = 0; i < derivation.steps.size(); ++i) {
    const auto& [id, values] = derivation.steps[i];
    const Clause& clause = system.clauses[id];
    smtlib::Writer writer(store, signature);
    definitions += "(set-info :ctlfo-step " + smtlib::string_literal(names.label(id)) + ")\n";
    const std::vector<std::string> value_names = names.values(i, id);
    std::string bindings;
    for (std::size_t j = 0; j < values.size(); ++j) {
      const Sort sort = store.sort(clause.universals[j]);
      const std::string name = smtlib::symbol(value_names[j]);
      definitions +=
          "(define-fun " + name + " () " + store.sorts().text(sort) + " " + writer.term(values[j], sort) + ")\n";
      bindings += "(" + writer.name(clause.universals[j]) + " " + name + ")";
    }
    Substitution instance(store, clause.universals, values);
    const auto ground = [&](Formula formula) { return with_operations_evaluated(store, instance(formula)); };
    Terms conditions =
        mapped(clause.premises, [&](Formula premise) { return is_fact(store, premise, ground(premise)); });
    conditions.push_back(clause.guard);
    for (const Formula fact : conjuncts_of(store, ground(clause.head))) {
      conditions.push_back(forces(store, clause.head, fact));
    }
    groups += smtlib::comment(std::to_string(i + 1) + ". " + clause.meaning + " derives " +
                              writer.formula(ground(clause.head)) + " from " +
                              writer.formula(ground(store.all(clause.premises))));
    const std::string negation = writer.formula(!store.all(conditions));
    groups += "(push 1)\n(assert " + (bindings.empty() ? negation : "(let (" + bindings + ") " + negation + ")") +
              ")\n(check-sat)\n(pop 1)\n";
  }
  return definitions + groups;
}

}  // namespace ctlfo::core::horn
