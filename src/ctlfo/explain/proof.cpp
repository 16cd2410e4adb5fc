#include "ctlfo/explain/explain.hpp"
#include "ctlfo/explain/notation.hpp"
#include "lia/region/regions.hpp"

#include <set>

namespace ctlfo::core::ctl {
namespace {

// Over the program's variables, in place of the rank's numbered ones.
Terms rank_at(Store& store, const Evidence& evidence, PredicateId predicate) {
  const auto [subformula, location, place] = evidence.constraints.origins[predicate];
  const PredicateId* rank = evidence.constraints.ranks.find(subformula);
  if (rank == nullptr) return {};
  const auto found = evidence.solution.rankings[*rank].find(Integer(static_cast<int>(place)));
  if (found == evidence.solution.rankings[*rank].end()) return {};
  const horn::Predicate& order = evidence.constraints.system.predicates[*rank];
  Substitution variables(store);
  for (const auto& [position, variable] : order.places.at(found->first.value()).variables) {
    variables.bind(order.parameters[position], variable);
  }
  return variables(found->second);
}

using Witnesses = IndexVector<PredicateId, std::vector<Binding>>;

Witnesses witnesses_of(const Store& store, const Evidence& evidence, const Notation& notation) {
  const horn::System& system = evidence.constraints.system;
  Witnesses witnesses(system.predicates.size());
  for (const horn::ClauseId id : system.clauses.ids()) {
    const horn::Clause& clause = system.clauses[id];
    for (std::size_t i = 0; i < clause.existentials.size() && !clause.premises.empty(); ++i) {
      witnesses[store.predicate(clause.premises[0])].push_back(
          {store.name(clause.existentials[i]), notation.term(evidence.solution.witnesses[id][i])});
    }
  }
  return witnesses;
}

// The predicates of locations that the proof reaches.
std::vector<PredicateId> used_predicates(const Evidence& evidence) {
  std::vector<PredicateId> used;
  for (const PredicateId id : evidence.constraints.origins.ids()) {
    if (evidence.constraints.origins[id].location.valid() && !evidence.solution.definitions[id].is_false()) {
      used.push_back(id);
    }
  }
  return used;
}

}  // namespace

std::vector<std::string> summary_of(const Question& question, const Evidence& evidence) {
  constexpr std::size_t most_lines = 7;
  constexpr std::size_t short_enough = 70;
  Store& store = evidence.context->store;
  const Notation notation(store, question.program, short_enough);
  const Witnesses witnesses = witnesses_of(store, evidence, notation);
  const std::vector<PredicateId> used = used_predicates(evidence);
  const std::size_t ranks = evidence.constraints.ranks.size();
  std::vector<std::string> lines{"Proved with " + counted(used.size(), "invariant") +
                                 (ranks == 0 ? "" : " and " + counted(ranks, "ranking argument")) + "."};
  std::set<std::pair<SubformulaId, std::string>> said;
  for (auto id = used.begin(); id != used.end() && lines.size() < most_lines; ++id) {
    const Constraints::Origin origin = evidence.constraints.origins[*id];
    const auto say = [&](const std::string& key, const std::string& what) {
      if (what.ends_with("...") || !said.emplace(origin.subformula, key).second) return;
      lines.push_back("At " + display_name(question.program, origin.location) + ", for " +
                      notation.subformula(question.graph, origin.subformula) + ": " + what);
    };
    if (question.graph[origin.subformula].op == Operator::exists) {
      for (const Binding& witness : witnesses[*id]) say(witness.name, "choose " + witness.name + " = " + witness.value);
    }
    for (const Term function : rank_at(store, evidence, *id)) {
      const Linear& measure = store.linear(function);
      if (!measure.is_constant() && !store.has(function, Feature::choice)) {
        say(notation.term(store.sum(measure - measure.constant())), "the rank " + notation.term(function) + " falls");
      }
    }
  }
  return lines;
}

std::vector<Subproof> subproofs_of(const Question& question, const Evidence& evidence) {
  constexpr std::size_t longest = 4000;
  Store& store = evidence.context->store;
  lia::Regions regions(*evidence.context);
  const Notation notation(store, question.program, longest);
  const Witnesses witnesses = witnesses_of(store, evidence, notation);
  std::map<SubformulaId, std::vector<ProofFact>> facts;
  for (const PredicateId id : used_predicates(evidence)) {
    Formula invariant = evidence.solution.definitions[id];
    if (!store.has(invariant, Feature::operation)) {
      store.budget().within(store.budget().option(Option::explain_simplify_quota),
                            [&] { invariant = regions.simplify(invariant, {}); });
    }
    if (invariant.is_false()) continue;
    const auto rank = mapped(rank_at(store, evidence, id), [&](Term function) { return notation.term(function); });
    const Constraints::Origin origin = evidence.constraints.origins[id];
    facts[origin.subformula].push_back({origin.location.raw(), notation.term(invariant), rank, witnesses[id]});
  }
  std::vector<Subproof> subproofs;
  IndexSet<SubformulaId> seen;
  for (std::vector<std::pair<SubformulaId, std::size_t>> stack{{evidence.root, 0}}; !stack.empty();) {
    const auto [id, depth] = stack.back();
    stack.pop_back();
    const Subformula& node = question.graph[id];
    if (!seen.insert(id) ||
        (node.op == Operator::assertion && store.kind(node.assertion) == Kind::truth && depth > 0)) {
      continue;
    }
    subproofs.push_back({notation.subformula(question.graph, id), depth, std::move(facts[id])});
    for (auto operand = node.operands.rbegin(); operand != node.operands.rend(); ++operand) {
      stack.emplace_back(*operand, depth + 1);
    }
  }
  return subproofs;
}

}  // namespace ctlfo::core::ctl
