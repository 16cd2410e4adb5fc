#include "lia/core/solver.hpp"

#include "lia/arithmetic/arithmetic.hpp"
#include "lia/arithmetic/constraint.hpp"
#include "lia/core/clause_pool.hpp"
#include "lia/theories/congruence.hpp"
#include "lia/theories/refinement.hpp"

namespace ctlfo::core::lia {

struct Solver::State : Spare {
  struct Scope {
    Literal selector;  // assumed while the scope is open
    std::size_t first_assertion = 0;
    std::size_t live_size = 0;  // before the scope
  };

  explicit State(Context& owner) : context(owner), core(owner), arithmetic(core.add_theory<Arithmetic>()) {}

  void announce(SolverCall::Kind kind, std::span<const Formula> formulas = {}, bool answer = false) const {
    if (context.solver_observer) context.solver_observer({kind, this, formulas, answer});
  }

  std::size_t size() const { return core.sat().propositions(); }

  // The other theories join when they are first needed.
  void prepare_for(Formula formula) {
    if (refinement || !context.store.has(formula, Feature::operation)) return;
    core.add_theory<Congruence>();
    refinement = std::make_unique<Refinement>(context.store);
  }

  // Searches until a model also respects what the operations mean.
  bool solve_with_lemmas() {
    refinement->start_check();
    const Terms formulas = joined(assertions, assumed);
    while (core.solve(assumptions)) {
      auto outcome = refinement->check(formulas, core.model());
      if (auto* model = std::get_if<Model>(&outcome)) {
        refined_model = std::move(*model);
        return true;
      }
      core.sat().undo_decisions();
      for (const Formula lemma : std::get<Terms>(outcome)) encode(lemma, Literal());
    }
    return false;
  }

  void encode(Formula formula, Literal selector) {
    prepare_for(formula);
    const std::size_t before = size();
    core.require(selector, formula);
    live_size += size() - before;
  }

  void forget_encoding() {
    core.clear();
    if (refinement) refinement->clear();
    live_size = 0;
  }

  void forget_assertions() {
    forget_encoding();
    assertions.clear();
    scopes.clear();
  }

  // Whether it is as good as a new one once its assertions are forgotten, and holds little memory.
  bool is_worth_keeping() const {
    constexpr std::size_t most_propositions = 1000;
    return !is_customised && !refinement && size() <= most_propositions;
  }

  Context& context;
  Core core;
  Arithmetic& arithmetic;
  std::unique_ptr<Refinement> refinement;
  std::optional<Model> refined_model;
  std::unique_ptr<ClausePool::Member> membership;
  bool is_customised = false;
  Terms assertions;
  std::vector<Scope> scopes;
  std::size_t live_size = 0;  // the propositions that the assertions brought in
  Terms assumed;
  Literals assumptions;  // the selectors, then a literal for each of `assumed`
};

Solver::Solver(Context& context) {
  if (context.spare_solvers.empty()) {
    state_ = std::make_unique<State>(context);
    return;
  }
  state_.reset(&dynamic_cast<State&>(*context.spare_solvers.back().release()));
  context.spare_solvers.pop_back();
  state_->forget_assertions();
}

Solver::Solver(Solver&& other) noexcept = default;

Solver& Solver::operator=(Solver&& other) noexcept {
  std::swap(state_, other.state_);
  return *this;
}

// NOLINTNEXTLINE(bugprone-exception-escape): there is room for the spare
Solver::~Solver() {
  if (!state_) return;
  state_->announce(SolverCall::Kind::destroy);
  auto& spares = state_->context.spare_solvers;
  const bool was_interrupted = std::uncaught_exceptions() > 0;
  if (!was_interrupted && state_->is_worth_keeping() && spares.size() < spares.capacity()) {
    spares.push_back(std::move(state_));
  }
}

void Solver::clear() {
  state_->announce(SolverCall::Kind::clear);
  state_->forget_assertions();
}

void Solver::sweep_if_cluttered() {
  const std::size_t tolerated = state_->context.option(Option::solver_stale_propositions);
  State& state = *state_;
  state.core.sat().undo_decisions();
  if (state.size() <= 2 * state.live_size + tolerated) return;
  state.forget_encoding();
  Literal selector;
  std::size_t next = 0;
  for (State::Scope& scope : state.scopes) {
    while (next < scope.first_assertion) state.encode(state.assertions[next++], selector);
    scope.selector = selector = state.core.sat().add_proposition();
    scope.live_size = state.live_size++;
  }
  while (next < state.assertions.size()) state.encode(state.assertions[next++], selector);
}

void Solver::add(Formula formula) {
  State& state = *state_;
  if (formula.is_true()) return;
  state.core.sat().undo_decisions();
  state.announce(SolverCall::Kind::add, std::array{formula});
  state.assertions.push_back(formula);
  state.encode(formula, state.scopes.empty() ? Literal() : state.scopes.back().selector);
}

void Solver::push() {
  State& state = *state_;
  sweep_if_cluttered();
  state.announce(SolverCall::Kind::push);
  state.scopes.push_back({state.core.sat().add_proposition(), state.assertions.size(), state.live_size++});
}

void Solver::pop() {
  State& state = *state_;
  assert(!state.scopes.empty());
  const State::Scope scope = state.scopes.back();
  state.announce(SolverCall::Kind::pop);
  state.scopes.pop_back();
  state.assertions.resize(scope.first_assertion);
  state.live_size = scope.live_size;
  state.core.sat().undo_decisions();
  state.core.sat().add_clause({!scope.selector});
}

const Terms& Solver::assertions() const { return state_->assertions; }
bool Solver::has_scopes() const { return !state_->scopes.empty(); }
bool Solver::has_met_operations() const { return state_->refinement != nullptr; }
void Solver::vary(unsigned number) {
  state_->is_customised = true;
  state_->core.sat().vary(number);
}

void Solver::join(ClausePool& pool, bool takes_clauses) {
  state_->is_customised = true;
  state_->membership = std::make_unique<ClausePool::Member>(pool, state_->core, takes_clauses);
  state_->core.sat().exchange_with(state_->membership.get());
}

void Solver::leave_pool() {
  state_->core.sat().exchange_with(nullptr);
  state_->membership.reset();
}

bool Solver::check(std::span<const Formula> assumptions) {
  State& state = *state_;
  sweep_if_cluttered();
  state.assumed.assign(assumptions.begin(), assumptions.end());
  state.assumptions.clear();
  for (const State::Scope& scope : state.scopes) state.assumptions.push_back(scope.selector);
  for (const Formula assumption : assumptions) {
    state.prepare_for(assumption);
    state.assumptions.push_back(state.core.literal(assumption));
  }
  const bool answer = state.refinement ? state.solve_with_lemmas() : state.core.solve(state.assumptions);
  CTLFO_EXPENSIVE_ASSERT(!answer || model().holds(state.context.store.all(joined(state.assertions, assumptions))));
  state.announce(SolverCall::Kind::check, assumptions, answer);
  return answer;
}

Model Solver::model() const {
  if (state_->refinement) return state_->refined_model.value();
  Model model = state_->core.model();
  model.evaluate_operations();
  return model;
}

Terms Solver::core() const {
  const State& state = *state_;
  Literals needed = state.core.sat().core();
  sort_unique(needed);
  std::vector<bool> taken(needed.size());
  Terms core;
  for (std::size_t i = 0; i < state.assumed.size(); ++i) {
    const Literal literal = state.assumptions[state.scopes.size() + i];
    const auto place =
        static_cast<std::size_t>(std::lower_bound(needed.begin(), needed.end(), literal) - needed.begin());
    if (place == needed.size() || needed[place] != literal || taken[place]) continue;
    taken[place] = true;
    core.push_back(state.assumed[i]);
  }
  return core;
}

void Solver::keep_consequences() {
  state_->is_customised = true;
  state_->arithmetic.record_combinations(true);
}

Terms Solver::consequences() const {
  const State& state = *state_;
  Store& store = state.context.store;
  Terms sums;
  for (const Arithmetic::Combination& combination : state.arithmetic.combinations()) {
    Constraint sum;
    for (const auto& [literal, weight] : combination) {
      const auto first = state.assumptions.begin() + static_cast<std::ptrdiff_t>(state.scopes.size());
      const Formula assumed =
          state.assumed[static_cast<std::size_t>(std::find(first, state.assumptions.end(), literal) - first)];
      const auto summand = as_constraint(store, assumed);
      if (!summand || !summand->is_inequality()) continue;
      sum.term.add(summand->term, weight);
      if (summand->relation == Relation::negative) sum.relation = Relation::negative;
    }
    const Formula formula = as_formula(store, sum);
    if (!formula.is_true() && !contains(sums, formula) && !contains(state.assumed, formula)) sums.push_back(formula);
  }
  return sums;
}

std::optional<Supremum> Solver::local_supremum(const Linear& objective) {
  if (objective.is_constant()) return Supremum{objective.constant()};
  State& state = *state_;
  // A branch on an integer, or any other choice of the search, would cut off solutions.
  state.core.sat().undo_search();
  const Rational factor = objective.primitive_factor() * objective.monomials().front().coefficient.sign();
  const Column column =
      state.arithmetic.column_of(state.context.store.sum((objective - objective.constant()) * factor));
  Simplex& simplex = state.arithmetic.simplex();
  if (!simplex.optimise(column, factor.sign() > 0 ? Side::upper : Side::lower)) return std::nullopt;
  return Supremum{simplex.value(column).standard / factor + objective.constant(),
                  simplex.value(column).infinitesimal.is_zero()};
}

std::optional<Model> find_model(Context& context, Formula formula) {
  if (formula.is_false()) return std::nullopt;
  Solver solver(context);
  solver.add(formula);
  if (!solver.check()) return std::nullopt;
  return solver.model();
}

}  // namespace ctlfo::core::lia
