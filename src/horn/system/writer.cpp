#include "horn/system/writer.hpp"

#include "horn/system/steady.hpp"
#include "logic/smtlib/operators.hpp"

namespace ctlfo::core::horn {
namespace {

std::string clause_text(Store& store, const smtlib::Signature& signature, const Clause& clause) {
  smtlib::Writer writer(store, signature);
  std::string out = smtlib::comment(clause.meaning) + "(assert ";
  if (!clause.universals.empty()) out += "(forall " + writer.declarations(clause.universals) + " ";
  out += "(=> " + writer.formula(store.both(store.all(clause.premises), clause.guard)) + " ";
  if (!clause.existentials.empty()) out += "(exists " + writer.declarations(clause.existentials) + " ";
  out += writer.formula(clause.head);
  return out.append(2 + (clause.universals.empty() ? 0 : 1) + (clause.existentials.empty() ? 0 : 1), ')') + "\n";
}

}  // namespace

smtlib::Signature signature_of(const Store& store, const System& system) {
  smtlib::Signature signature;
  for (const Predicate& predicate : system.predicates) {
    signature.functions.add(
        {smtlib::symbol(predicate.name), mapped(predicate.parameters, [&](Var p) { return store.sort(p); })});
    signature.taken.insert(predicate.name);
  }
  return signature;
}

std::string write_system(Store& store, const System& system) {
  const smtlib::Signature signature = signature_of(store, system);
  std::string out = "(set-logic HORN)\n";
  for (const PredicateId id : system.predicates.ids()) {
    out += (system.predicates[id].well_founded ? "(declare-wfp " : "(declare-fun ") + signature.functions[id].symbol +
           " (";
    for (const Sort sort : signature.functions[id].parameters) {
      out.append(out.back() == '(' ? "" : " ").append(store.sorts().text(sort));
    }
    out += ") Bool)\n";
  }
  for (const Clause& clause : system.clauses) out += clause_text(store, signature, clause);
  for (const PredicateId id : system.predicates.ids()) {
    if (system.predicates[id].steady_in.valid()) out += clause_text(store, signature, steadiness_of(store, system, id));
  }
  return out + "(check-sat)\n";
}

}  // namespace ctlfo::core::horn
