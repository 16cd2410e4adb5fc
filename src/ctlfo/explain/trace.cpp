#include "ctlfo/explain/explain.hpp"
#include "ctlfo/explain/notation.hpp"
#include "ctlfo/explain/run.hpp"
#include "horn/certificate/checker.hpp"
#include "lia/region/regions.hpp"

namespace ctlfo::core::ctl {
namespace {

using Entry = TraceEntry::Kind;

class Tracer {
 public:
  Tracer(const Question& question, const Evidence& evidence)
      : store_(evidence.context->store),
        program_(question.program),
        graph_(question.graph),
        evidence_(evidence),
        notation_(store_, program_),
        regions_(*evidence.context),
        run_(*evidence.context, program_) {}

  std::vector<TraceEntry> run() {
    if (!any_of(program_.initial, [&](const Step& step) {
          return run_.start(within_ranges(store_, program_, step, program_.variables),
                            meaning(evidence_.root, step.target));
        })) {
      return {};
    }
    const Vars live = live_variables(store_, program_, graph_[evidence_.root].free)[here()];
    TraceEntry& first = add(Entry::initial);
    for (std::size_t i = 0; i < program_.variables.size(); ++i) {
      if (contains(live, program_.variables[i]) && is_shown(i)) first.changes.push_back(binding(i, run_.state()));
    }
    for (std::optional<SubformulaId> next = evidence_.root; next;) next = follow(*next);
    return std::move(trace_);
  }

 private:
  LocationId here() const { return run_.state().location; }
  bool is_shown(std::size_t position) const { return !program_.temporaries.contains(run_.variables()[position]); }
  Formula interpret(Formula formula) {
    return horn::interpret(store_, evidence_.constraints.system, evidence_.solution, formula);
  }

  // What Gen did not need at a location, because another operand decided there, counts as false.
  Formula meaning(SubformulaId id, LocationId location) {
    const auto found = evidence_.constraints.meanings.find({id, location});
    return found == evidence_.constraints.meanings.end() ? never : interpret(found->second);
  }

  TraceEntry& add(Entry kind) { return trace_.emplace_back(TraceEntry{kind, {here().raw()}, {}, {}, {}, {}}); }

  Binding binding(std::size_t position, const Run::State& state) const {
    const Var variable = run_.variables()[position];
    return {store_.name(variable), value_text(program_, variable, store_.linear(state.values[position]).constant())};
  }

  // The subformula's invariant, for the values that the quantifiers have got; or one cube of it, if that holds all
  // along the ray from `from` through `through`.
  std::string invariant(SubformulaId id, const Run::State& from, const Run::State* through = nullptr) {
    const std::size_t first = program_.variables.size();
    Substitution chosen(store_, std::span(run_.variables()).subspan(first), std::span(from.values).subspan(first));
    const lia::Cubes cubes = regions_.cover(chosen(meaning(id, from.location)), {});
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
    entry.text = notation_.subformula(graph_, id);
    entry.condition = condition;
  }

  // The subformula that the run goes on with, if any.
  std::optional<SubformulaId> follow(SubformulaId id) {
    const Subformula& node = graph_[id];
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
      return node.operands[0];
    }
    if (node.op >= Operator::next && node.paths == Paths::some) return follow_path(id);
    conclude(id, node.op > Operator::next);
    return std::nullopt;
  }

  // The last operand that has a path goes on; the others are stated here. That the state is alive goes without saying.
  SubformulaId follow_conjunction(const Subformula& node) {
    const auto says_alive = [&](SubformulaId id) {
      return graph_[id].op == Operator::weak_until && graph_[graph_[id].operands[0]].op == Operator::not_at &&
             graph_[graph_[id].operands[0]].locations == program_.blocked;
    };
    std::vector<SubformulaId> operands = filtered(node.operands, [&](SubformulaId id) { return !says_alive(id); });
    if (operands.empty()) return node.operands[0];
    std::stable_sort(operands.begin(), operands.end(), [&](SubformulaId a, SubformulaId b) {
      return std::pair(has_path(a), is_temporal(a)) < std::pair(has_path(b), is_temporal(b));
    });
    for (std::size_t i = 0; i + 1 < operands.size(); ++i) conclude(operands[i], false);
    return operands.back();
  }

  std::optional<SubformulaId> follow_path(SubformulaId id) {
    const std::size_t most_segments = store_.budget().option(Option::explain_run_length);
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
    // A run that never arrives, and has no simple loop, is shown only until it has been round a few times.
    const std::size_t patience = node.op == Operator::weak_until ? 60 + 4 * program_.locations.size() : most_segments;
    bool moving = run_.advance(policy);
    while (moving && node.op != Operator::next && run_.segments().back().turns && run_.segments().size() < patience) {
      moving = run_.advance(policy);
    }
    std::vector<Run::Segment> segments = run_.take_segments();
    if (moving && node.op == Operator::weak_until && segments.back().turns) fold_last_turn(segments);
    for (const Run::Segment& segment : segments) report(segment, id);
    if (node.op == Operator::next) return node.operands[0];
    if (!moving && run_.holds(arrived(here()))) return node.operands[1];
    if (!moving || segments.back().turns) {
      conclude(moving ? id : node.operands[0], moving);
      if (!moving) trace_.back().text = "the program has terminated, and on all the way " + trace_.back().text;
    }
    return std::nullopt;
  }

  // Keeps the run up to the first turn of the cycle that it ends in, and calls that turn endless.
  void fold_last_turn(std::vector<Run::Segment>& segments) {
    const auto starts_here = [&](const Run::Segment& segment) {
      return segment.moves[0].from.location == here() && segment.turns == 1;
    };
    const auto first = std::find_if(segments.begin(), segments.end(), starts_here);
    const auto second = first == segments.end() ? first : std::find_if(first + 1, segments.end(), starts_here);
    Run::Segment endless{{}, std::nullopt, run_.state()};
    for (auto segment = first; segment != second; ++segment) append(endless.moves, segment->moves);
    if (endless.moves.empty()) return;
    endless.end = endless.moves[0].from;
    irregular_ = true;
    segments.erase(first, segments.end());
    segments.push_back(std::move(endless));
  }

  void report(const Run::Segment& segment, SubformulaId id) {
    const Run::State& start = segment.moves[0].from;
    auto kind = Entry::forever;
    if (segment.turns) kind = *segment.turns == 1 ? Entry::step : Entry::loop;
    TraceEntry entry{kind, {}, {}, {}, {}, {}};
    for (const Run::Move& move : segment.moves) entry.path.push_back(move.from.location.raw());
    entry.path.push_back(segment.end.location.raw());
    for (std::size_t i = 0; i < program_.variables.size(); ++i) {
      if (start.values[i] == segment.end.values[i] || !is_shown(i)) continue;
      entry.changes.push_back(binding(i, segment.end));
      if (!segment.turns) {
        entry.changes.back().value =
            (store_.linear(segment.end.values[i]) - store_.linear(start.values[i])).constant().to_string();
      }
    }
    if (entry.kind == Entry::loop) entry.count = segment.turns.value().to_string();
    if (entry.kind == Entry::forever) {
      entry.condition = invariant(id, start, irregular_ ? nullptr : &segment.end);
      entry.text = notation_.subformula(graph_, id);
      entry.regular = !irregular_;
    }
    // Steps that change nothing join the next one.
    if (entry.kind == Entry::step && trace_.back().kind == Entry::step && trace_.back().changes.empty()) {
      entry.path = joined(std::move(trace_.back().path), std::span(entry.path).subspan(1));
      trace_.pop_back();
    }
    trace_.push_back(std::move(entry));
  }

  Store& store_;
  const Program& program_;
  const PropertyGraph& graph_;
  const Evidence& evidence_;
  Notation notation_;
  lia::Regions regions_;
  Run run_;
  std::vector<TraceEntry> trace_;
  bool irregular_ = false;
};

}  // namespace

std::vector<TraceEntry> trace_of(const Question& question, const Evidence& evidence) {
  return Tracer(question, evidence).run();
}

}  // namespace ctlfo::core::ctl
