#include "ctlfo/model/control_expansion.hpp"

#include "horn/rules/rules.hpp"
#include "lia/core/solver.hpp"
#include "lia/elimination/quantifiers.hpp"
#include "lia/region/cube.hpp"

namespace ctlfo::core::ctl {
namespace {

class ControlExpansion {
 public:
  ControlExpansion(Context& context, const RelationalModel& model, Vars control, Program& program, std::size_t most)
      : context_(context),
        store_(context.store),
        model_(model),
        program_(program),
        solver_(context),
        control_(std::move(control)),
        most_locations_(most),
        is_symbolic_(control_.empty() && !control_in_format_1(model).empty()) {}

  // False if there are too many locations.
  bool run() {
    for (const RelationalModel::Variable& variable : model_.variables) {
      if (!contains(control_, variable.var)) program_.variables.push_back(variable.var);
    }
    program_.location_variables = mapped(control_, [&](Var variable) { return std::string(store_.name(variable)); });
    if (is_symbolic_) program_.unlisted_locations = control_valuations(model_);
    Substitution prime(store_);
    for (const auto& [variable, next] : model_.primed) prime.bind(variable, next);
    Terms ranges;
    for (const auto& [variable, range, is_symbolic] : model_.variables) {
      if (range) {
        ranges.push_back(
            store_.both(store_.less_equal(range->lowest, variable), store_.less_equal(variable, range->highest)));
      }
    }
    const Formula in_range = prime(store_.all(ranges));
    for (const Formula option : cases_of(prime(model_.initial))) {
      append(program_.initial, steps_of(store_.both(option, in_range), 0));
    }

    const auto cases = mapped(model_.actions, [&](const Action& action) { return cases_of(action.relation); });
    const Terms next_ranges = filtered(conjuncts_of(store_, in_range),
                                       [&](Formula bound) { return !mentions(store_, bound, program_.variables); });
    for (std::size_t next = 0; next < program_.locations.size(); ++next) {
      for (std::size_t i = 0; i < cases.size() && !has_too_many_; ++i) {
        const Formula stays_in_range = ranges_for(model_.actions[i], next_ranges);
        for (const Formula option : cases[i]) {
          add_steps(LocationId(next), model_.actions[i], store_.both(option, stays_in_range));
        }
      }
    }
    return !has_too_many_;
  }

 private:
  // A variable that an action keeps is in range already. Without locations that is worth leaving unsaid, since every
  // guard would otherwise mention every variable.
  Formula ranges_for(const Action& action, const Terms& next_ranges) {
    if (!is_symbolic_ || !action.keeps_the_rest) return store_.all(next_ranges);
    const Vars changed = mapped(action.changed, [&](const auto& entry) { return model_.primed.at(entry.first); });
    return store_.all(filtered(next_ranges, [&](Formula bound) { return mentions(store_, bound, changed); }));
  }

  void add_steps(LocationId id, const Action& action, Formula relation) {
    std::vector<Step> steps = steps_of(at_location(store_, program_.locations[id], relation), action.line);
    if (program_.locations[id].steps.empty() && !steps.empty()) program_.locations[id].line = action.line;
    for (Step& step : steps) step.action = action.id;
    append(program_.locations[id].steps, steps);
  }

  // Bounds that meet become an equation, so that `b'` and the range of a Boolean assign it a value.
  Formula with_bounds_merged(Formula relation) {
    const Terms conjuncts = conjuncts_of(store_, relation);
    const auto is_plain = [&](Formula conjunct) { return lia::is_convex(store_, conjunct); };
    const std::optional<lia::Cube> bounds = lia::merge_bounds(store_, filtered(conjuncts, is_plain));
    return bounds ? store_.all(joined(*bounds, filtered(conjuncts, std::not_fn(is_plain)))) : never;
  }

  // The relation's disjuncts, each without quantifiers. Those that pick values are opened; others are eliminated.
  Terms cases_of(Formula relation) {
    Terms shared = conjuncts_of(store_, relation);
    const auto branches = [&](Formula formula) {
      return store_.kind(formula) == Kind::conjunction &&
             any_of(variables_of(store_, formula), [&](Var v) { return is_primed(v); });
    };
    const auto disjunction = std::find_if(shared.begin(), shared.end(), branches);
    const Terms options =
        disjunction == shared.end() ? Terms{always} : disjuncts_of(store_, std::exchange(*disjunction, always));
    return mapped(options, [&](Formula option) {
      Terms conjuncts = joined(shared, conjuncts_of(store_, option));
      for (Formula& conjunct : conjuncts) {
        while (store_.kind(conjunct) == Kind::exists && !conjunct.negated()) conjunct = store_.body(conjunct);
      }
      return lia::eliminate_quantifiers(context_, store_.all(conjuncts));
    });
  }

  bool is_primed(Var variable) const {
    return any_of(model_.primed, [&](const auto& entry) { return entry.second == variable; });
  }

  LocationId location_of(const Terms& values) {
    const auto [known, fresh] = locations_.try_emplace(values, LocationId(program_.locations.size()));
    if (!fresh) return known->second;
    Location location;
    for (std::size_t i = 0; i < values.size(); ++i) {
      location.name += (i == 0 ? "" : ",") + store_.name(control_[i]) + "=" +
                       value_text(program_, control_[i], store_.linear(values[i]).constant());
      location.fixed.push_back({control_[i], values[i]});
    }
    if (values.empty()) location.name = "state";
    has_too_many_ = has_too_many_ || locations_.size() > most_locations_;
    return program_.locations.add(std::move(location));
  }

  // One step for each valuation of the control variables that the relation allows next.
  std::vector<Step> steps_of(Formula relation, std::size_t line) {
    const Vars next_control = mapped(control_, [&](Var variable) { return model_.primed.at(variable); });
    std::vector<Terms> valuations;
    solver_.clear();
    solver_.add(relation);
    while (solver_.check()) {
      if (valuations.size() == most_locations_) {
        has_too_many_ = true;
        return {};
      }
      Model model = solver_.model();
      valuations.push_back(mapped(next_control, [&](Var variable) { return model.constant(variable, store_); }));
      solver_.add(!store_.all(
          mapped(next_control, [&](Var variable) { return store_.equal(variable, model.value(variable)); })));
    }
    // The order of the locations numbers them in certificates of format 1, and must not depend on the solver.
    std::sort(valuations.begin(), valuations.end(), [&](const Terms& a, const Terms& b) {
      return std::ranges::lexicographical_compare(
          a, b, {}, [&](Term t) { return store_.linear(t).constant(); },
          [&](Term t) { return store_.linear(t).constant(); });
    });
    return mapped(valuations, [&](const Terms& values) {
      return step_of(Substitution(store_, next_control, values)(relation), location_of(values), line);
    });
  }

  Step step_of(Formula guard, LocationId target, std::size_t line) {
    const Vars changing = filtered(program_.variables, [&](Var variable) { return model_.primed.contains(variable); });
    Terms values = mapped(changing, [&](Var variable) { return Term(model_.primed.at(variable)); });
    Vars locals = filtered(variables_of(store_, joined(values, std::array{guard})),
                           [&](Var v) { return !contains(program_.variables, v); });
    if (is_symbolic_) guard = with_bounds_merged(guard);
    horn::solve_for_locals(store_, locals, guard, values);
    Step step{target, always, {}, copies_of(store_, locals), {}, always, line};
    Substitution rename(store_, locals, as_terms(step.choices));
    step.guard = rename(guard);
    for (std::size_t i = 0; i < changing.size(); ++i) {
      if (values[i] != changing[i]) step.updates.push_back({changing[i], rename(values[i])});
    }
    return step;
  }

  Context& context_;
  Store& store_;
  const RelationalModel& model_;
  Program& program_;
  lia::Solver solver_;
  Vars control_;
  std::size_t most_locations_;
  bool is_symbolic_;  // whether variables that could be listed are all left as data
  bool has_too_many_ = false;
  std::map<Terms, LocationId> locations_;
};

// Nothing unless the variable may be control, and has few values.
std::optional<Integer> small_size_of(const RelationalModel& model, const RelationalModel::Variable& variable) {
  constexpr int largest_range = 16;
  if (!may_be_control(model, variable)) return std::nullopt;
  const Integer size = variable.range.value().size();
  return variable.is_symbolic || size <= largest_range ? std::optional(size) : std::nullopt;
}

}  // namespace

bool may_be_control(const RelationalModel& model, const RelationalModel::Variable& variable) {
  return variable.range && model.primed.contains(variable.var);
}

Vars control_in_format_1(const RelationalModel& model) {
  Vars control;
  Integer locations = 1;
  for (const RelationalModel::Variable& variable : model.variables) {
    const std::optional<Integer> size = small_size_of(model, variable);
    if (!size || locations * *size > most_listed_locations) continue;
    control.push_back(variable.var);
    locations *= *size;
  }
  return control;
}

Integer control_valuations(const RelationalModel& model) {
  Integer count = 1;
  for (const RelationalModel::Variable& variable : model.variables) count *= small_size_of(model, variable).value_or(1);
  return count;
}

std::optional<Program> expand_control(Context& context, const RelationalModel& model, const Vars& control,
                                      Program program, std::size_t most) {
  if (!ControlExpansion(context, model, control, program, most).run()) return std::nullopt;
  return program;
}

}  // namespace ctlfo::core::ctl
