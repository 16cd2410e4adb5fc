#include "ctlfo/explain/explain.hpp"
#include "ctlfo/explain/notation.hpp"
#include "ctlfo/explain/processes.hpp"
#include "ctlfo/explain/product_program.hpp"
#include "ctlfo/explain/property_tree.hpp"
#include "ctlfo/explain/run.hpp"
#include "horn/certificate/checker.hpp"
#include "lia/region/regions.hpp"

namespace ctlfo::core::ctl {
namespace {

using Entry = TraceEntry::Kind;

// What a run and its branches have in common.
struct RunTree {
  PropertyTree property;
  Processes processes;
  std::size_t branches_left = 0;
};

// NOLINTBEGIN(misc-no-recursion): branches nest no deeper than the property
class Tracer {
 public:
  Tracer(const Question& question, const Evidence& evidence, RunTree& tree)
      : question_(question),
        tree_(tree),
        store_(evidence.context->store),
        program_(question.program),
        graph_(question.graph),
        evidence_(evidence),
        notation_(store_, program_),
        regions_(*evidence.context),
        run_(*evidence.context, program_) {}

  Trace run() {
    if (!any_of(program_.initial, [&](const Step& step) {
          return run_.start(within_ranges(store_, program_, step, program_.variables),
                            meaning(evidence_.root, step.target));
        })) {
      return {};
    }
    const Vars live = live_variables(store_, program_, graph_[evidence_.root].free)[here()];
    TraceEntry& first = add(Entry::initial);
    first.changes = mapped(program_.locations[here()].fixed, [&](const Update& fixed) { return binding(fixed); });
    for (std::size_t i = 0; i < program_.variables.size(); ++i) {
      if (contains(live, program_.variables[i]) && is_shown(i)) add_value(i, run_.state(), std::nullopt, first.changes);
    }
    for (const Update& derived : program_.derived) {
      const auto is_live = [&](Var variable) { return contains(live, variable); };
      if (all_of(variables_of(store_, derived.value), is_live)) {
        first.changes.push_back(binding(evaluated(derived, run_.state())));
      }
    }
    follow_to_end(evidence_.root);
    return {std::move(trace_), std::move(starved_)};
  }

 private:
  void follow_to_end(SubformulaId id) {
    for (std::optional<SubformulaId> next = id; next;) next = follow(*next);
  }

  // Gives the entry another run, which shows that the subformula holds in the state before it.
  void add_branch(TraceEntry& entry, SubformulaId id, const Run::State& state) {
    if (!has_path(id) || tree_.branches_left == 0) return;
    --tree_.branches_left;
    Tracer other(question_, evidence_, tree_);
    other.run_.branch_off(run_, state);
    other.add(Entry::initial);
    other.follow_to_end(id);
    entry.branch = std::move(other.trace_);
  }

  // The subformula holds here, so the part of the property that it negates fails.
  PropertyPart* mark_failure(SubformulaId id) {
    const std::size_t* const position = tree_.property.positions.find(id);
    if (position == nullptr || *position >= tree_.property.parts.size()) return nullptr;
    if (!contains(trace_.back().failing_parts, *position)) trace_.back().failing_parts.push_back(*position);
    return &tree_.property.parts.at(*position);
  }

  // Once the run follows a path formula, its locations are those of the product.
  LocationId original(LocationId location) const { return product_ ? product_->originals[location] : location; }
  const Step& step_of(const Run::Move& move) const {
    return (product_ ? product_->program : program_).locations[move.from.location].steps[move.step];
  }
  LocationId here() const { return original(run_.state().location); }
  bool is_shown(std::size_t position) const { return !program_.temporaries.contains(run_.variables()[position]); }
  Formula interpret(Formula formula) {
    return horn::interpret(store_, evidence_.constraints.system, evidence_.solution, formula);
  }

  // What Gen did not need at a location, because another operand decided there, counts as false.
  Formula meaning(SubformulaId id, LocationId location) {
    const Formula* meaning = evidence_.constraints.meanings.find({id, location});
    return meaning == nullptr ? never : interpret(*meaning);
  }

  // The locations of a model are no places in its text.
  std::size_t line_of(LocationId location) const {
    return program_.location_variables ? 0 : program_.locations[original(location)].line;
  }
  std::size_t line_of(const Run::Move& move) const {
    if (program_.is_code) return line_of(move.from.location);
    for (std::size_t i = 0; i < program_.variables.size() && !program_.lines.empty(); ++i) {
      const std::size_t* const line = program_.lines.find(program_.variables[i]);
      if (line != nullptr && move.from.values[i] != move.to.values[i]) return *line;
    }
    return step_of(move).line;
  }

  TraceEntry& add(Entry kind) {
    return trace_.emplace_back(
        TraceEntry{.kind = kind, .path = {here().raw()}, .line = line_of(run_.state().location)});
  }

  Binding binding(const Update& update) const {
    return {store_.name(update.variable), value_text(program_, update.variable, number_of(store_, update.value))};
  }
  // Of an array, the cells that have been written since it was `before`.
  void add_value(std::size_t position, const Run::State& state, std::optional<Term> before,
                 std::vector<Binding>& bindings) const {
    const Var variable = run_.variables()[position];
    Term value = state.values[position];
    if (!store_.is_array(variable)) return bindings.push_back(binding({variable, value}));
    const auto is_old = [&](Term array) {
      return before && (array == *before ||
                        (store_.is_operation(*before, OperatorKind::store) && array == store_.child(*before)));
    };
    std::map<Rational, Rational> cells;
    for (; store_.is_operation(value, OperatorKind::store) && !is_old(value); value = store_.child(value)) {
      const Term index = store_.child(value, 1);
      const bool is_same = before && store_.select(*before, index) == store_.select(state.values[position], index);
      if (!is_same || !is_old(store_.child(value))) {
        cells.try_emplace(number_of(store_, index), number_of(store_, store_.child(value, 2)));
      }
    }
    for (const auto& [index, content] : cells) {
      bindings.push_back(
          {program_.memory->cell_name(variable, index.numerator()), value_text(program_, variable, content)});
    }
  }

  // As in "call f" and "f(n = 3) returns 6".
  std::string calls_of(const Run::Move& move) const {
    const Step& step = step_of(move);
    std::string text;
    for (const std::string& name : step.enters) text += (text.empty() ? "call " : ", call ") + name;
    if (!step.call) return text;
    const Procedure& procedure = program_.procedures[step.call->procedure];
    if (!step.call->passes_over) return "call " + procedure.name;
    const auto is_result = [&](Var output) { return store_.name(output) == procedure.name + "()"; };
    if (procedure.outputs.empty() || !is_result(procedure.outputs[0])) {
      return "a call of " + procedure.name + " returns";
    }
    const auto position = std::ranges::find(run_.variables(), procedure.outputs[0]) - run_.variables().begin();
    return "a call of " + procedure.name + " returns " +
           binding({procedure.outputs[0], move.to.values[static_cast<std::size_t>(position)]}).value;
  }

  Update evaluated(const Update& derived, const Run::State& state) const {
    return {derived.variable, Substitution(store_, program_.variables, state.values)(derived.value)};
  }

  std::vector<Binding> changes_between(const Run::State& from, const Run::State& to) const {
    std::vector<Binding> changes;
    const std::vector<Update>& before = program_.locations[original(from.location)].fixed;
    const std::vector<Update>& after = program_.locations[original(to.location)].fixed;
    for (std::size_t i = 0; i < after.size(); ++i) {
      if (before[i].value != after[i].value) changes.push_back(binding(after[i]));
    }
    for (std::size_t i = 0; i < program_.variables.size(); ++i) {
      if (from.values[i] != to.values[i] && is_shown(i)) add_value(i, to, from.values[i], changes);
    }
    if (program_.derived.empty()) return changes;
    Substitution earlier(store_, program_.variables, from.values);
    Substitution later(store_, program_.variables, to.values);
    for (const auto& [name, value] : program_.derived) {
      if (earlier(value) != later(value)) changes.push_back(binding({name, later(value)}));
    }
    return changes;
  }

  // Those that the move's step depends on.
  std::vector<Binding> inputs_of(const Run::Move& move) const {
    std::vector<Binding> inputs;
    Substitution chosen(store_, step_of(move).choices, move.choices);
    for (const auto& [name, value] : program_.inputs) {
      if (chosen(value) == value) continue;
      const Vars unused = variables_of(store_, chosen(value));
      inputs.push_back(binding({name, Substitution(store_, unused, Terms(unused.size(), never))(chosen(value))}));
    }
    return inputs;
  }

  // What a turn adds to each variable.
  std::vector<Binding> drift_between(const Run::State& from, const Run::State& to) const {
    std::vector<Binding> drift;
    for (std::size_t i = 0; i < program_.variables.size(); ++i) {
      if (store_.is_array(run_.variables()[i])) continue;
      const Rational added = number_of(store_, to.values[i]) - number_of(store_, from.values[i]);
      if (!added.is_zero() && is_shown(i)) drift.push_back({store_.name(run_.variables()[i]), added.to_string()});
    }
    return drift;
  }

  // The subformula's invariant, for the values that the quantifiers have got; or one cube of it, if that holds all
  // along the ray from `from` through `through`. Empty if it is too large to be of use.
  std::string invariant(SubformulaId id, const Run::State& from, const Run::State* through = nullptr) {
    const std::size_t first = program_.variables.size();
    Substitution chosen(store_, std::span(run_.variables()).subspan(first), std::span(from.values).subspan(first));
    const Formula holds = product_ ? interpret(product_->positions[from.location]->holds) : meaning(id, from.location);
    if (store_.has(holds, Feature::operation)) return "";
    lia::Cubes cubes;
    const auto cover = [&] { cubes = regions_.cover(chosen(holds), {}); };
    if (!store_.budget().within(store_.budget().option(Option::explain_simplify_quota), cover)) return "";
    const Var turn = store_.fresh(Sort::integer);
    for (auto cube = cubes.begin(); through != nullptr && cube != cubes.end(); ++cube) {
      const Formula along = Substitution(store_, run_.variables(),
                                         run_.extrapolate(from.values, through->values, turn))(store_.all(*cube));
      if (regions_.implies({!store_.negative(turn)}, along)) return notation_.term(store_.all(*cube));
    }
    return notation_.term(lia::as_formula(store_, cubes));
  }

  bool is_temporal(SubformulaId id) const {
    return graph_[id].op >= Operator::next ||
           any_of(graph_[id].operands, [&](SubformulaId operand) { return is_temporal(operand); });
  }
  bool has_path(SubformulaId id) const {
    const Subformula& node = graph_[id];
    if (node.op >= Operator::next) return node.paths == Paths::some;
    return node.op != Operator::forall &&
           any_of(node.operands, [&](SubformulaId operand) { return has_path(operand); });
  }

  void conclude(SubformulaId id, bool with_invariant) {
    const std::string condition = with_invariant ? invariant(id, run_.state()) : "";
    TraceEntry& entry = add(Entry::conclusion);
    const bool has_failed = graph_[id].op == Operator::at && graph_[id].locations == program_.failed;
    entry.text = has_failed ? program_.locations[here()].violation : notation_.subformula(graph_, id);
    entry.condition = condition;
  }

  // The subformula that the run goes on with, if any.
  std::optional<SubformulaId> follow(SubformulaId id) {
    const Subformula& node = graph_[id];
    PropertyPart* const part = mark_failure(id);
    if (node.op == Operator::disjunction) {
      const auto found = std::find_if(node.operands.begin(), node.operands.end(),
                                      [&](SubformulaId o) { return run_.holds(meaning(o, here())); });
      if (found != node.operands.end()) return *found;
    }
    if (node.op == Operator::conjunction && is_temporal(id)) return follow_conjunction(node);
    if (node.op == Operator::exists) {
      const Terms values = run_.choose(node.bound, meaning(node.operands[0], here()));
      TraceEntry& entry = add(Entry::choice);
      for (std::size_t i = 0; i < values.size(); ++i) {
        entry.changes.push_back({store_.name(node.bound[i]), notation_.term(values[i])});
      }
      if (part != nullptr && part->values.empty()) part->values = entry.changes;
      return node.operands[0];
    }
    if (node.op == Operator::quantified_path && node.paths == Paths::some) {
      follow_product(id);
      return std::nullopt;
    }
    if (node.op >= Operator::next && node.paths == Paths::some) return follow_path(id);
    conclude(id, node.op > Operator::next);
    return std::nullopt;
  }

  // The last operand that has a path goes on; the others are stated here, each with a branch if it has a path too.
  SubformulaId follow_conjunction(const Subformula& node) {
    std::vector<SubformulaId> operands =
        filtered(node.operands, [&](SubformulaId id) { return !says_alive(program_, graph_, id); });
    if (operands.empty()) return node.operands[0];
    std::stable_sort(operands.begin(), operands.end(), [&](SubformulaId a, SubformulaId b) {
      return std::pair(has_path(a), is_temporal(a)) < std::pair(has_path(b), is_temporal(b));
    });
    for (std::size_t i = 0; i + 1 < operands.size(); ++i) {
      conclude(operands[i], false);
      mark_failure(operands[i]);
      add_branch(trace_.back(), operands[i], run_.state());
    }
    return operands.back();
  }

  std::optional<SubformulaId> follow_path(SubformulaId id) {
    // A step costs time in the number of cells that have been written.
    const bool has_arrays = any_of(program_.variables, [&](Var variable) { return store_.is_array(variable); });
    const std::size_t most_segments = store_.budget().option(Option::explain_run_length) / (has_arrays ? 8 : 1);
    const Subformula& node = graph_[id];
    const auto arrived = [&](LocationId location) {
      return node.op == Operator::next ? never : meaning(node.operands[1], location);
    };
    std::map<LocationId, Terms> policies;
    const Run::Policy policy = [&](LocationId location) -> const Terms& {
      const auto [known, fresh] = policies.try_emplace(location);
      const auto options = evidence_.constraints.options.find({id, location});
      if (fresh && options != evidence_.constraints.options.end()) {
        known->second =
            mapped(options->second, [&](Formula option) { return store_.both(interpret(option), !arrived(location)); });
      }
      return known->second;
    };
    const std::size_t patience = node.op == Operator::weak_until ? patience_in(program_) : most_segments;
    const bool moving =
        advance_while(policy, [&] { return node.op != Operator::next && run_.segments().size() < patience; });
    std::vector<Run::Segment> segments = run_.take_segments();
    if (moving && node.op == Operator::weak_until && segments.back().turns) {
      fold_last_turn(segments, [](const Run::Segment&) { return true; });
    }
    for (const Run::Segment& segment : segments) {
      report(segment, id);
      // The left operand holds all along. One branch shows how: the last that there can be.
      if (node.op != Operator::next && &segment == &segments.back()) {
        add_branch(trace_.back(), node.operands[0], segment.moves[0].from);
      }
    }
    if (node.op == Operator::next) return node.operands[0];
    if (!moving && run_.holds(arrived(here()))) return node.operands[1];
    if (!moving || segments.back().turns) {
      conclude(moving ? id : node.operands[0], moving);
      if (!moving) trace_.back().text = "the program has terminated, and on all the way " + trace_.back().text;
    }
    return std::nullopt;
  }

  // A run that never arrives, and has no simple loop, is shown only until it has been round a few times.
  static std::size_t patience_in(const Program& program) { return 60 + 4 * program.locations.size(); }

  // Takes a step, and more until an endless loop is found. Returns whether the run could go on.
  bool advance_while(const Run::Policy& policy, const std::function<bool()>& is_wanted) {
    bool moving = run_.advance(policy);
    while (moving && run_.segments().back().turns && is_wanted()) moving = run_.advance(policy);
    return moving;
  }

  void follow_product(SubformulaId id) {
    const PathRules& rules = evidence_.constraints.paths.at(id);
    if (!rules.positions.contains({.location = here()})) return conclude(id, false);
    const Vars& promises = rules.product.promises();
    run_.choose(promises, store_.pairwise_same(promises, Terms(promises.size(), store_.sum(0))));
    const LocationId start = here();
    const ProductProgram& product = product_.emplace(program_, rules);
    run_.continue_in(product.program, product.entry(start));
    std::map<LocationId, Terms> policies;
    const Run::Policy policy = [&](LocationId location) -> const Terms& {
      const auto [known, fresh] = policies.try_emplace(location);
      if (const PathRules::Position* position = product.positions[location]; fresh && position != nullptr) {
        const Formula must_go_on = !interpret(position->is_accepted);
        for (const auto& [move, option] : position->options) {
          known->second.push_back(store_.both(interpret(option), must_go_on));
        }
      }
      return known->second;
    };
    const auto completes_round = [&](const Run::Segment& segment) {
      return any_of(segment.moves, [&](const Run::Move& move) {
        return product.positions[move.from.location]->options[move.step].first.headway == Headway::completes_round;
      });
    };
    const std::size_t most_segments = store_.budget().option(Option::explain_run_length);
    const bool moving = advance_while(policy, [&] {
      const std::size_t length = run_.segments().size();
      return length < patience_in(product.program) ||
             (length < most_segments && !completes_round(run_.segments().back()));
    });
    std::vector<Run::Segment> segments = run_.take_segments();
    if (moving && segments.back().turns) fold_last_turn(segments, completes_round);
    for (const Run::Segment& segment : segments) report(segment, id);
    if (moving && !segments.back().turns) return;
    const std::string formula = notation_.subformula(graph_, graph_[id].operands[0]);
    add(Entry::conclusion).text = moving ? "the run can go on so that it satisfies " + formula
                                         : "the run satisfies " + formula + ", whatever follows";
  }

  // Keeps the run up to the first turn of the cycle that it ends in, and calls that turn endless. A turn ends where it
  // began, with a segment that is fit for it.
  void fold_last_turn(std::vector<Run::Segment>& segments,
                      const std::function<bool(const Run::Segment&)>& may_end_turn) {
    const auto starts_here = [&](const Run::Segment& segment) {
      return segment.moves[0].from.location == run_.state().location && segment.turns == 1;
    };
    const auto first = std::find_if(segments.begin(), segments.end(), starts_here);
    const auto fit = std::find_if(first, segments.end(), may_end_turn);
    if (fit == segments.end()) return;
    const auto second = std::find_if(fit + 1, segments.end(), starts_here);
    Run::Segment endless{{}, std::nullopt, run_.state()};
    for (auto segment = first; segment != second; ++segment) append(endless.moves, segment->moves);
    if (endless.moves.empty()) return;
    endless.end = endless.moves[0].from;
    irregular_ = true;
    segments.erase(first, segments.end());
    segments.push_back(std::move(endless));
  }

  TraceEntry::Step described(const Run::Move& move) const {
    const ActionId action = step_of(move).action;
    return {original(move.from.location).raw(),
            original(move.to.location).raw(),
            action.valid() ? program_.actions[action] : "",
            changes_between(move.from, move.to),
            inputs_of(move),
            line_of(move),
            action.valid() ? tree_.processes.owners[action] : std::nullopt};
  }

  void report(const Run::Segment& segment, SubformulaId id) {
    const Run::State& start = segment.moves[0].from;
    TraceEntry& entry = trace_.emplace_back();
    for (const Run::Move& move : segment.moves) entry.path.push_back(original(move.from.location).raw());
    entry.path.push_back(original(segment.end.location).raw());
    if (segment.turns == 1) {
      TraceEntry::Step step = described(segment.moves[0]);
      entry.action = std::move(step.action);
      entry.changes = std::move(step.changes);
      entry.inputs = std::move(step.inputs);
      entry.line = step.line;
      entry.process = step.process;
      entry.text = calls_of(segment.moves[0]);
      return;
    }
    entry.changes = segment.turns ? changes_between(start, segment.end) : drift_between(start, segment.end);
    entry.line = line_of(start.location);
    for (const Run::Move& move : segment.moves) entry.turn.push_back(described(move));
    entry.kind = segment.turns ? Entry::loop : Entry::forever;
    if (segment.turns) {
      entry.count = segment.turns->to_string();
      return;
    }
    entry.condition = invariant(id, start, irregular_ ? nullptr : &segment.end);
    entry.text = notation_.subformula(graph_, id);
    entry.regular = !irregular_;
    std::vector<TakenStep> turn = mapped(segment.moves, [&](const Run::Move& move) {
      const Step& step = step_of(move);
      Substitution values(store_, joined(run_.variables(), step.choices), joined(move.from.values, move.choices));
      return TakenStep{original(move.from.location), &step, std::move(values)};
    });
    entry.fairness = how_demands_are_met(program_, turn);
    starved_ = starved_actions(*evidence_.context, program_, turn);
  }

  const Question& question_;
  RunTree& tree_;
  Store& store_;
  const Program& program_;
  const PropertyGraph& graph_;
  const Evidence& evidence_;
  Notation notation_;
  lia::Regions regions_;
  std::optional<ProductProgram> product_;
  Run run_;
  std::vector<TraceEntry> trace_;
  std::vector<StarvedAction> starved_;
  bool irregular_ = false;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

Trace trace_of(const Question& question, const Evidence& evidence, bool as_tree) {
  constexpr std::size_t most_branches = 32;
  RunTree tree{.processes = processes_of(question.program), .branches_left = as_tree ? most_branches : 0};
  if (as_tree) tree.property = property_tree(evidence.context->store, question.program, question.graph, evidence.root);
  Trace trace = Tracer(question, evidence, tree).run();
  trace.processes = std::move(tree.processes.names);
  trace.parts = std::move(tree.property.parts);
  return trace;
}

}  // namespace ctlfo::core::ctl
