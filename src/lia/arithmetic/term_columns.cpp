#include "lia/arithmetic/term_columns.hpp"

namespace ctlfo::core::lia {
namespace {

// x - y is far easier on branching and on the Omega test than x + 99 y, which is how the store keeps it modulo 100.
Linear with_small_residues(const Linear& term, const Rational& modulus) {
  const auto nearest = [&](const Monomial& m) {
    return Monomial{m.var, m.coefficient * 2 > modulus ? m.coefficient - modulus : m.coefficient};
  };
  return {mapped(term.monomials(), nearest), term.constant()};
}

}  // namespace

void TermColumns::clear() {
  known_.clear();
  rewritten_.clear();
  lifts_.clear();
  variables_.clear();
}

Column TermColumns::leaf_column(Var leaf) {
  if (const Column* known = known_.find(leaf)) return *known;
  const Column column = columns_.add_variable(store_.sort(leaf) == Sort::integer);
  known_.insert(leaf, column);
  if (store_.kind(leaf) == Kind::variable || store_.kind(leaf) == Kind::operation) {
    variables_.emplace_back(leaf, column);
  } else if (store_.kind(leaf) == Kind::floor) {
    const Linear excess = store_.linear(store_.child(leaf)) - leaf;
    core_.define(store_.both(!store_.negative(excess), store_.negative(excess - 1)));
  } else {
    // An atom on the leaf itself may already stand for its lifted form, which would not constrain the column.
    const Var alias = store_.fresh(store_.sort(leaf));
    known_.insert(alias, column);
    const auto takes = [&](std::size_t branch) { return store_.same(alias, store_.child(leaf, branch)); };
    core_.define(store_.choice(store_.child(leaf), takes(1), takes(2)));
  }
  return column;
}

Column TermColumns::column_of(Term form) {
  if (store_.kind(form) != Kind::sum) return leaf_column(form.var());
  if (const Column* known = known_.find(form)) return *known;
  summands_.clear();
  for (const auto& [var, coefficient] : store_.linear(form).monomials()) {
    summands_.push_back({leaf_column(var), coefficient.numerator()});
  }
  return known_[form] = columns_.add_sum(summands_);
}

// Moves a comparison into the branches of its one numeric choice, which then needs no column. Each lift may copy all
// that is below the choice, so their number is limited; less so against a constant, where most copies fold away.
Formula TermColumns::lift_choice(Formula atom) {
  const Term form = store_.child(atom);
  if (!store_.has(form, Feature::choice)) return atom;
  Linear rest = store_.linear(form) - store_.constant(atom);
  const auto choices = filtered(rest.monomials(), [&](const Monomial& monomial) {
    return store_.kind(monomial.var) == Kind::choice && !known_.contains(monomial.var);
  });
  if (choices.empty()) return atom;
  const auto& [choice, coefficient] = choices.back();
  const bool is_against_constant = rest.monomials().size() == 1;
  const Option most_lifts = is_against_constant ? Option::arithmetic_lifts_against_constant : Option::arithmetic_lifts;
  if (++lifts_[choice] > store_.budget().option(most_lifts) || choices.size() > 1) return atom;
  rest.extract(choice);
  const Formula then = store_.compare(store_.kind(atom), rest + store_.linear(store_.child(choice, 1)) * coefficient);
  const Formula otherwise =
      store_.compare(store_.kind(atom), rest + store_.linear(store_.child(choice, 2)) * coefficient);
  return store_.choice(store_.child(choice), then, otherwise);
}

Formula TermColumns::as_bounds(Formula atom) {
  const Term form = store_.child(atom);
  const Rational& constant = store_.constant(atom);
  if (store_.kind(atom) == Kind::divides) {
    const Linear quotient = with_small_residues(store_.linear(form), constant) / constant;
    return store_.less_equal(quotient, store_.linear(store_.floor(quotient)));
  }
  const Formula lifted = lift_choice(atom);
  if (lifted != atom || store_.kind(atom) != Kind::equals) return lifted;
  // Once the form has a column, neither of its two bounds is lifted on its own.
  column_of(form);
  return store_.both(store_.atom(Kind::at_most, form, constant), !store_.atom(Kind::below, form, constant));
}

Formula TermColumns::rewrite(Formula atom) {
  assert(!atom.negated());
  if (store_.is_bound(atom) && !store_.has(atom, Feature::choice)) return atom;
  if (const Formula* known = rewritten_.find(atom)) return *known;
  const Formula result = as_bounds(atom);
  rewritten_.insert(atom, result);
  return result;
}

void TermColumns::add_values(Model& model) const {
  const Rational delta = columns_.simplex.choose_delta();
  for (const auto& [variable, column] : variables_) {
    const Delta& value = columns_.simplex.value(column);
    model.set(variable, value.infinitesimal.is_zero() ? value.standard : value.standard + value.infinitesimal * delta);
  }
  store_.budget().charge(3 * variables_.size());
}

}  // namespace ctlfo::core::lia
