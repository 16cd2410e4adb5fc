#include "lia/encoder.hpp"

#include <stdexcept>

#include "logic/walk.hpp"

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

void Encoder::clear() {
  gates_.clear();
  expansions_.clear();
  columns_.clear();
  lifts_.clear();
  booleans_.clear();
  numbers_.clear();
  pending_.clear();
}

Column Encoder::leaf_column(Var leaf) {
  if (const Column* known = columns_.find(leaf)) return *known;
  const Column column = arithmetic_.add_variable(store_.sort(leaf) == Sort::integer);
  columns_.insert(leaf, column);
  if (store_.kind(leaf) == Kind::variable) {
    numbers_.emplace_back(leaf, column);
  } else if (store_.kind(leaf) == Kind::floor) {
    const Linear excess = store_.linear(store_.child(leaf)) - leaf;
    pending_.push_back({Literal(), store_.both(!store_.negative(excess), store_.negative(excess - 1))});
  } else {
    // An atom on the leaf itself may already stand for its lifted form, which would not constrain the column.
    const Var alias = store_.fresh(store_.sort(leaf));
    columns_.insert(alias, column);
    const auto takes = [&](std::size_t branch) { return store_.same(alias, store_.child(leaf, branch)); };
    pending_.push_back({Literal(), store_.choice(store_.child(leaf), takes(1), takes(2))});
  }
  return column;
}

Column Encoder::form_column(Term form) {
  if (store_.kind(form) != Kind::sum) return leaf_column(form.var());
  if (const Column* known = columns_.find(form)) return *known;
  summands_.clear();
  for (const auto& [var, coefficient] : store_.linear(form).monomials()) {
    summands_.push_back({leaf_column(var), coefficient.numerator()});
  }
  return columns_[form] = arithmetic_.add_sum(summands_);
}

// Moves a comparison into the branches of its one numeric choice, which then needs no column. Each lift may copy all
// that is below the choice, so their number is limited; less so against a constant, where most copies fold away.
Formula Encoder::lift_choice(Formula atom) {
  const Term form = store_.child(atom);
  if (!store_.has(form, Feature::choice)) return atom;
  Linear rest = store_.linear(form) - store_.constant(atom);
  const auto choices = filtered(rest.monomials(), [&](const Monomial& m) {
    return store_.kind(m.var) == Kind::choice && !columns_.contains(m.var);
  });
  if (choices.empty()) return atom;
  const auto& [choice, coefficient] = choices.back();
  const std::uint32_t most_lifts = rest.monomials().size() == 1 ? 256 : choices.size() == 1 ? 4 : 0;
  if (++lifts_[choice] > most_lifts) return atom;
  rest.extract(choice);
  std::array<Formula, 2> branches;
  for (std::size_t i = 0; i < 2; ++i) {
    Linear term = rest + store_.linear(store_.child(choice, i + 1)) * coefficient;
    const Kind kind = store_.kind(atom);
    branches[i] = kind == Kind::equals  ? store_.zero(std::move(term))
                  : kind == Kind::below ? store_.negative(std::move(term))
                                        : store_.nonpositive(std::move(term));
  }
  return store_.choice(store_.child(choice), branches[0], branches[1]);
}

// An equivalent formula whose top is a connective, a variable or an inequality.
Formula Encoder::expand(Formula formula) {
  while (store_.kind(formula) >= Kind::at_most && store_.kind(formula) <= Kind::divides) {
    const Formula atom = formula.positive();
    const Term form = store_.child(atom);
    const Kind kind = store_.kind(atom);
    if (kind <= Kind::below && !store_.has(form, Feature::choice)) break;
    if (!expansions_.contains(atom)) {
      const Rational& constant = store_.constant(atom);
      Formula expansion = kind == Kind::divides ? atom : lift_choice(atom);
      if (kind == Kind::divides) {
        const Linear quotient = with_small_residues(store_.linear(form), constant) / constant;
        expansion = store_.less_equal(quotient, store_.linear(store_.floor(quotient)));
      } else if (kind == Kind::equals && expansion == atom) {
        form_column(form);
        expansion = store_.both(store_.atom(Kind::at_most, form, constant), !store_.atom(Kind::below, form, constant));
      }
      expansions_.insert(atom, expansion);
    }
    if (expansions_.at(atom) == atom) break;
    formula = expansions_.at(atom).negated_if(formula.negated());
  }
  return formula;
}

Literal Encoder::gate(Formula formula) {
  formula = expand(formula);
  const Kind kind = store_.kind(formula);
  if (kind == Kind::truth) return Literal().negated_if(formula.negated());
  if (kind >= Kind::application) throw std::logic_error("the solver takes formulas without predicates or quantifiers");
  Gate* known = gates_.find(formula.positive());
  if (known == nullptr) {
    Gate fresh{{}, 3};
    if (store_.is_comparison(formula)) {
      const Delta bound{store_.constant(formula), kind == Kind::below ? -1 : 0};
      fresh.literal = arithmetic_.at_most(form_column(store_.child(formula)), bound);
    } else {
      fresh.literal = arithmetic_.sat().add_proposition();
      if (kind == Kind::variable) booleans_.emplace_back(formula.var(), fresh.literal);
      if (kind != Kind::variable) fresh.directions = 0;
    }
    known = &(gates_[formula.positive()] = fresh);
  }
  const Literal literal = known->literal.negated_if(formula.negated());
  const std::uint8_t direction = formula.negated() ? 2 : 1;
  if ((known->directions & direction) == 0) {
    known->directions |= direction;
    pending_.push_back({literal, formula});
  }
  return literal;
}

void Encoder::add_disjunction(Literal condition, Formula formula) {
  clause_.assign(1, !condition);
  if (store_.kind(formula) == Kind::conjunction && formula.negated()) {
    for (const Formula child : store_.children(formula)) clause_.push_back(gate(!child));
  } else {
    clause_.push_back(gate(formula));
  }
  arithmetic_.sat().add_clause(clause_);
}

void Encoder::add_clauses(Requirement requirement) {
  const Literal condition = requirement.condition;
  const Formula formula = requirement.formula;
  const auto children = store_.children(formula);
  const auto add_case = [&](Formula premise, Formula conclusion) {
    arithmetic_.sat().add_clause({!condition, gate(!premise), gate(conclusion.negated_if(formula.negated()))});
  };
  if (store_.kind(formula) == Kind::conjunction && !formula.negated()) {
    for (const Formula child : children) add_disjunction(condition, child);
  } else if (store_.kind(formula) == Kind::equivalence) {
    add_case(children[0], children[1]);
    add_case(!children[0], !children[1]);
  } else if (store_.kind(formula) == Kind::choice) {
    add_case(children[0], children[1]);
    add_case(!children[0], children[2]);
  } else {
    add_disjunction(condition, formula);
  }
}

void Encoder::drain() {
  for (std::size_t next = 0; next < pending_.size();) add_clauses(pending_[next++]);
  pending_.clear();
}

Literal Encoder::literal(Formula formula) {
  const Literal result = gate(formula);
  drain();
  return result;
}

void Encoder::require(Literal condition, Formula formula) {
  if (store_.kind(formula) != Kind::conjunction || formula.negated()) {
    add_clauses({condition, expand(formula)});
  } else {
    for (const Formula conjunct : conjuncts_of(store_, formula)) add_clauses({condition, expand(conjunct)});
  }
  drain();
}

Column Encoder::column(Term form) {
  const Column result = form_column(form);
  drain();
  return result;
}

Model Encoder::model() const {
  Model model(store_);
  const Simplex& simplex = arithmetic_.simplex();
  const Rational delta = simplex.choose_delta();
  for (const auto& [variable, column] : numbers_) {
    const Delta& value = simplex.value(column);
    model.set(variable, value.infinitesimal.is_zero() ? value.standard : value.standard + value.infinitesimal * delta);
  }
  for (const auto& [variable, literal] : booleans_) {
    model.set(variable, static_cast<int>(arithmetic_.sat().value(literal) == Truth::yes));
  }
  store_.budget().charge(3 * (numbers_.size() + booleans_.size()));
  return model;
}

}  // namespace ctlfo::core::lia
