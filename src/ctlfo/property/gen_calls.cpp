// The rules for the step that passes over a call.
//
// What must hold of every run uses the procedure's *summary*, a relation of inputs and outputs that includes all its
// runs. A run that is claimed to exist needs the converse: that from the procedure's entry some run *returns* with the
// chosen outputs. That is an eventuality like `EF`, with a rank of its own.
#include "ctlfo/property/generator.hpp"

namespace ctlfo::core::ctl {
namespace {

Vars named_copies(Store& store, const Vars& variables, const std::string& suffix) {
  return mapped(variables,
                [&](Var variable) { return store.fresh(store.sort(variable), store.name(variable) + suffix); });
}

}  // namespace

Formula Generator::add_call_predicate(std::string name, const Vars& parameters) {
  result_.origins.add({});
  return store_.apply(result_.system.predicates.add({std::move(name), parameters}), as_terms(parameters));
}

// Over the inputs at the entry, and the outputs at the exit.
Formula Generator::summary_of(ProcedureId id) {
  if (!summaries_.contains(id)) {
    const Procedure& procedure = program_.procedures[id];
    const Vars parameters = joined(named_copies(store_, procedure.inputs, ".before"), procedure.outputs);
    summaries_.insert(id, add_call_predicate("summary@" + procedure.name, parameters));
    unsummarised_.push_back(id);
  }
  return summaries_.at(id);
}

Terms Generator::premises_of_call(const Step& step) {
  if (!step.call || !step.call->passes_over) return {};
  return {store_.apply(store_.predicate(summary_of(step.call->procedure)),
                       joined(step.call->arguments, step.call->results))};
}

// Each location has a predicate that relates the inputs at the entry to the state here.
void Generator::add_summary_clauses(ProcedureId id) {
  const Procedure& procedure = program_.procedures[id];
  const Formula summary = summary_of(id);
  const Vars& parameters = result_.system.predicates[store_.predicate(summary)].parameters;
  const Vars before(parameters.begin(), parameters.begin() + std::ssize(procedure.inputs));
  IndexMap<LocationId, Formula> since_entry;
  std::vector<LocationId> pending;
  const auto at = [&](LocationId location) {
    if (!since_entry.contains(location)) {
      since_entry.insert(location,
                         add_call_predicate("since@" + symbolic_name(location), joined(before, live_[location])));
      pending.push_back(location);
    }
    return since_entry.at(location);
  };
  add_clause({}, always, {}, Substitution(store_, before, as_terms(procedure.inputs))(at(procedure.entry)),
             procedure.name + " starts");
  while (!pending.empty()) {
    const LocationId location = pending.back();
    pending.pop_back();
    const std::string subject = procedure.name + " at " + name(location);
    if (contains(procedure.exits, location)) add_clause({at(location)}, always, {}, summary, subject + " returns");
    for (const Step& step : program_.locations[location].steps) {
      if (step.call && !step.call->passes_over) continue;
      const Formula head = after(step, at(step.target));
      const Terms call = premises_of_call(step);
      add_clause(joined(Terms{at(location)}, call), may_be_taken(step, store_.both(head, store_.all(call))), {}, head,
                 subject + " goes on to " + name(step.target));
    }
  }
}

Formula Generator::returns_from(ProcedureId id, LocationId location) {
  if (!promised_outputs_.contains(id)) {
    promised_outputs_.insert(id, named_copies(store_, program_.procedures[id].outputs, ".final"));
  }
  if (!result_.returns.contains(location)) {
    result_.returns[location] =
        add_call_predicate("returns@" + symbolic_name(location), joined(live_[location], promised_outputs_.at(id)));
    result_.system.predicates[store_.predicate(result_.returns.at(location))].results = promised_outputs_.at(id).size();
    unexplained_returns_.emplace_back(id, location);
  }
  return result_.returns.at(location);
}

// That the call, if the step passes over one, can return with the step's results.
Formula Generator::call_returns(const Step& step) {
  if (!step.call || !step.call->passes_over) return always;
  const auto& [id, passes_over, arguments, results] = *step.call;
  const Formula from_entry = returns_from(id, program_.procedures[id].entry);
  return Substitution(store_, joined(program_.procedures[id].inputs, promised_outputs_.at(id)),
                      joined(arguments, results))(from_entry);
}

// The rank falls on each step, and from a call to the entry of the procedure that it calls.
void Generator::require_return(ProcedureId id, LocationId location) {
  const Procedure& procedure = program_.procedures[id];
  const Formula here = returns_from(id, location);
  const std::string meaning = procedure.name + " at " + name(location) + " returns as promised";
  if (contains(procedure.exits, location)) {
    return add_clause({here}, always, {}, store_.pairwise_same(procedure.outputs, as_terms(promised_outputs_.at(id))),
                      meaning);
  }
  const auto falls_to = [&](LocationId target, Formula there) {
    const auto state_at = [&](LocationId place, Formula application) {
      const Vars parameters = result_.system.predicates[store_.predicate(application)].parameters;
      const Terms state = state_in_rank(return_rank_, {place.raw(), symbolic_name(place), parameters});
      return Substitution(store_, parameters, store_.children(application))(state);
    };
    return store_.both(there, store_.apply(return_rank_, joined(state_at(location, here), state_at(target, there))));
  };
  Vars choices;
  Terms options;
  Terms facts;
  for (const Step& step : program_.locations[location].steps) {
    if (step.call && !step.call->passes_over) continue;
    Formula outcome = falls_to(step.target, after(step, returns_from(id, step.target)));
    if (step.call) {
      outcome = store_.both(outcome, falls_to(program_.procedures[step.call->procedure].entry, call_returns(step)));
    }
    options.push_back(can_be_taken(step, outcome, choices));
    facts.push_back(step.facts);
  }
  add_clause({here}, store_.all(facts), choices, store_.any(options), meaning);
}

void Generator::finish_calls() {
  for (; !unsummarised_.empty(); unsummarised_.pop_front()) add_summary_clauses(unsummarised_.front());
  if (unexplained_returns_.empty()) return;
  std::size_t numbers = 0;
  std::size_t arrays = 0;
  for (const Procedure& procedure : program_.procedures) {
    const std::size_t own_arrays =
        filtered(procedure.outputs, [&](Var output) { return store_.is_array(output); }).size();
    numbers = std::max(numbers, procedure.outputs.size() - own_arrays);
    arrays = std::max(arrays, own_arrays);
  }
  return_rank_ = add_rank("returns.rank", {}, 1 + widest_ + numbers, most_arrays_ + arrays, {});
  for (; !unexplained_returns_.empty(); unexplained_returns_.pop_front()) {
    require_return(unexplained_returns_.front().first, unexplained_returns_.front().second);
  }
}

}  // namespace ctlfo::core::ctl
