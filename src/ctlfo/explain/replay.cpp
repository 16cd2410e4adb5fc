#include "ctlfo/explain/replay.hpp"

#include "ctlfo/explain/machine.hpp"
#include "ctlfo/program/step_factory.hpp"
#include "horn/analysis/graph.hpp"
#include "horn/certificate/checker.hpp"

namespace ctlfo::core::ctl {
namespace {

// Whether a step with an input can follow each location.
IndexVector<LocationId, bool> locations_before_inputs(const Program& program) {
  horn::Graph<LocationId> graph;
  for (const Location& location : program.locations) {
    graph.add(mapped(location.steps, [](const Step& step) { return step.target; }));
  }
  IndexVector<LocationId, bool> result(graph.size(), false);
  for (const std::vector<LocationId>& component : horn::components_of(graph)) {
    const auto leads_to_input = [&](const Step& step) { return !step.inputs.empty() || result[step.target]; };
    const bool has_one =
        any_of(component, [&](LocationId id) { return any_of(program.locations[id].steps, leads_to_input); });
    for (const LocationId id : component) result[id] = has_one;
  }
  return result;
}

class Replay {
 public:
  Replay(const Question& question, const Evidence& evidence, SubformulaId eventuality)
      : store_(evidence.context->store),
        program_(question.program),
        constraints_(evidence.constraints),
        solution_(evidence.solution),
        eventuality_(eventuality),
        goal_(question.graph[eventuality].operands[1]),
        machine_(store_),
        is_before_input_(locations_before_inputs(program_)) {
    for (const horn::ClauseId id : constraints_.system.clauses.ids()) {
      const horn::Clause& clause = constraints_.system.clauses[id];
      std::vector<Update>& witnesses = witnesses_[clause.premises.empty() ? always : clause.premises[0]];
      for (std::size_t i = 0; i < clause.existentials.size(); ++i) {
        witnesses.push_back({clause.existentials[i], solution_.witnesses[id][i]});
      }
    }
  }

  RunInputs run() {
    machine_.assign(witnesses_[always]);
    take(program_.initial.at(0));
    for (std::uint64_t steps = store_.budget().option(Option::harness_steps); needs_more_steps() && advance();) {
      if (--steps > 0) continue;
      inputs_.is_complete = false;
      break;
    }
    return std::move(inputs_);
  }

 private:
  // A call that will return, and the caller's variables.
  struct OpenCall {
    const Step* step;
    std::vector<std::pair<Var, Rational>> saved;
    std::vector<Update> promises;  // what the caller's own promised outputs were, in variables of their own
  };

  Formula meaning(Located key) const {
    return constraints_.meanings.contains(key) ? constraints_.meanings.at(key) : never;
  }
  Formula interpreted(Formula formula) {
    if (!interpreted_.contains(formula)) {
      interpreted_.insert(formula, horn::interpret(store_, constraints_.system, solution_, formula));
    }
    return interpreted_.at(formula);
  }

  bool needs_more_steps() {
    if (!calls_.empty()) return true;
    return (is_before_input_[here_] || !awaited_.empty()) && !machine_.holds(interpreted(meaning({goal_, here_})));
  }

  // A value that a later step chooses gets its place in the order now.
  void note_inputs(const Step& step) {
    for (const Var choice : step.choices) {
      if (const auto place = awaited_.extract(choice)) {
        (*place.mapped().first)[place.mapped().second] = machine_.value(choice).numerator();
      }
    }
    for (const auto& [function, value, is_called] : step.inputs) {
      if (!machine_.holds(is_called)) continue;
      std::vector<Integer>& values = inputs_.values[function];
      const bool is_chosen_now = contains(step.choices, value);
      if (value.valid() && !is_chosen_now) awaited_[value] = {&values, values.size()};
      values.push_back(is_chosen_now ? machine_.value(value).numerator() : 0);
      store_.budget().retain(sizeof(Integer));
    }
  }

  void take(const Step& step) {
    note_inputs(step);
    machine_.assign(step.updates);
    here_ = step.target;
  }

  void enter(const Step& step) {
    const Call& call = step.call.value();
    const Procedure& procedure = program_.procedures[call.procedure];
    const Vars& parameters =
        constraints_.system.predicates[store_.predicate(constraints_.returns.at(procedure.entry))].parameters;
    const auto promised = std::span(parameters).last(call.results.size());
    OpenCall open{&step, machine_.saved(program_.variables), {}};
    std::vector<Update> passed;
    for (std::size_t i = 0; i < promised.size(); ++i) {
      const Var outer = store_.fresh_like(promised[i]);
      append(passed, std::array{Update{outer, promised[i]}, Update{promised[i], call.results[i]}});
      open.promises.push_back({promised[i], outer});
    }
    for (std::size_t i = 0; i < procedure.inputs.size(); ++i) {
      passed.push_back({procedure.inputs[i], call.arguments[i]});
    }
    note_inputs(step);
    machine_.assign(passed);
    calls_.push_back(std::move(open));
    here_ = procedure.entry;
  }

  void leave() {
    const OpenCall open = std::move(calls_.back());
    calls_.pop_back();
    const Vars& outputs = program_.procedures[open.step->call.value().procedure].outputs;
    for (const auto& [variable, value] : open.saved) {
      if (!contains(outputs, variable)) machine_.set(variable, value);
    }
    machine_.assign(open.promises);
    here_ = open.step->target;
  }

  // The guards of a C program's steps exclude each other, except that a call may be entered or passed over.
  bool is_taken(std::size_t position) {
    const Step& step = program_.locations[here_].steps[position];
    if (!machine_.holds(step.guard)) return false;
    if (!step.call) return true;
    return calls_.empty() ? machine_.holds(interpreted(constraints_.options.at({eventuality_, here_})[position]))
                          : step.call->passes_over;
  }

  // False where the run ends.
  bool advance() {
    const std::vector<Step>& steps = program_.locations[here_].steps;
    if (steps.empty() && !calls_.empty()) {
      leave();
      return true;
    }
    for (const Step& step : steps) {
      for (const auto& [variable, sign, left, right, bits] : step.unknowns) {
        machine_.set(variable, true_value(sign, machine_.value(left).numerator(), machine_.value(right).numerator()));
      }
    }
    machine_.assign(witnesses_[calls_.empty() ? meaning({eventuality_, here_}) : constraints_.returns.at(here_)]);
    for (std::size_t i = 0; i < steps.size(); ++i) {
      for (const GuardedValue& each : steps[i].guarded) machine_.set(each.variable, machine_.value(each.value));
      if (!is_taken(i)) continue;
      if (steps[i].call && steps[i].call.value().passes_over) {
        enter(steps[i]);
      } else {
        take(steps[i]);
      }
      return true;
    }
    return false;
  }

  Store& store_;
  const Program& program_;
  const Constraints& constraints_;
  const horn::Solution& solution_;
  SubformulaId eventuality_;
  SubformulaId goal_;
  Machine machine_;
  IndexVector<LocationId, bool> is_before_input_;
  std::map<Formula, std::vector<Update>> witnesses_;  // by the premise of their clauses, which is `true` at the start
  IndexMap<Formula, Formula> interpreted_;
  LocationId here_;
  std::vector<OpenCall> calls_;
  std::map<Var, std::pair<std::vector<Integer>*, std::size_t>> awaited_;
  RunInputs inputs_;
};

}  // namespace

std::optional<RunInputs> inputs_of_run(const Question& question, const Evidence& evidence) {
  for (std::vector<SubformulaId> pending{evidence.root}; !pending.empty();) {
    const SubformulaId id = pending.back();
    pending.pop_back();
    const Subformula& node = question.graph[id];
    if (node.op == Operator::conjunction) append(pending, node.operands);
    if (node.op == Operator::until && node.paths == Paths::some) return Replay(question, evidence, id).run();
  }
  return std::nullopt;
}

}  // namespace ctlfo::core::ctl
