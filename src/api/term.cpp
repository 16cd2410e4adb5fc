#include "api/job.hpp"
#include "lia/elimination/interpolation.hpp"
#include "lia/elimination/quantifiers.hpp"
#include "logic/smtlib/operators.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo {
namespace {

logic::Store& store_of(const Term& term) { return Access::state(term)->terms.store; }
logic::Term node_of(const Term& term, std::optional<Sort> sort = {}) {
  return Access::unwrap(Access::state(term), term, sort);
}

Term constant_beside(const Term& other, std::int64_t value) {
  return Access::wrap(Access::state(other), store_of(other).sum(logic::Integer(value)));
}

std::optional<logic::Term> apply_any_operator(logic::Store& store, std::string_view name, const logic::Terms& nodes) {
  try {
    return logic::smtlib::apply_operator(store, name, nodes);
  } catch (const logic::smtlib::OperatorError& error) {
    if (!error.is_nonlinear) throw UsageError(error.cause);
  }
  return logic::smtlib::apply_nonlinear_operator(store, name, nodes);
}

}  // namespace

const std::shared_ptr<Context::State>& Access::state(const Term& term) {
  if (!term.context_) throw UsageError("the term was moved from");
  return term.context_;
}

logic::Term Access::unwrap(const std::shared_ptr<Context::State>& state, const Term& term, std::optional<Sort> sort) {
  if (Access::state(term) != state) throw UsageError("the term belongs to another context");
  const auto node = logic::Term::from_raw(term.node_);
  const logic::Store& store = state->terms.store;
  if (!sort || store.sort(node).fits(inner_sort(*state, *sort))) return node;
  if (!store.sort(node).is_built_in() || !inner_sort(*state, *sort).is_built_in()) {
    throw UsageError("expected a term of sort " + store.sorts().text(inner_sort(*state, *sort)) + ", not " +
                     store.sorts().text(store.sort(node)));
  }
  if (*sort == Sort::boolean) throw UsageError("expected a formula, not a number");
  throw UsageError(*sort == Sort::real ? "expected a number, not a formula" : "expected an integer term");
}

logic::Term Access::unwrap_plain(const std::shared_ptr<Context::State>& state, const Term& term,
                                 std::optional<Sort> sort) {
  const logic::Term node = unwrap(state, term, sort);
  if (state->terms.store.has(node, logic::Feature::application)) {
    throw UsageError("a predicate belongs in a Horn system");
  }
  return node;
}

void require_linear(const logic::Store& store, logic::Term term, std::string_view purpose) {
  if (!store.has(term, logic::Feature::operation) && store.sort(term).is_built_in()) return;
  throw UsageError(std::string(purpose) + " needs linear arithmetic, without functions, arrays and products");
}

Sort Term::sort() const { return public_sort(*Access::state(*this), store_of(*this).sort(node_of(*this))); }
bool Term::is(const Term& other) const { return context_ == other.context_ && node_ == other.node_; }

std::string Term::to_string() const {
  const logic::Store& store = store_of(*this);
  if (store.has(node_of(*this), logic::Feature::quantifier) || store.has(node_of(*this), logic::Feature::application)) {
    throw UsageError("only terms without quantifiers and predicates can be printed");
  }
  return logic::smtlib::to_text(store, node_of(*this));
}

std::optional<std::int64_t> Term::as_integer() const {
  const logic::Store& store = store_of(*this);
  if (!store.is_number(node_of(*this)) || sort() != Sort::integer) return std::nullopt;
  const logic::Integer& value = store.linear(node_of(*this)).constant().numerator();
  if (value < std::numeric_limits<std::int64_t>::min() || value > std::numeric_limits<std::int64_t>::max()) {
    return std::nullopt;
  }
  return (value / 4).small() * 4 + (value % 4).small();
}

std::optional<bool> Term::as_boolean() const {
  if (store_of(*this).kind(node_of(*this)) != logic::Kind::truth) return std::nullopt;
  return node_of(*this).is_true();
}

Term variable(Context& context, const std::string& name, Sort sort) {
  const auto& state = Access::state(context);
  return Access::wrap(state, state->terms.store.fresh(inner_sort(*state, sort), name));
}

Term truth(Context& context, bool value) { return Access::wrap(Access::state(context), logic::Term::truth(value)); }
Term number(Context& context, std::int64_t value) { return constant_beside(truth(context, true), value); }

Term number(Context& context, const std::string& text) {
  const auto read = [&](std::string_view part) {
    const std::string_view digits = part.substr(part.starts_with('-') ? 1 : 0);
    const bool wellformed = !digits.empty() && digits[0] != '.' &&
                            digits.find_first_not_of("0123456789.") == std::string_view::npos &&
                            std::ranges::count(digits, '.') <= 1;
    if (!wellformed || digits.size() > logic::max_digits) {
      throw UsageError(logic::in_quotes(text) + " is not a number of at most 100000 digits");
    }
    return logic::smtlib::read_number(part);
  };
  const std::size_t slash = text.find('/');
  const logic::Rational divisor = slash == std::string::npos ? 1 : read(std::string_view(text).substr(slash + 1));
  if (divisor.is_zero()) throw UsageError("division by zero");
  return Access::wrap(Access::state(context),
                      Access::state(context)->terms.store.sum(read(std::string_view(text).substr(0, slash)) / divisor));
}

Term apply(std::string_view name, const std::vector<Term>& operands) {
  if (operands.empty()) throw UsageError("an operator needs an operand");
  const auto& state = Access::state(operands[0]);
  const logic::Terms nodes =
      logic::mapped(operands, [&](const Term& operand) { return Access::unwrap(state, operand); });
  try {
    if (const auto result = apply_any_operator(state->terms.store, name, nodes)) return Access::wrap(state, *result);
  } catch (const logic::Interruption& interruption) {
    throw Interrupted(interruption.what());
  }
  throw UsageError("there is no operator " + logic::in_quotes(name));
}

Term apply(std::string_view name, const Term& left, std::int64_t right) {
  return apply(name, left, constant_beside(left, right));
}
Term apply(std::string_view name, std::int64_t left, const Term& right) {
  return apply(name, constant_beside(right, left), right);
}

// The bound variables are renamed, so that the caller's may also occur outside.
Term exists(const std::vector<Term>& variables, const Term& body) {
  const auto& state = Access::state(body);
  logic::Store& store = store_of(body);
  const logic::Vars bound = logic::mapped(variables, [&](const Term& variable) {
    if (!store.is_variable(Access::unwrap(state, variable))) throw UsageError("only variables can be quantified");
    return node_of(variable).var();
  });
  const logic::Vars fresh = logic::copies_of(store, bound);
  return Access::wrap(
      state,
      store.exists(fresh, logic::Substitution(store, bound, logic::as_terms(fresh))(node_of(body, Sort::boolean))));
}

Term forall(const std::vector<Term>& variables, const Term& body) { return !exists(variables, !body); }

Term eliminate_quantifiers(const Term& formula) {
  const auto& state = Access::state(formula);
  logic::Formula result = Access::unwrap_plain(state, formula, Sort::boolean);
  require_linear(state->terms.store, result, "eliminating quantifiers or interpolating");
  Job job(*state);
  job.enter(state->terms);
  run_or_throw([&] { result = core::lia::eliminate_quantifiers(state->terms, result); });
  return Access::wrap(state, result);
}

std::optional<Term> interpolate(const Term& first, const Term& second) {
  const auto& state = Access::state(first);
  Access::unwrap_plain(state, second, Sort::boolean);
  const logic::Formula a = node_of(eliminate_quantifiers(first));
  const logic::Formula b = node_of(eliminate_quantifiers(second));
  std::optional<logic::Formula> result;
  Job job(*state);
  job.enter(state->terms);
  run_or_throw([&] {
    const logic::Vars others = logic::variables_of(state->terms.store, b);
    const auto is_shared = [&](logic::Var v) { return std::binary_search(others.begin(), others.end(), v); };
    result = core::lia::interpolate(state->terms, a, b,
                                    logic::filtered(logic::variables_of(state->terms.store, a), is_shared));
  });
  return result ? std::optional(Access::wrap(state, *result)) : std::nullopt;
}

}  // namespace ctlfo
