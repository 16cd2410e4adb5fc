#include "horn/certificate/reader.hpp"

#include <sstream>

#include "horn/certificate/format_1.hpp"
#include "horn/system/clause_script.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::horn {
namespace {

Term default_value(Store& store, Var variable) { return constant_of(store, store.sort(variable), 0); }

// Without the quotes of a string literal.
std::string content_of(smtlib::Sexpr value) {
  const std::string_view text = value.text();
  if (!text.starts_with('"')) return std::string(text);
  std::string content;
  for (std::size_t i = 1; i + 1 < text.size(); i += text[i] == '"' ? 2 : 1) content.push_back(text[i]);
  return content;
}

}  // namespace

CertificateReader::CertificateReader(Context& context, const Source& source)
    : store_(context.store), terms_(context.store) {
  terms_.allows_arrays = true;
  allow_products(store_, terms_);
  smtlib::SexprReader reader(source, context.budget);
  int open_groups = 0;
  while (const auto next = reader.next()) {
    const smtlib::Sexpr command = *next;
    if (command[0].is("push")) ++open_groups;
    if (command[0].is("pop")) --open_groups;
    const bool defines = command[0].is("define-fun") || command[0].is("define-const");
    if (defines && open_groups == 0) terms_.define_fun(command);
    if (command[0].is("set-info") && command.size() == 3) read_info(command[1], command[2]);
  }
}

void CertificateReader::read_info(smtlib::Sexpr keyword, smtlib::Sexpr value) {
  if (keyword.text() == ":ctlfo-certificate") {
    if (value.text() != "1" && value.text() != "2") value.fail("this ctlfo reads certificates of formats 1 and 2 only");
    format_ = value.text() == "1" ? 1 : 2;
  } else if (keyword.text() == ":ctlfo-answer") {
    heading_.claim = value.text();
  } else if (keyword.text() == ":ctlfo-step") {
    step_labels_.push_back(content_of(value));
  } else if (keyword.text() == ":ctlfo-locations") {
    std::vector<std::string>& names = heading_.location_variables.emplace();
    std::istringstream words(content_of(value));
    for (std::string word; words >> word;) names.push_back(word);
  }
}

std::unique_ptr<Naming> CertificateReader::naming_for(const System& system) const {
  if (format_ == 1) return std::make_unique<Format1Naming>(store_, system);
  return std::make_unique<Naming>(store_, system);
}

// Arguments are matched by name. Where some name is unknown but the sorts agree in order, they are matched by position.
// Otherwise one that the constraints do not have is of no concern to them, and may have any value.
std::optional<Term> CertificateReader::body_of(const Entry& entry) const {
  const smtlib::Definition* definition = terms_.find(entry.name);
  if (definition == nullptr) return std::nullopt;
  std::map<std::string_view, Var> by_name;
  for (std::size_t i = 0; i < entry.parameter_names.size(); ++i) {
    by_name[entry.parameter_names[i]] = entry.parameters[i];
  }
  const auto same_sort = [&](Var a, Var b) { return store_.sort(a) == store_.sort(b); };
  const auto is_known = [&](Var formal) {
    const auto actual = by_name.find(store_.name(formal));
    return actual != by_name.end() && same_sort(formal, actual->second);
  };
  const Vars& formals = definition->parameters;
  const bool fits_by_position = std::ranges::equal(formals, entry.parameters, same_sort);
  if (fits_by_position && !all_of(formals, is_known)) {
    return Substitution(store_, formals, as_terms(entry.parameters))(definition->body);
  }
  if (format_ == 1 && !fits_by_position) return std::nullopt;
  const auto actual = [&](Var formal) {
    return is_known(formal) ? Term(by_name.at(store_.name(formal))) : default_value(store_, formal);
  };
  return Substitution(store_, formals, mapped(formals, actual))(definition->body);
}

// Invalid where a step names no clause.
std::vector<ClauseId> CertificateReader::clauses_of_steps(const System& system) const {
  if (format_ == 1) {
    const Format1Naming names(store_, system);
    std::vector<ClauseId> clauses;
    while (const auto number = body_of({names.clause_number(clauses.size()), {}, {}})) {
      const Rational clause = store_.is_number(*number) ? store_.linear(*number).constant() : 0;
      const bool exists = clause.is_integer() && clause >= 1 && clause <= static_cast<int>(system.clauses.size());
      clauses.push_back(exists ? ClauseId(static_cast<std::size_t>(clause.numerator().small()) - 1) : ClauseId());
    }
    return clauses;
  }
  const Naming names(store_, system);
  std::map<std::string, ClauseId> by_label;
  for (const ClauseId id : system.clauses.ids()) by_label[names.label(id)] = id;
  return mapped(step_labels_, [&](const std::string& label) { return by_label[label]; });
}

Derivation CertificateReader::derivation_for(const System& system) const {
  const std::unique_ptr<Naming> names = naming_for(system);
  Derivation derivation;
  for (const ClauseId id : clauses_of_steps(system)) {
    Derivation::Step step{id, {}};
    if (id.valid()) {
      for (const std::string& name : names->values(derivation.steps.size(), id)) {
        const Var variable = system.clauses[id].universals[step.values.size()];
        step.values.push_back(body_of({name, {}, {}}).value_or(default_value(store_, variable)));
      }
    }
    derivation.steps.push_back(std::move(step));
  }
  return derivation;
}

// `holding` says which one to read. Nothing unless the certificate defines all of it, with the sorts of `state`.
std::optional<Holding> CertificateReader::read_holding(const Naming& names, std::span<const Var> state,
                                                       Holding holding) const {
  const std::optional<Term> flag = body_of(names.held_flag(holding));
  if (!flag || !store_.is_boolean(*flag)) return std::nullopt;
  holding.flag = *flag;
  for (std::size_t i = 0; i < state.size(); ++i) {
    const std::optional<Term> component = body_of(names.held(holding, i));
    if (!component || !store_.sort(*component).fits(store_.sort(state[i]))) return std::nullopt;
    holding.state.push_back(*component);
  }
  return holding;
}

Holdings CertificateReader::holdings_for(const System& system, Game& game) const {
  if (format_ == 1) return proposed_holdings(store_, system, game);
  const Naming names(store_, system);
  Holdings holdings;
  for (const PredicateId rank : system.predicates.ids()) {
    if (!system.predicates[rank].well_founded) continue;
    for (const NodeId node : game.nodes.ids()) {
      for (const bool is_anchor : {true, false}) {
        const Holding wanted{node, game.nodes[node].parameters, rank, is_anchor, {}, always};
        if (auto holding = read_holding(names, system.predicates[rank].state(), wanted)) holdings.push_back(*holding);
      }
    }
  }
  return holdings;
}

CertificateReader::Candidate CertificateReader::solution_for(const System& system) const {
  const std::unique_ptr<Naming> names = naming_for(system);
  Candidate candidate{Solution(system), std::nullopt};
  const auto body_or = [&](const Entry& entry, Term fallback) {
    const std::optional<Term> body = body_of(entry);
    if (!body && !candidate.missing) candidate.missing = entry.name;
    return body.value_or(fallback);
  };
  Solution& solution = candidate.solution;
  solution.rankings = empty_rankings(store_, system);
  for (const PredicateId id : system.predicates.ids()) {
    if (!ranked_by(system, id).valid()) solution.definitions[id] = body_or(names->predicate(id), never);
    for (auto& [location, functions] : solution.rankings[id]) {
      functions.push_back(body_or(names->rank(id, location, 0), store_.sum(0)));
      while (const auto function = body_of(names->rank(id, location, functions.size()))) functions.push_back(*function);
    }
    pad(store_, solution.rankings[id]);
  }
  for (const ClauseId id : system.clauses.ids()) {
    const Vars& existentials = system.clauses[id].existentials;
    for (std::size_t i = 0; i < existentials.size(); ++i) {
      solution.witnesses[id].push_back(body_or(names->witness(id, i), default_value(store_, existentials[i])));
    }
  }
  return candidate;
}

}  // namespace ctlfo::core::horn
