#include "horn/system/clause_script.hpp"

#include "horn/system/clausify.hpp"
#include "horn/system/steady.hpp"
#include "logic/smtlib/operators.hpp"

namespace ctlfo::core::horn {

using smtlib::Sexpr;

// Predicates share their parameters by position, so that passing a state along unchanged renames nothing.
Var ClauseScript::parameter(std::size_t position, Sort sort) {
  Var& variable = parameters_[{position, sort}];
  if (!variable.valid()) variable = store_.fresh(sort, "x" + std::to_string(position));
  return variable;
}

void allow_products(Store& store, smtlib::TermReader& terms) {
  terms.on_nonlinear = [&store](std::string_view name, std::span<const Term> operands) {
    return name == "*" ? std::optional(smtlib::apply_nonlinear_operator(store, name, operands)) : std::nullopt;
  };
}

void ClauseScript::declare_predicate(Sexpr command, const std::vector<Sort>& sorts, std::optional<Sexpr> result) {
  if (result && state_.terms.read_sort(*result) != Sort::boolean) {
    result->fail("uninterpreted functions and constants are not supported: only predicates can be declared");
  }
  Predicate predicate{std::string(command[1].symbol("the name of a predicate")), {}, command[0].is("declare-wfp")};
  const auto middle = sorts.begin() + static_cast<std::ptrdiff_t>(sorts.size() / 2);
  if (predicate.well_founded && !std::equal(sorts.begin(), middle, middle, sorts.end())) {
    command[2].fail("a well-founded predicate relates two states: both halves of its sorts must be the same");
  }
  if (predicate.well_founded && any_of(sorts, [](Sort sort) { return !sort.is_built_in(); })) {
    command[2].fail("a well-founded predicate over arrays is not supported");
  }
  for (const Sort sort : sorts) predicate.parameters.push_back(parameter(predicate.parameters.size(), sort));
  const bool replaces_another = state_.terms.find(predicate.name) != nullptr;
  const Formula application = store_.apply(PredicateId(system_.predicates.size()), as_terms(predicate.parameters));
  state_.terms.define(command[1], {predicate.parameters, application, Sort::boolean});
  // After `reset-assertions` a name may be declared anew, and a certificate needs all names to differ.
  for (std::size_t i = 0; replaces_another && i < system_.predicates.size(); ++i) {
    std::string& name = system_.predicates[PredicateId(i)].name;
    if (name == predicate.name) name += "!replaced" + std::to_string(i);
  }
  system_.predicates.add(std::move(predicate));
}

void ClauseScript::declare(Sexpr command) {
  if (command[0].is("declare-sort")) command[0].fail("an uninterpreted sort is not supported with Horn clauses");
  if (command[0].is("declare-var")) {
    state_.terms.declare(command[1], state_.terms.read_sort(command[2]));
  } else if (command[0].is("declare-const")) {
    declare_predicate(command, {}, command[2]);
  } else {
    const auto sorts =
        mapped(command[2].list("a list of sorts").elements(), [&](Sexpr sort) { return state_.terms.read_sort(sort); });
    declare_predicate(command, sorts, command[0].is("declare-rel") ? std::nullopt : std::optional(command[3]));
  }
}

// In an `assert`, a negated predicate in the body is a disjunct of the head. In a `rule` or a `query` it is Datalog's
// negation, "not derivable", which is no Horn constraint.
void ClauseScript::refuse_negation(Formula body, Sexpr place) const {
  const auto has_predicate = [&](Formula part) { return store_.has(part, Feature::application); };
  const auto is_monotone = [&](Formula part) {
    const Kind kind = store_.kind(part);
    if (kind == Kind::application) return !part.negated();
    if (kind == Kind::choice) return store_.is_boolean(part) && !has_predicate(store_.child(part));
    return kind == Kind::conjunction || kind == Kind::exists;
  };
  if (!all_with_polarity(store_, body, has_predicate, is_monotone)) {
    place.fail("a negated predicate in the body of a 'rule' or a 'query' is not supported");
  }
}

Formula ClauseScript::read_rule(Sexpr rule) {
  return state_.terms.read_formula(rule, [&](Sexpr premise, Formula formula) { refuse_negation(formula, premise); });
}

// A query that is the name of a relation asks for any of its tuples.
Formula ClauseScript::read_query(Sexpr query) {
  const smtlib::Definition* relation = query.is_list() ? nullptr : state_.terms.find(query.text());
  const bool is_relation = relation != nullptr && relation->sort == Sort::boolean && relation->deferred.empty();
  const Formula formula = is_relation ? Substitution(store_, relation->parameters,
                                                     as_terms(copies_of(store_, relation->parameters)))(relation->body)
                                      : state_.terms.read_formula(query);
  refuse_negation(formula, query);
  return formula;
}

std::vector<Clause> ClauseScript::clauses_of(Formula formula, Sexpr command) {
  std::vector<Clause> clauses;
  try {
    clauses = clausify(state_.context, formula);
  } catch (const NotHorn& error) {
    command.fail(error.what());
  }
  ++formulas_;
  for (Clause& clause : clauses) {
    clause.label = "assertion" + std::to_string(formulas_);
    clause.meaning = "the assertion on line " + std::to_string(command.line());
    store_.budget().retain(4 * sizeof(clause) + 16 * clause.universals.size());
  }
  return clauses;
}

void ClauseScript::add(Sexpr command) {
  const Formula formula = command[0].is("rule") ? read_rule(command[1]) : state_.terms.read_formula(command[1]);
  for (Clause& clause : clauses_of(formula, command)) system_.clauses.add(std::move(clause));
}

void ClauseScript::pop() {
  if (!state_.options.is_on(":global-declarations")) system_.predicates.resize(scopes_.back().predicates);
  system_.clauses.resize(scopes_.back().clauses);
  scopes_.pop_back();
}

std::vector<Clause> ClauseScript::clauses_of_check(Sexpr command) {
  if (command[0].is("query")) return clauses_of(!read_query(command[1]), command);
  std::vector<Clause> clauses;
  for (const Sexpr assumption : smtlib::assumptions_of(command)) {
    append(clauses, clauses_of(state_.terms.read_formula(assumption), command));
  }
  return clauses;
}

bool ClauseScript::wants_evidence(Sexpr command) const {
  smtlib::ScriptOptions options = state_.options;
  for (std::size_t i = 2; command[0].is("query") && i + 1 < command.size(); ++i) {
    const bool is_flag = command[i + 1].is("true") || command[i + 1].is("false");
    if (command[i].text().starts_with(":print") && is_flag) options.set(command[i], command[i + 1]);
  }
  return options.is_on(":print-answer") || options.is_on(":print-certificate");
}

System with_clauses(const Store& store, System system, const std::vector<Clause>& clauses) {
  store.budget().charge(8 * (system.predicates.size() + system.clauses.size()));
  for (const Clause& clause : clauses) system.clauses.add(clause);
  recognise_steady_predicates(store, system);
  return system;
}

}  // namespace ctlfo::core::horn
