#include "ctlfo/verification/inference.hpp"

#include "ctlfo/explain/notation.hpp"
#include "ctlfo/property/gen.hpp"
#include "ctlfo/syntax/suggestion.hpp"
#include "horn/certificate/checker.hpp"
#include "horn/fixpoint/engine.hpp"
#include "horn/scheduling/solve.hpp"
#include "lia/elimination/floor_namer.hpp"
#include "lia/elimination/quantifiers.hpp"
#include "lia/region/regions.hpp"

namespace ctlfo::core::ctl {
namespace {

// A formula over the state at each initial location.
using States = std::map<LocationId, Formula>;

// Where one polarity of the property is known to hold.
class Side {
 public:
  Side(Context& context, const Question& question, Property property)
      : context_(context),
        root_(property.holds),
        constraints_(generate_proof(context.store, question.program, question.graph, property)),
        bounds_(context, constraints_.system),
        steps_{constraints_.system.predicates, {}} {
    for (const horn::Clause& clause : constraints_.system.clauses) {
      if (!clause.premises.empty()) steps_.clauses.add(clause);
    }
  }

  void improve(const States& initial) {
    std::optional<horn::Solution> bound = bounds_.next_bound();
    if (!bound) return;
    bound->witnesses = IndexVector<horn::ClauseId, Terms>(steps_.clauses.size());
    const horn::Finding finding = horn::checked(context_, steps_, std::move(*bound));
    const auto* solution = std::get_if<horn::Solution>(&finding);
    for (auto entry = initial.begin(); solution != nullptr && entry != initial.end(); ++entry) {
      const Formula region =
          horn::interpret(context_.store, steps_, *solution, constraints_.meanings.at({root_, entry->first}));
      proved_[entry->first] = context_.store.either(proved(entry->first), region);
    }
  }

  Formula proved(LocationId location) const { return proved_.contains(location) ? proved_.at(location) : never; }

 private:
  Context& context_;
  SubformulaId root_;
  Constraints constraints_;
  horn::WeakestSolution bounds_;
  horn::System steps_;  // the constraints that have a premise
  States proved_;
};

class Inferrer {
 public:
  Inferrer(Context& context, const Question& question, std::optional<Vars> parameters)
      : context_(context),
        store_(context.store),
        program_(question.program),
        regions_(context),
        parameters_(std::move(parameters)),
        holds_(context, question, question.property),
        fails_(context, question, !question.property) {
    for (const auto& [name, variable] : program_.names) {
      if (variable.valid()) visible_.push_back(variable);
    }
    for (const Step& step : program_.initial) {
      Formula& states = initial_.try_emplace(step.target, never).first->second;
      states = store_.either(states, image_of(within_ranges(store_, program_, step, program_.variables)));
    }
    for (const Group& group : groups()) groups_.emplace_back(group, shadow(group, [](LocationId) { return always; }));
  }

  void run(InferredCondition& result) {
    const auto most_efforts = static_cast<int>(context_.option(Option::infer_efforts));
    for (int effort = 0; effort < most_efforts; ++effort) {
      for (Side* side : {&holds_, &fails_}) {
        side->improve(initial_);
        assess(result);
        if (result.exact) return;
      }
    }
  }

 private:
  using Group = std::vector<LocationId>;

  Formula image_of(const Step& step) {
    const Vars changed = mapped(step.updates, [](const Update& update) { return update.variable; });
    const Vars before = copies_of(store_, changed);
    Substitution earlier(store_, changed, as_terms(before));
    Terms conjuncts =
        mapped(step.updates, [&](const Update& update) { return store_.same(update.variable, earlier(update.value)); });
    append(conjuncts, std::array{earlier(step.guard), earlier(step.facts), earlier(step.chosen_unknowns.facts)});
    const Vars unknowns = mapped(joined(step.unknowns, step.chosen_unknowns.unknowns),
                                 [](const Unknown& unknown) { return unknown.variable; });
    approximate_ = approximate_ || !unknowns.empty();
    return lia::eliminate_exists(context_, joined(joined(before, step.choices), unknowns), store_.all(conjuncts));
  }

  // The values of the variables that may be mentioned, for which some initial state in the group is in its region.
  Formula shadow(const Group& group, const std::function<Formula(LocationId)>& region) {
    const Vars& kept = parameters_ ? *parameters_ : visible_;
    return store_.any(mapped(group, [&](LocationId location) {
      Terms conjuncts{initial_.at(location), region(location)};
      for (const auto& [variable, value] : program_.locations[location].fixed) {
        conjuncts.push_back(store_.same(variable, value));
      }
      const Formula states = store_.all(conjuncts);
      const Vars hidden = filtered(variables_of(store_, states), [&](Var v) { return !contains(kept, v); });
      return lia::eliminate_exists(context_, hidden, states);
    }));
  }

  // `at` can tell the initial locations apart only if they have names; otherwise they are one group.
  std::vector<Group> groups() const {
    const bool named = !parameters_ && initial_.size() > 1 && all_of(initial_, [&](const auto& entry) {
      return program_.labels.contains(program_.locations[entry.first].name);
    });
    std::vector<Group> result;
    for (const auto& entry : initial_) {
      if (named || result.empty()) result.emplace_back();
      result.back().push_back(entry.first);
    }
    return result;
  }

  // As cubes that are as large as the states outside `domain` allow, and without floors, which properties lack.
  std::string readable(Formula condition, Formula domain) {
    lia::FloorNamer without_floors(store_);
    const Formula plain = without_floors(condition);
    condition = lia::eliminate_exists(context_, without_floors.names,
                                      store_.both(plain, store_.all(without_floors.definitions)));
    const auto pieces = regions_.cover(domain, {});
    const lia::Cube known = pieces.size() == 1 ? pieces[0] : lia::Cube();
    for (const Formula literal : known) {
      if (store_.kind(literal) != Kind::equals || !store_.is_variable(store_.child(literal))) continue;
      condition = Substitution(store_, std::array{store_.child(literal).var()},
                               std::array{store_.sum(store_.constant(literal))})(condition);
    }
    if (!regions_.satisfiable({domain, !condition})) return "true";
    if (!regions_.satisfiable({domain, condition})) return "false";
    const Formula cubes = regions_.simplify(condition, known);
    const Formula clauses = !regions_.simplify(!condition, known);
    const Notation notation(store_, program_, Notation::unlimited);
    return std::min(notation.term(cubes), notation.term(clauses),
                    [](const std::string& a, const std::string& b) { return a.size() < b.size(); });
  }

  void assess(InferredCondition& result) {
    bool exact = !approximate_;
    bool inhabited = false;
    std::vector<std::string> cases;
    for (const auto& [group, domain] : groups_) {
      const Formula doubtful = shadow(group, [&](LocationId location) { return !holds_.proved(location); });
      exact = exact && !regions_.satisfiable(
                           {doubtful, !shadow(group, [&](LocationId location) { return fails_.proved(location); })});
      inhabited = inhabited || regions_.satisfiable({domain, !doubtful});
      const std::string condition = readable(!doubtful, domain);
      const std::string place = "at(" + program_.locations[group[0]].name + ")";
      if (condition == "false") continue;
      const std::string at_place = condition == "true" ? place : place + " && (" + condition + ")";
      cases.push_back(groups_.size() == 1 ? condition : at_place);
    }
    if (!exact && !inhabited) return;
    std::string text;
    for (const std::string& each : cases) text += (text.empty() ? "" : " || ") + each;
    if (text.empty()) text = initial_.empty() ? "true" : "false";
    result = {text, exact, {}};
  }

  Context& context_;
  Store& store_;
  const Program& program_;
  lia::Regions regions_;
  std::optional<Vars> parameters_;
  Vars visible_;
  Side holds_;
  Side fails_;
  States initial_;
  std::vector<std::pair<Group, Formula>> groups_;  // each with the shadow of all its initial states
  bool approximate_ = false;                       // whether initial_ may have too many states
};

Var parameter_named(const Program& program, const std::string& name) {
  const auto found = program.names.find(name);
  if (found != program.names.end() && found->second.valid()) return found->second;
  const auto names = mapped(program.names, [](const auto& entry) { return std::string_view(entry.first); });
  Source("<parameters>", name)
      .fail(0, "the program has no one variable " + in_quotes(name) +
                   (found == program.names.end() ? suggestion(name, names) : ""));
}

}  // namespace

InferredCondition infer(Context& context, const Question& question,
                        const std::optional<std::vector<std::string>>& parameters) {
  std::optional<Vars> variables;
  if (parameters) {
    variables = mapped(*parameters, [&](const std::string& name) { return parameter_named(question.program, name); });
  }
  InferredCondition result;
  if (!question.program.procedures.empty() ||
      has_live_arrays(context.store, question.program, question.graph[question.property.holds].free)) {
    result.reason = "conditions are not inferred for a program with arrays or recursion";
    return result;
  }
  std::string reason = "no engine found a proof";
  try {
    Inferrer(context, question, variables).run(result);
  } catch (const Interruption& interruption) {
    reason = interruption.what();
  } catch (const std::bad_alloc&) {
    reason = Interruption(StopReason::memory).what();
  }
  if (!result.exact) result.reason = reason;
  return result;
}

}  // namespace ctlfo::core::ctl
