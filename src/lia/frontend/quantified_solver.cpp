#include "lia/frontend/quantified_solver.hpp"

#include <stdexcept>

#include "lia/elimination/projection.hpp"
#include "lia/elimination/quantifiers.hpp"
#include "lia/frontend/constant_choices.hpp"
#include "lia/frontend/tables.hpp"
#include "lia/frontend/wrap_arounds.hpp"
#include "lia/rivals/rivalry.hpp"

namespace ctlfo::core::lia {

bool quantifies_over_operations(const Store& store, Term term) {
  bool is_found = false;
  pre_order(store, std::array{term}, [&](Term node) {
    const bool has_both = store.has(node, Feature::quantifier) && store.has(node, Feature::operation);
    is_found = is_found || (has_both && store.kind(node) == Kind::exists);
    return has_both;
  });
  return is_found;
}

void QuantifiedSolver::pop() {
  assertions_.resize(scope_starts_.back());
  scope_starts_.pop_back();
  if (!intact_ || encoded_scopes_ <= scope_starts_.size()) return;
  intact_ = false;
  solver_.pop();
  intact_ = true;
  --encoded_scopes_;
  encoded_ = assertions_.size();
}

void QuantifiedSolver::restart() {
  solver_.clear();
  equalities_.emplace(context_.store);
  encoded_ = encoded_scopes_ = 0;
  pristine_ = true;
}

Formula QuantifiedSolver::abstract(Formula formula) {
  Store& store = context_.store;
  const auto is_plain = [&](Term node) { return !store.has(node, Feature::quantifier); };
  if (is_plain(formula)) return formula;
  pre_order(store, std::array{formula}, [&](Term node) {
    if (is_plain(node) || abstractions_.contains(node)) return false;
    if (store.kind(node) != Kind::exists) return true;
    Vars bound;
    Formula body = node;
    for (; store.kind(body) == Kind::exists && !body.negated(); body = store.body(body)) {
      append(bound, store.bound_variables(body));
    }
    const Vars fresh = copies_of(store, bound);
    const Formula matrix = Substitution(store, bound, as_terms(fresh))(eliminate_quantifiers(context_, body));
    const Formula proxy = store.fresh(Sort::boolean);
    quantifiers_.insert(proxy, {proxy, fresh, matrix});
    abstractions_.insert(node, proxy);
    return false;
  });
  return transform(store, formula, abstractions_, is_plain, [](Term /*old*/, Term rebuilt) { return rebuilt; });
}

// Equalities are solved only in the first batch outside all scopes, since later ones may be withdrawn, or may speak of
// variables that are already encoded.
void QuantifiedSolver::flush() {
  Store& store = context_.store;
  while (true) {
    const bool innermost = encoded_scopes_ == scope_starts_.size();
    const std::size_t end = innermost ? assertions_.size() : scope_starts_[encoded_scopes_];
    const Formula batch = abstract(store.all(std::span(assertions_).subspan(encoded_, end - encoded_)));
    const Formula solved = pristine_
                               ? equalities_->solve(with_wrap_arounds_stated(store, with_tables_as_sums(store, batch)))
                               : equalities_->apply(batch);
    solver_.add(expand_constant_choices(store, factor_wrap_arounds(store, solved)));
    pristine_ = false;
    encoded_ = end;
    if (innermost) return;
    solver_.push();
    ++encoded_scopes_;
  }
}

// Learns a lemma if the model gives the quantifier's proxy a value that it does not have.
bool QuantifiedSolver::is_refuted(const Quantifier& quantifier, Model& model) {
  Store& store = context_.store;
  if (model.holds(quantifier.proxy)) {
    if (model.holds(quantifier.body)) return false;
    solver_.add(equalities_->apply(store.implies(quantifier.proxy, quantifier.body)));
    return true;
  }
  const Vars free =
      filtered(variables_of(store, quantifier.body), [&](Var v) { return !contains(quantifier.bound, v); });
  const Terms values = mapped(free, [&](Var variable) { return model.constant(variable, store); });
  std::optional<Model> witness = find_model(context_, Substitution(store, free, values)(quantifier.body));
  if (!witness) return false;
  for (const Var variable : free) witness->set(variable, model.value(variable));
  const Formula region = store.all(project(context_, quantifier.body, quantifier.bound, *witness));
  solver_.add(equalities_->apply(store.implies(region, quantifier.proxy)));
  return true;
}

// False when the solver's model is one of the input.
bool QuantifiedSolver::refine(Formula checked) {
  Store& store = context_.store;
  Model& model = model_.value();
  equalities_->complete(model);
  if (!model.holds(checked)) throw std::logic_error("the solver's model does not satisfy its input");
  if (quantifiers_.empty()) return false;
  bool refuted = false;
  for (const Var variable : variables_of(store, checked)) {
    if (const Quantifier* quantifier = quantifiers_.find(variable)) refuted = is_refuted(*quantifier, model) || refuted;
  }
  return refuted;
}

bool QuantifiedSolver::check(std::span<const Formula> assumptions) {
  Store& store = context_.store;
  if (!std::exchange(intact_, false)) restart();
  flush();
  const Terms assumed = mapped(assumptions, [&](Formula formula) { return equalities_->apply(abstract(formula)); });
  bool is_solver_usable = true;
  if (quantifiers_.empty()) {
    RivalryResult result = check_with_rivals(context_, solver_, assumed);
    model_ = std::move(result.model);
    is_solver_usable = result.is_solvers_own;
  } else {
    search(assumed);
  }
  if (model_) {
    const Formula checked = abstract(store.all(joined(assertions_, assumptions)));
    while (model_ && refine(checked)) search(assumed);
  }
  core_.clear();
  if (!model_ && is_solver_usable) {
    IndexMap<Formula, Formula> originals;
    for (std::size_t i = 0; i < assumed.size(); ++i) originals.insert(assumed[i], assumptions[i]);
    core_ = mapped(solver_.core(), [&](Formula needed) { return originals.at(needed); });
  }
  intact_ = is_solver_usable;
  return model_.has_value();
}

void QuantifiedSolver::search(const Terms& assumed) {
  model_.reset();
  if (solver_.check(assumed)) model_.emplace(solver_.model());
}

Rational QuantifiedSolver::number(Term term) { return model_->value(eliminate_quantifiers(context_, term)); }

Term QuantifiedSolver::value(Term term) {
  return model_->constant(eliminate_quantifiers(context_, term), context_.store);
}

}  // namespace ctlfo::core::lia
