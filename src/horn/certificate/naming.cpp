#include "horn/certificate/naming.hpp"

#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {
namespace {

// The shortest of "!", "!%", "!%%", ... that no name contains.
std::string separator_for(const System& system) {
  std::string separator = "!";
  for (const Predicate& predicate : system.predicates) {
    const std::string& name = predicate.name;
    for (std::size_t at = name.find('!'); at != std::string::npos; at = name.find('!', at + 1)) {
      const std::size_t length = std::min(name.find_first_not_of('%', at + 1), name.size()) - at;
      if (length >= separator.size()) separator.resize(length + 1, '%');
    }
  }
  return separator;
}

}  // namespace

Naming::Naming(const Store& store, const System& system)
    : store_(store), system_(system), separator_(separator_for(system)) {
  for (const Predicate& predicate : system.predicates) predicate_names_.insert(predicate.name);
  // Clauses with and without witnesses are counted apart, so that the simplifier cannot renumber the former by
  // dropping one of the latter.
  std::map<std::string, std::size_t> uses;
  for (const Clause& clause : system.clauses) {
    std::string label = clause.label;
    if (label.empty() && clause.premises.empty()) label = "start";
    if (label.empty()) label = system.predicates[store.predicate(clause.premises[0])].name;
    if (clause.existentials.empty() && clause.label.empty()) label += separator_ + "all";
    const std::size_t ordinal = ++uses[label];
    labels_.add(ordinal == 1 ? label : label + separator_ + std::to_string(ordinal));
  }
}

// A name that is taken, or that several variables have, gets the variable's ordinal among those of that name.
std::vector<std::string> Naming::names_of(std::span<const Var> variables) const {
  std::map<std::string, std::size_t> uses;
  return mapped(variables, [&](Var variable) {
    std::string name = smtlib::printable_name(store_.name(variable));
    std::ranges::replace(name, '!', '_');
    const std::size_t ordinal = ++uses[name];
    const bool is_free = ordinal == 1 && !smtlib::is_reserved(name) && !predicate_names_.contains(name);
    return is_free ? name : name + separator_ + std::to_string(ordinal);
  });
}

Entry Naming::predicate(PredicateId id) const {
  const Predicate& predicate = system_.predicates[id];
  return {predicate.name, predicate.parameters, names_of(predicate.parameters)};
}

Entry Naming::rank(PredicateId id, const Location& location, std::size_t component) const {
  const Predicate& predicate = system_.predicates[id];
  const std::string function = "f" + std::to_string(component + 1);
  const auto place = location ? predicate.places.find(*location) : predicate.places.end();
  if (place == predicate.places.end()) {
    const std::string at = location ? "at" + location->to_string() + "." : "";
    const Vars state(predicate.state().begin(), predicate.state().end());
    return {predicate.name + separator_ + at + function, state, names_of(state)};
  }
  Entry entry{predicate.name + separator_ + place->second.name + separator_ + function, {}, {}};
  Vars variables;
  for (const auto& [position, variable] : place->second.variables) {
    entry.parameters.push_back(predicate.parameters[position]);
    variables.push_back(variable);
  }
  entry.parameter_names = names_of(variables);
  return entry;
}

Entry Naming::witness(ClauseId id, std::size_t existential) const {
  const Clause& clause = system_.clauses[id];
  const std::string variable = names_of(clause.existentials)[existential];
  return {"witness" + separator_ + labels_[id] + separator_ + variable, clause.universals, names_of(clause.universals)};
}

std::vector<std::string> Naming::values(std::size_t step, ClauseId id) const {
  const std::string prefix = "step" + std::to_string(step + 1) + separator_ + "value" + separator_;
  const auto qualified = [&](const std::string& name) { return prefix + name; };
  return mapped(names_of(system_.clauses[id].universals), qualified);
}

std::string Naming::order(PredicateId id) const { return system_.predicates[id].name + separator_ + "order"; }
std::string Naming::shared_term(std::size_t number) const {
  return "shared" + separator_ + "no." + std::to_string(number + 1);
}

std::string Naming::holder(const Holding& holding) const {
  const bool is_predicate = holding.node.raw() < system_.predicates.size();
  const std::string node =
      is_predicate ? system_.predicates[holding.node].name : "node" + separator_ + std::to_string(holding.node.raw());
  return (holding.is_anchor ? "anchor" : "memory") + separator_ + node + separator_ +
         system_.predicates[holding.rank].name + separator_;
}

Entry Naming::held(const Holding& holding, std::size_t component) const {
  return {holder(holding) + std::to_string(component + 1), holding.parameters, names_of(holding.parameters)};
}

Entry Naming::held_flag(const Holding& holding) const {
  return {holder(holding) + "while", holding.parameters, names_of(holding.parameters)};
}

}  // namespace ctlfo::core::horn
