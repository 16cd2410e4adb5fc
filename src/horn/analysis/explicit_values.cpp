#include "horn/analysis/explicit_values.hpp"

#include <deque>

#include "horn/transform/transformation.hpp"
#include "lia/core/solver.hpp"

namespace ctlfo::core::horn {
namespace {

// A state is an application. Each argument is a number, a variable that stands for any value, or writes of numbers on
// top of such a variable or of a constant array.
class ExplicitValues {
 public:
  ExplicitValues(Context& context, const Rules& rules, bool keeps_constant_arrays)
      : context_(context),
        store_(context.store),
        rules_(rules),
        keeps_constant_arrays_(keeps_constant_arrays),
        solver_(context),
        uses_(rules.parameters.size()),
        states_(rules.parameters.size()) {
    for (const Vars& parameters : rules.parameters) unknown_.add(copies_of(store_, parameters));
  }

  std::optional<Interpretation> run() {
    for (const Rule& rule : rules_.rules) {
      if (rule.body.size() > 1) return std::nullopt;
      if (!rule.body.empty()) uses_[rule.body[0].predicate].push_back(&rule);
      if (rule.body.empty() && !apply(rule, {})) return std::nullopt;
    }
    for (; !pending_.empty(); pending_.pop_front()) {
      for (const Rule* rule : uses_[store_.predicate(pending_.front())]) {
        if (!apply(*rule, store_.children(pending_.front()))) return std::nullopt;
      }
    }
    Interpretation model;
    for (const Terms& states : states_) {
      model.add(store_.any(mapped(states, [&](Formula state) { return formula_of(state); })));
    }
    return model;
  }

  bool has_met_query() const { return has_met_query_; }

 private:
  // Puts in the numbers that the guard gives to variables, until it gives no more.
  void propagate(Formula& guard, Terms& values) {
    for (bool has_found = !guard.is_true(); std::exchange(has_found, false);) {
      Substitution fixed(store_);
      IndexSet<Term> bound;
      for (const Formula conjunct : conjuncts_of(store_, guard)) {
        if (store_.kind(conjunct) != Kind::equals || conjunct.negated()) continue;
        const Term form = store_.child(conjunct);
        if (!store_.is_variable(form) || !bound.insert(form)) continue;
        fixed.bind(form.var(), store_.sum(store_.constant(conjunct)));
        has_found = true;
      }
      guard = fixed(guard);
      values = fixed(values);
    }
  }

  bool is_satisfiable(Formula guard) {
    if (guard.is_true() || guard.is_false()) return guard.is_true();
    if (const bool* known = satisfiable_.find(guard)) return *known;
    solver_.clear();
    solver_.add(guard);
    return satisfiable_[guard] = solver_.check();
  }

  Term known_cells(Term array, Var unknown) {
    std::map<Rational, Term> cells;
    for (; store_.is_operation(array, OperatorKind::store) && store_.is_number(store_.child(array, 1));
         array = store_.child(array)) {
      cells.try_emplace(store_.linear(store_.child(array, 1)).constant(), store_.child(array, 2));
    }
    context_.budget.charge(4 * cells.size());
    const std::size_t forgotten =
        std::erase_if(cells, [&](const auto& cell) { return !store_.is_number(cell.second); });
    const bool is_constant = keeps_constant_arrays_ && forgotten == 0 && store_.signature(array) == 0 &&
                             store_.is_operation(array, OperatorKind::constant_array);
    Term result = is_constant ? array : Term(unknown);
    for (const auto& [index, value] : cells) result = store_.store(result, store_.sum(index), value);
    return result;
  }

  // False if the analysis must give up.
  bool apply(const Rule& rule, std::span<const Term> state) {
    Substitution here(store_);
    IndexSet<Term> bound;
    for (std::size_t i = 0; i < state.size(); ++i) {
      const Term argument = rule.body[0].arguments[i];
      if (store_.is_variable(argument) && bound.insert(argument)) here.bind(argument.var(), state[i]);
    }
    Formula guard = here(rule.guard);
    if (guard.is_false()) return true;
    Terms values = rule.head ? here(rule.head->arguments) : Terms();
    propagate(guard, values);
    if (!is_satisfiable(guard)) return true;
    has_met_query_ = !rule.head;
    if (has_met_query_) return false;
    const PredicateId head = rule.head->predicate;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const bool is_known = store_.is_number(values[i]) || store_.kind(values[i]) == Kind::truth;
      if (!is_known) {
        values[i] = store_.is_array(values[i]) ? known_cells(values[i], unknown_[head][i]) : unknown_[head][i];
      }
    }
    if (const Formula next = store_.apply(head, values); seen_.insert(next)) {
      states_[head].push_back(next);
      pending_.push_back(next);
    }
    return seen_.size() <= context_.option(Option::values_states) &&
           states_[head].size() <= context_.option(Option::execution_cases);
  }

  Formula formula_of(Formula state) {
    Terms conditions;
    const Vars& parameters = rules_.parameters[store_.predicate(state)];
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      Term value = store_.child(state, i);
      if (store_.signature(value) == 0) {
        conditions.push_back(store_.same(parameters[i], value));
        continue;
      }
      for (; store_.is_operation(value, OperatorKind::store); value = store_.child(value)) {
        conditions.push_back(store_.same(store_.select(parameters[i], store_.child(value, 1)), store_.child(value, 2)));
      }
    }
    return store_.all(conditions);
  }

  Context& context_;
  Store& store_;
  const Rules& rules_;
  bool keeps_constant_arrays_;
  Solver solver_;
  IndexVector<PredicateId, Vars> unknown_;
  IndexVector<PredicateId, std::vector<const Rule*>> uses_;
  IndexVector<PredicateId, Terms> states_;
  IndexSet<Formula> seen_;
  std::deque<Formula> pending_;
  IndexMap<Formula, bool> satisfiable_;
  bool has_met_query_ = false;
};

}  // namespace

// Single cells are much easier to check than whole arrays, so those are kept only if that is needed.
std::optional<Interpretation> solve_by_explicit_values(Context& context, const Rules& rules) {
  const Transformed simple = simplify_rules(context, rules, false);
  for (const bool keeps_constant_arrays : {false, true}) {
    ExplicitValues analysis(context, simple.rules, keeps_constant_arrays);
    if (std::optional<Interpretation> model = analysis.run()) return std::get<Interpretation>(simple.back(*model));
    if (!analysis.has_met_query()) break;
  }
  return std::nullopt;
}

}  // namespace ctlfo::core::horn
