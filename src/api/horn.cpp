#include <ctlfo/horn.hpp>

#include "api/job.hpp"
#include "horn/certificate/checker.hpp"
#include "horn/certificate/verdict.hpp"
#include "horn/scheduling/script_solver.hpp"
#include "horn/system/clausify.hpp"
#include "horn/system/reader.hpp"
#include "horn/system/writer.hpp"

namespace ctlfo {
namespace {

namespace horn = core::horn;

void report(const horn::HornCheck& check, const horn::Outcome& outcome, const Options& options, Result& result) {
  if (const auto* failure = std::get_if<horn::GaveUp>(&outcome.finding)) {
    result.reason = failure->reason;
    return;
  }
  const bool is_solved = std::holds_alternative<horn::Solution>(outcome.finding);
  result.answer = is_solved ? Answer::sat : Answer::unsat;
  result.engine = outcome.engine;
  if (options.certificate) result.certificate = horn::certificate_for(*outcome.context, check.system, outcome.finding);
  const bool is_asked_for = is_solved ? check.wants_model : check.wants_proof;
  if (is_asked_for || options.detail == Detail::full) result.model = horn::evidence_text(check.system, outcome);
  if (check.is_query) {
    result.warnings.emplace_back(is_solved
                                     ? "'sat' means that the query is not reachable; z3's word for that is 'unsat'"
                                     : "'unsat' means that the query is reachable; z3's word for that is 'sat'");
  }
}

}  // namespace

Result solve_horn(Context& context, const Text& system) {
  return run_job(context, [&](Job& job, logic::Context& own, Result& result) {
    const horn::HornScript script = horn::read_script(own, source_of(system));
    const horn::HornCheck& check = script.as_one_check();
    report(check, horn::solve(own, check.system, job.solve_options()), context.options(), result);
  });
}

std::vector<Result> solve_horn_script(Context& context, const Text& script) {
  std::vector<Result> results;
  const Result whole = run_job(context, [&](Job& job, logic::Context& own, Result& /*result*/) {
    Options options = context.options();
    for (const horn::HornCheck& check : horn::read_script(own, source_of(script)).checks) {
      Result result;
      const auto reason =
          stopped_reason([&] { report(check, horn::solve(own, check.system, job.solve_options()), options, result); });
      results.push_back(reason ? Result{.reason = *reason} : std::move(result));
      options.certificate = false;
    }
  });
  if (results.empty()) return {whole};
  results.front().statistics = whole.statistics;
  return results;
}

Result check_horn(Context& context, const Text& system, const Text& certificate) {
  return run_job(context, [&](Job& /*job*/, logic::Context& own, Result& result) {
    const horn::HornScript script = horn::read_script(own, source_of(system));
    const horn::CertificateReader definitions(own, source_of(certificate));
    const bool refutes = definitions.heading().claim == "unsat";
    const auto flaw_for = refutes ? horn::flaw_as_refutation : horn::flaw_as_solution;
    std::optional<std::string> flaw = flaw_for(own, script.checks.front().system, definitions);
    if (flaw && script.any_query && !flaw_for(own, script.any_query->system, definitions)) flaw.reset();
    result.answer = refutes ? Answer::unsat : Answer::sat;
    if (flaw) result = {.answer = Answer::invalid, .reason = *flaw};
  });
}

Term Predicate::operator()(const std::vector<Term>& arguments) const {
  if (arguments.size() != parameters_.size()) {
    throw UsageError("the predicate takes " + logic::counted(parameters_.size(), "argument"));
  }
  const auto& state = Access::state(application_);
  logic::Terms nodes;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    nodes.push_back(Access::unwrap_plain(state, arguments[i], parameters_[i].sort()));
  }
  logic::Store& store = state->terms.store;
  return Access::wrap(state, store.apply(store.predicate(Access::unwrap(state, application_)), nodes));
}

// Predicates are numbered throughout the context, so that one of another system is recognised.
struct HornSystem::State {
  // The formula with the system's own numbers for its predicates.
  logic::Formula localised(const Term& formula) const {
    logic::Store& store = context->terms.store;
    return logic::replace_applications(store, Access::unwrap(context, formula, Sort::boolean),
                                       [&](logic::Formula application) {
                                         const logic::PredicateId* number = numbers.find(store.predicate(application));
                                         if (number == nullptr) {
                                           throw UsageError("the predicate belongs to another Horn system");
                                         }
                                         return store.apply(*number, store.children(application));
                                       });
  }

  std::shared_ptr<Context::State> context;
  logic::IndexMap<logic::PredicateId, logic::PredicateId> numbers;
  horn::System system;
  std::unique_ptr<horn::CertificateReader> model;
};

HornSystem::HornSystem(Context& context) : state_(std::make_shared<State>()) {
  state_->context = Access::state(context);
}

Predicate HornSystem::add_predicate(const std::string& name, const std::vector<Sort>& sorts, bool well_founded) {
  auto& predicates = state_->system.predicates;
  const bool taken = logic::any_of(predicates, [&](const horn::Predicate& other) { return other.name == name; });
  if (taken || name.empty() || name.find_first_of("|\\") != std::string::npos) {
    throw UsageError(logic::in_quotes(name) + " cannot name a new predicate");
  }
  logic::Store& store = state_->context->terms.store;
  logic::Vars parameters;
  for (const Sort sort : sorts) {
    parameters.push_back(store.fresh(inner_sort(*state_->context, sort), "x" + std::to_string(parameters.size())));
  }
  const logic::PredicateId number(state_->context->predicates++);
  state_->numbers.insert(number, predicates.add({name, parameters, well_founded}));
  state_->model.reset();
  const auto wrap = [&](logic::Term term) { return Access::wrap(state_->context, term); };
  return {wrap(store.apply(number, logic::as_terms(parameters))), logic::mapped(parameters, wrap)};
}

Predicate HornSystem::declare(const std::string& name, const std::vector<Sort>& sorts) {
  return add_predicate(name, sorts, false);
}
Predicate HornSystem::declare_well_founded(const std::string& name, const std::vector<Sort>& state) {
  return add_predicate(name, logic::joined(state, state), true);
}

void HornSystem::add(const Term& constraint) {
  const logic::Formula formula = state_->localised(constraint);
  const logic::Store& store = state_->context->terms.store;
  logic::pre_order(store, std::array{formula}, [&](logic::Term node) {
    if (store.is_operation(node, logic::OperatorKind::function)) {
      throw UsageError("a Horn system may have no functions, and no division by a variable");
    }
    return store.has(node, logic::Feature::operation);
  });
  const Job job(*state_->context);
  std::vector<horn::Clause> clauses;
  try {
    run_or_throw([&] { clauses = horn::clausify(state_->context->terms, formula); });
  } catch (const horn::NotHorn& error) {
    throw UsageError(error.what());
  }
  state_->model.reset();
  for (horn::Clause& clause : clauses) {
    clause.meaning = "constraint " + std::to_string(state_->system.clauses.size() + 1);
    state_->system.clauses.add(std::move(clause));
  }
}

// Solving the text makes the certificate one for to_text(), and keeps the engines' terms out of the context.
Result HornSystem::solve() {
  Context::State& context = *state_->context;
  const Text text = to_text();
  std::string definitions;
  Context owner = Access::context_of(state_->context);
  Result result = run_job(owner, [&](Job& job, logic::Context& own, Result& found) {
    const horn::HornCheck check{horn::read_system(own, source_of(text))};
    const horn::Outcome outcome = horn::solve(own, check.system, job.solve_options());
    report(check, outcome, context.options, found);
    if (found.answer == Answer::sat) {
      definitions =
          horn::write_definitions(outcome.context->store, check.system, std::get<horn::Solution>(outcome.finding));
    }
  });
  state_->model.reset();
  if (result.answer == Answer::sat) {
    state_->model = std::make_unique<horn::CertificateReader>(context.terms, logic::Source("<model>", definitions));
  }
  return result;
}

Term HornSystem::interpret(const Term& formula) const {
  if (!state_->model) throw UsageError("this needs a solve() that answered sat, with no change since");
  logic::Store& store = state_->context->terms.store;
  horn::System ordinary{state_->system.predicates, {}};
  for (horn::Predicate& predicate : ordinary.predicates) predicate.well_founded = false;
  const horn::Solution solution = state_->model->solution_for(ordinary).solution;
  return Access::wrap(state_->context, horn::interpret(store, ordinary, solution, state_->localised(formula)));
}

Text HornSystem::to_text() const {
  return {"<system>", horn::write_system(state_->context->terms.store, state_->system)};
}

}  // namespace ctlfo
