#include "horn/certificate/format.hpp"

namespace ctlfo::core::horn {

CertificateReader::CertificateReader(Context& context, const Source& source)
    : store_(context.store), terms_(context.store) {
  smtlib::SexprReader reader(source, context.budget);
  int depth = 0;
  while (const auto next = reader.next()) {
    const smtlib::Sexpr command = *next;
    depth += command[0].is("push") ? 1 : command[0].is("pop") ? -1 : 0;
    if (depth == 0 && (command[0].is("define-fun") || command[0].is("define-const"))) terms_.define_fun(command);
    if (!command[0].is("set-info") || command.size() != 3) continue;
    if (command[1].text() == ":ctlfo-answer") claim_ = command[2].text();
    if (command[1].text() == ":ctlfo-certificate" && command[2].text() != std::to_string(certificate_format)) {
      command[2].fail("this ctlfo reads certificates of format " + std::to_string(certificate_format) + " only");
    }
  }
}

std::optional<Term> CertificateReader::body_over(const std::string& name, std::span<const Var> parameters) const {
  const smtlib::Definition* definition = terms_.find(name);
  const auto same_sort = [&](Var a, Var b) { return store_.sort(a) == store_.sort(b); };
  if (definition == nullptr || !std::equal(parameters.begin(), parameters.end(), definition->parameters.begin(),
                                           definition->parameters.end(), same_sort)) {
    return std::nullopt;
  }
  return Substitution(store_, definition->parameters, Terms(parameters.begin(), parameters.end()))(definition->body);
}

Derivation CertificateReader::derivation_for(const System& system) const {
  const CertificateNames names(system);
  Derivation derivation;
  while (const auto number = body_over(names.step(derivation.steps.size()), {})) {
    const Rational& clause = store_.linear(*number).constant();
    const bool exists = clause.is_integer() && clause >= 1 && clause <= static_cast<int>(system.clauses.size());
    Derivation::Step step{exists ? ClauseId(static_cast<std::size_t>(clause.numerator().small()) - 1) : ClauseId(), {}};
    while (const auto value = body_over(names.value(derivation.steps.size(), step.values.size()), {})) {
      step.values.push_back(*value);
    }
    derivation.steps.push_back(std::move(step));
  }
  return derivation;
}

std::variant<Solution, std::string> CertificateReader::solution_for(const System& system) const {
  const CertificateNames names(system);
  Solution solution(system);
  solution.rankings = empty_rankings(store_, system);
  for (const PredicateId id : system.predicates.ids()) {
    const Predicate& predicate = system.predicates[id];
    if (!ranked_by(system, id).valid()) {
      const auto definition = body_over(predicate.name, predicate.parameters);
      if (!definition) return predicate.name;
      solution.definitions[id] = *definition;
    }
    const auto state = predicate.state();
    for (auto& [location, functions] : solution.rankings[id]) {
      while (const auto function = body_over(names.rank(predicate, location, functions.size()), state)) {
        functions.push_back(*function);
      }
      if (functions.empty()) return names.rank(predicate, location, 0);
    }
  }
  for (const ClauseId id : system.clauses.ids()) {
    for (std::size_t i = 0; i < system.clauses[id].existentials.size(); ++i) {
      const auto witness = body_over(names.witness(id, i), system.clauses[id].universals);
      if (!witness) return names.witness(id, i);
      solution.witnesses[id].push_back(*witness);
    }
  }
  return solution;
}

}  // namespace ctlfo::core::horn
