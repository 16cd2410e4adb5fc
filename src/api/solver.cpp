#include "api/job.hpp"
#include "lia/elimination/quantifiers.hpp"
#include "lia/frontend/optimisation.hpp"
#include "lia/frontend/quantified_solver.hpp"

namespace ctlfo {
namespace {

// NOLINTNEXTLINE(misc-no-recursion): a sort has at most 1000 characters
bool has_constants(const logic::Sorts& sorts, logic::Sort sort) {
  if (!sorts.is_array(sort)) return sort.is_built_in();
  return has_constants(sorts, sorts.index_of(sort)) && has_constants(sorts, sorts.element_of(sort));
}

}  // namespace

struct Solver::State {
  explicit State(std::shared_ptr<Context::State> owner) : context(std::move(owner)), solver(context->terms) {}

  void require(Answer answer) const {
    if (last != answer) {
      throw UsageError("this needs a check that answered " + std::string(to_string(answer)) + ", with no change since");
    }
  }

  logic::Term supported(const Term& term, std::optional<Sort> sort) const {
    const logic::Term node = Access::unwrap_plain(context, term, sort);
    if (core::lia::quantifies_over_operations(context->terms.store, node)) {
      throw UsageError(std::string(core::lia::no_quantifier_over_operations));
    }
    return node;
  }

  // Runs `work` within the limits; it sets `last`.
  Answer attempt(const std::function<void()>& work) {
    Job job(*context);
    job.enter(context->terms);
    last = Answer::unknown;
    reason = stopped_reason(work).value_or("");
    if (!reason.empty()) last = Answer::unknown;
    return *last;
  }

  std::shared_ptr<Context::State> context;
  core::lia::QuantifiedSolver solver;
  std::optional<Answer> last;
  std::string reason;
};

Solver::Solver(Context& context) : state_(std::make_shared<State>(Access::state(context))) {}

void Solver::add(const Term& formula) {
  state_->solver.add(state_->supported(formula, Sort::boolean));
  state_->last.reset();
}

void Solver::push() {
  state_->solver.push();
  state_->last.reset();
}

void Solver::pop() {
  if (state_->solver.scopes() == 0) throw UsageError("there is no scope to pop");
  state_->solver.pop();
  state_->last.reset();
}

Answer Solver::check(const std::vector<Term>& assumptions) {
  const logic::Terms assumed =
      logic::mapped(assumptions, [&](const Term& term) { return state_->supported(term, Sort::boolean); });
  return state_->attempt([&] { state_->last = state_->solver.check(assumed) ? Answer::sat : Answer::unsat; });
}

Term Solver::value(const Term& term) {
  state_->require(Answer::sat);
  logic::Term result = state_->supported(term, std::nullopt);
  if (!has_constants(state_->context->terms.store.sorts(), state_->context->terms.store.sort(result))) {
    throw UsageError("the elements of a declared sort have no values to show: ask whether two are equal");
  }
  const Job job(*state_->context);
  run_or_throw([&] { result = state_->solver.value(result); });
  return Access::wrap(state_->context, result);
}

std::vector<Term> Solver::core() const {
  state_->require(Answer::unsat);
  return logic::mapped(state_->solver.core(),
                       [&](logic::Formula formula) { return Access::wrap(state_->context, formula); });
}

const std::string& Solver::reason_unknown() const {
  state_->require(Answer::unknown);
  return state_->reason;
}

Optimum Solver::maximize(const Term& objective) {
  logic::Context& context = state_->context->terms;
  const logic::Term goal = Access::unwrap_plain(state_->context, objective, Sort::real);
  require_linear(context.store, goal, "an optimum");
  for (const logic::Formula formula : state_->solver.assertions()) require_linear(context.store, formula, "an optimum");
  Optimum optimum;
  optimum.answer = state_->attempt([&] {
    state_->last = state_->solver.check() ? Answer::sat : Answer::unsat;
    if (state_->last == Answer::unsat) return;
    const logic::Formula problem =
        core::lia::eliminate_quantifiers(context, context.store.all(state_->solver.assertions()));
    const auto best =
        core::lia::maximise(context, problem, context.store.linear(core::lia::eliminate_quantifiers(context, goal)));
    if (!best) return;
    optimum.bound = Access::wrap(state_->context, context.store.sum(best->value));
    optimum.attained = best->attained;
  });
  if (state_->last == Answer::sat) state_->last.reset();
  return optimum;
}

Optimum Solver::minimize(const Term& objective) {
  Optimum optimum = maximize(-objective);
  if (optimum.bound) optimum.bound = -*optimum.bound;
  return optimum;
}

}  // namespace ctlfo
