#include "ctlfo/c/lowering/steps.hpp"

#include "ctlfo/c/lowering/flow_builder.hpp"

namespace ctlfo::core::ctl::c {
namespace {

bool is_reserved(const std::string& label) { return label.starts_with('('); }

// Without its indentation and its comment. Of a very long line, the part around the place.
std::string line_text(const Place& place) {
  constexpr std::size_t reach = 60;
  const std::string_view all = place.file->source->text();
  const std::size_t start = place.offset - std::min<std::size_t>(place.offset, reach);
  std::string_view text = all.substr(start, place.offset - start + reach);
  if (const std::size_t end = text.find('\n', place.offset - start); end != std::string_view::npos) {
    text = text.substr(0, end);
  }
  text.remove_prefix(text.rfind('\n') + 1);
  std::string shown(text.substr(0, text.find(" //")));
  std::ranges::replace_if(
      shown, [](char c) { return c < ' ' || c > '~'; }, ' ');
  shown.erase(shown.find_last_not_of(' ') + 1);
  return shown.erase(0, shown.find_first_not_of(' '));
}

class StepMaker {
 public:
  StepMaker(Store& store, Arithmetic& arithmetic, FlowGraph& graph, std::span<const std::string_view> failures,
            Program& program)
      : store_(store), arithmetic_(arithmetic), graph_(graph), failures_(failures), program_(program) {}

  void run(const std::vector<Update>& initial) {
    prepare_silent_edges();
    // A property may name a label that nothing reaches.
    for (const auto& [location, names] : graph_.labels) {
      for (const std::string& name : names) {
        if (!is_reserved(name)) program_.labels[name];
      }
    }
    program_.initial.push_back(step_of({always, initial, graph_.start, 0}, {}));
    for (std::size_t next = 0; next < originals_.size(); ++next) {
      const FlowNode& node = graph_.nodes[originals_[next]];
      for (const FlowEdge& edge : node.edges) {
        if (edge.guard.is_false()) continue;
        Step step = step_of(edge, node.inputs);
        program_.locations[LocationId(next)].steps.push_back(std::move(step));
      }
    }
    for (const auto& [original, id] : procedures_) {
      describe_procedure(graph_.procedures[original], program_.procedures[id]);
    }
    for (Location& location : program_.locations) {
      for (Step& step : location.steps) {
        if (step.call && step.call->passes_over) pass_over(step);
      }
    }
  }

 private:
  // A location where steps start, and the labels that were passed on the way to it.
  using Destination = std::pair<LocationId, std::vector<std::string>>;

  void prepare_silent_edges() {
    const IndexVector<LocationId, bool> is_on_cycle = nodes_on_cycles(graph_);
    const auto is_indirect = [&](const Update& update) { return arithmetic_.factory().is_indirect(update.value); };
    for (const LocationId id : graph_.nodes.ids()) {
      FlowNode& node = graph_.nodes[id];
      if (node.only_if_repeated && !is_on_cycle[id]) node.forgotten.reset();
      if (node.is_silent && any_of(node.edges[0].updates, is_indirect)) node.is_silent = false;
    }
  }

  // A location is copied for each set of labels that leads to it, so that `at` is true only where control has passed
  // the label.
  LocationId location_for(const Destination& destination) {
    const auto [known, is_new] = numbers_.try_emplace(destination, LocationId(program_.locations.size()));
    if (!is_new) return known->second;
    const Place& place = graph_.nodes[destination.first].place;
    const int earlier = locations_on_line_[place.line]++;
    const std::string name =
        "line" + std::to_string(place.line) + (earlier == 0 ? "" : "." + std::to_string(earlier + 1));
    program_.locations.add(
        {.name = name, .line = own_line(place), .shown_as = place.brief(), .source = line_text(place)});
    originals_.push_back(destination.first);
    for (const std::string& label : destination.second) {
      if (is_reserved(label)) program_.locations[known->second].violation = label.substr(1, label.size() - 2);
      if (contains(failures_, label)) program_.failed.push_back(known->second);
      if (label == blocked_label) program_.blocked.push_back(known->second);
      if (label == doubtful_label) program_.doubtful.push_back(known->second);
      if (!is_reserved(label)) program_.labels[label].push_back(known->second);
    }
    return known->second;
  }

  // Adds what a silent node does to what the step has done so far.
  void continue_through(const FlowNode& node, std::vector<Update>& updates, std::vector<Input>& inputs) {
    std::vector<Update> later = node.edges[0].updates;
    if (node.forgotten) later.push_back({node.forgotten->term.var(), arithmetic_.any_value(node.forgotten->type).term});
    if (later.empty() && node.inputs.empty()) return;
    store_.budget().charge(2 * updates.size());
    Substitution so_far(store_);
    for (const auto& [variable, value] : updates) so_far.bind(variable, value);
    for (const Input& input : node.inputs) inputs.push_back({input.function, input.value, so_far(input.is_called)});
    IndexSet<Var> replaced;
    for (auto& [variable, value] : later) {
      value = so_far(value);
      replaced.insert(variable);
    }
    std::erase_if(updates, [&](const Update& update) { return replaced.contains(update.variable); });
    append(updates, later);
  }

  // Follows the silent edges after a step. Every loop has a step, so they form no cycle.
  Step step_of(const FlowEdge& edge, std::vector<Input> inputs) {
    std::vector<Update> updates = edge.updates;
    std::vector<std::string> enters;
    Destination destination{edge.target, {}};
    for (;; destination.first = graph_.nodes[destination.first].edges[0].target) {
      store_.budget().charge(2);
      if (const auto* refusal = graph_.refusals.find(destination.first)) refusal->first.fail(refusal->second);
      if (const auto* names = graph_.labels.find(destination.first)) append(destination.second, *names);
      if (!graph_.nodes[destination.first].is_silent) break;
      if (const std::string_view name = graph_.nodes[destination.first].enters; !name.empty()) {
        enters.emplace_back(name);
      }
      continue_through(graph_.nodes[destination.first], updates, inputs);
    }
    Step step = arithmetic_.factory().step(edge.guard, std::move(updates), location_for(destination), edge.line);
    step.inputs = std::move(inputs);
    step.enters = std::move(enters);
    if (!edge.procedure.valid()) return step;
    if (procedures_.insert(edge.procedure, ProcedureId(program_.procedures.size()))) program_.procedures.add();
    step.call = {procedures_.at(edge.procedure), edge.passes_over, {}, {}};
    if (!edge.passes_over) program_.procedures[step.call->procedure].entry = step.target;
    return step;
  }

  void note_shared_variables(const Step& step, std::set<Var>& used, std::set<Var>& changed) const {
    Terms terms{step.guard};
    for (const auto& [variable, value] : step.updates) {
      terms.push_back(value);
      if (graph_.shared.contains(variable)) changed.insert(variable);
    }
    for (const GuardedValue& each : step.guarded) append(terms, std::array{each.value, each.known, each.is_defined});
    for (const Unknown& each : step.unknowns) append(terms, std::array{each.left, each.right});
    for (const Var variable : variables_of(store_, terms)) {
      if (graph_.shared.contains(variable)) used.insert(variable);
    }
  }

  // The results of the procedures that it calls are of no concern outside it.
  void describe_procedure(const FlowProcedure& original, Procedure& procedure) {
    procedure.name = original.name;
    std::set<Var> used;
    std::set<Var> changed;
    IndexSet<LocationId> seen;
    for (std::vector<LocationId> pending{procedure.entry}; !pending.empty();) {
      const LocationId location = pending.back();
      pending.pop_back();
      if (!seen.insert(location)) continue;
      if (originals_[location.raw()] == original.exit) procedure.exits.push_back(location);
      for (const Step& step : program_.locations[location].steps) {
        note_shared_variables(step, used, changed);
        pending.push_back(step.target);
      }
    }
    used.insert(changed.begin(), changed.end());
    for (const FlowProcedure& other : graph_.procedures) {
      used.erase(other.result);
      changed.erase(other.result);
    }
    procedure.inputs = joined(original.parameters, used);
    procedure.outputs = joined(original.result.valid() ? Vars{original.result} : Vars(), changed);
  }

  // The updates of the parameters become the arguments, and the outputs get values that the step chooses.
  void pass_over(Step& step) {
    Call& call = step.call.value();
    const Procedure& procedure = program_.procedures[call.procedure];
    call.arguments = effect_of(store_, step)(as_terms(procedure.inputs));
    step.updates.clear();
    for (const Var output : procedure.outputs) {
      call.results.push_back(store_.fresh(store_.sort(output), store_.name(output) + ".after"));
      step.updates.push_back({output, call.results.back()});
    }
    append(step.choices, call.results);
  }

  Store& store_;
  Arithmetic& arithmetic_;
  FlowGraph& graph_;
  std::span<const std::string_view> failures_;
  Program& program_;
  std::map<Destination, LocationId> numbers_;
  std::vector<LocationId> originals_;
  std::map<std::size_t, int> locations_on_line_;
  IndexMap<ProcedureId, ProcedureId> procedures_;  // the program's for each of the graph's that can be called
};

}  // namespace

void add_steps(Store& store, Arithmetic& arithmetic, FlowGraph& graph, const std::vector<Update>& initial,
               std::span<const std::string_view> failures, Program& program) {
  StepMaker(store, arithmetic, graph, failures, program).run(initial);
}

}  // namespace ctlfo::core::ctl::c
