// Properties speak of states and of the future. A specification may also speak of steps and of the past, and for that
// the model gets *monitors*: Boolean variables whose next value is some condition on the step, and which restrict
// nothing. Paths are infinite, so with monitors m:
//
//   a condition c on inputs or next values   is   X m          where next(m) = c
//   Y f                                      is   m            where m starts false, and next(m) = f
//   f S g                                    is   g | f & m    where m starts false, and next(m) = g | f & m
//
// An operand f that looks ahead is first replaced by a free variable z, and the specification is asked only of the
// paths on which G(z <-> f). Each path of the model is one of those for exactly one sequence of values of z.
#include "ctlfo/symbolic/specification.hpp"

#include "ctlfo/symbolic/temporal_operators.hpp"

namespace ctlfo::core::ctl {
namespace {

class SpecificationTranslator {
 public:
  SpecificationTranslator(Store& store, const Source& source, SymbolicModel& model, PropertyGraph& graph)
      : store_(store),
        source_(source),
        model_(model),
        graph_(graph),
        temporal_(store),
        is_state_(set_of(model.program.variables)) {}

  Property invariant(Formula condition) {
    const Formula in_each_state = is_about_step(condition) ? !monitor_of(!condition) : condition;
    return graph_.globally(Paths::all, graph_.assertion(in_each_state));
  }

  Property temporal(Formula formula) {
    formula = transform(store_, formula, Feature::application, [&](Term old, Term rebuilt) {
      return store_.kind(old) == Kind::application ? without_past(rebuilt) : rebuilt;
    });
    return graph_.on_paths(Paths::all, converted(store_.implies(store_.all(assumptions_), formula)));
  }

 private:
  struct Converted {
    Property property;
    std::size_t depth = 0;
  };

  bool is_temporal(Formula formula) const { return store_.has(formula, Feature::application); }
  bool is_about_step(Formula condition) const {
    return !all_of(variables_of(store_, condition), [&](Var variable) { return is_state_.contains(variable); });
  }

  Var new_variable() {
    const Var variable = add_auxiliary_variable(store_, model_, "monitor." + std::to_string(++monitors_));
    is_state_.insert(variable);
    return variable;
  }

  void let_follow(Var monitor, Formula condition) {
    model_.initial = store_.both(model_.initial, !Formula(monitor));
    for (Transition& transition : model_.transitions) {
      transition.assignments.push_back({model_.next.at(monitor), condition});
    }
  }

  // False at first, and true after a step on which the condition held.
  Formula monitor_of(Formula condition) {
    const Var monitor = new_variable();
    let_follow(monitor, condition);
    return monitor;
  }

  Formula without_future(Formula operand) {
    if (!is_temporal(operand)) return operand;
    const Var guess = new_variable();
    assumptions_.push_back(temporal_.named("G", store_.iff(guess, operand)).value());
    return guess;
  }

  // The operands have no past operators any more.
  Formula without_past(Formula application) {
    const TemporalOperator op = temporal_.operator_of(application);
    if (!looks_back(op)) return application;
    const Formula first = without_future(store_.child(application));
    if (op == TemporalOperator::previously) return monitor_of(first);
    const Formula second = without_future(store_.child(application, 1));
    const Var held_before = new_variable();
    const Formula holds_now = store_.either(second, store_.both(first, held_before));
    let_follow(held_before, holds_now);
    return holds_now;
  }

  Property converted(Formula root) {
    const auto is_done = [&](Term node) { return !is_temporal(node) || known_.contains(node); };
    post_order(store_, root, is_done, [&](Term node) {
      if (!store_.is_boolean(node) ||
          (!is_propositional(store_.kind(node)) && store_.kind(node) != Kind::application)) {
        throw InputError(source_.name(), {}, "a temporal operator cannot stand inside a number or a quantifier");
      }
      std::vector<Property> operands;
      std::size_t depth = 0;
      for (const Formula operand : parts_of(node)) {
        const Converted part = converted_part(operand);
        operands.push_back(part.property);
        depth = std::max(depth, part.depth + 1);
      }
      if (depth > max_nesting) throw InputError(source_.name(), {}, "a specification may be nested at most 1000 deep");
      known_.insert(node, {combined(node, operands), depth});
    });
    return converted_part(root).property;
  }

  // The conjuncts without temporal operators are one part.
  Terms parts_of(Formula node) {
    const auto children = store_.children(node);
    if (store_.kind(node) != Kind::conjunction) return {children.begin(), children.end()};
    Terms parts{store_.all(filtered(children, [&](Formula child) { return !is_temporal(child); }))};
    return joined(parts, filtered(children, [&](Formula child) { return is_temporal(child); }));
  }

  Converted converted_part(Formula formula) {
    if (!known_.contains(formula.positive())) {
      const Formula condition = formula.positive();
      const Property property = is_about_step(condition)
                                    ? graph_.next(Paths::current, graph_.assertion(monitor_of(condition)))
                                    : graph_.assertion(condition);
      known_.insert(condition, {property});
    }
    const auto [property, depth] = known_.at(formula.positive());
    return {formula.negated() ? !property : property, depth};
  }

  Property combined(Formula node, const std::vector<Property>& operands) {
    switch (store_.kind(node)) {
      case Kind::conjunction: return graph_.all(operands);
      case Kind::equivalence: return graph_.iff(operands[0], operands[1]);
      case Kind::choice:
        return graph_.all({graph_.any({!operands[0], operands[1]}), graph_.any({operands[0], operands[2]})});
      default: break;
    }
    switch (temporal_.operator_of(node)) {
      case TemporalOperator::exists_next: return graph_.next(Paths::some, operands[0]);
      case TemporalOperator::exists_until: return graph_.until(Paths::some, operands[0], operands[1]);
      case TemporalOperator::all_until: return graph_.until(Paths::all, operands[0], operands[1]);
      case TemporalOperator::next: return graph_.next(Paths::current, operands[0]);
      default:
        assert(temporal_.operator_of(node) == TemporalOperator::until);
        return graph_.until(Paths::current, operands[0], operands[1]);
    }
  }

  Store& store_;
  const Source& source_;
  SymbolicModel& model_;
  PropertyGraph& graph_;
  TemporalTerms temporal_;
  IndexSet<Var> is_state_;
  std::size_t monitors_ = 0;
  Terms assumptions_;
  IndexMap<Term, Converted> known_;
};

}  // namespace

Property property_of(Store& store, const Source& source, const Specification& specification, SymbolicModel& model,
                     PropertyGraph& graph) {
  if (specification.refusal) throw InputError(*specification.refusal);
  SpecificationTranslator translator(store, source, model, graph);
  if (specification.kind == Specification::Kind::temporal) return translator.temporal(specification.formula);
  model.program.computations = Computations::maximal_paths;
  model.program.demands.clear();
  model.responses.clear();
  return translator.invariant(specification.formula);
}

}  // namespace ctlfo::core::ctl
