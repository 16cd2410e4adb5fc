#include "lia/arithmetic/arithmetic.hpp"

namespace ctlfo::core::lia {

void Arithmetic::clear() {
  columns_.clear();
  terms_.clear();
  atoms_.clear();
  atom_ids_.clear();
  column_atoms_.clear();
  open_atoms_.clear();
  assigned_atoms_.clear();
  levels_.clear();
  antecedents_.clear();
  justifications_.clear();
}

void Arithmetic::track_new_columns() {
  while (open_atoms_.size() < simplex().values().size()) {
    column_atoms_.add();
    open_atoms_.add(0);
  }
}

Column Arithmetic::column_of(Term form) {
  const Column column = terms_.column_of(form);
  track_new_columns();
  return column;
}

Formula Arithmetic::rewrite(Formula atom) {
  const Formula nearer = terms_.rewrite(atom);
  track_new_columns();
  return nearer;
}

// `form < c` is `form <= c - δ`.
Literal Arithmetic::literal_for(Formula atom) {
  const Store& store = context_.store;
  assert(store.is_bound(atom) && !atom.negated());
  return at_most(column_of(store.child(atom)), {store.constant(atom), store.kind(atom) == Kind::below ? -1 : 0});
}

std::vector<Proposition>::const_iterator Arithmetic::first_atom_above(Column column, const Delta& bound) const {
  return std::partition_point(column_atoms_[column].begin(), column_atoms_[column].end(),
                              [&](Proposition proposition) { return atom(proposition).upper < bound; });
}

Literal Arithmetic::at_most(Column column, const Delta& bound) {
  assert(!columns_.is_integer(column) || bound.is_integer());
  auto& chain = column_atoms_[column];
  const auto above = first_atom_above(column, bound);
  if (above != chain.end() && atom(*above).upper == bound) return Literal(*above);
  const Literal literal = sat_.add_proposition();
  atom_ids_.resize(sat_.propositions());
  atom_ids_[literal.proposition()] =
      atoms_.add({column, bound, bound + (columns_.is_integer(column) ? Delta{1, 0} : Delta{0, 1})});
  if (above != chain.end()) sat_.add_binary(!literal, Literal(*above));
  if (above != chain.begin()) sat_.add_binary(literal, !Literal(*(above - 1)));
  chain.insert(above, literal.proposition());
  ++open_atoms_[column];
  return literal;
}

void Arithmetic::start_search() {
  ladder_.restart();
  combinations_.clear();
}

void Arithmetic::record(std::span<const Literal> reasons, std::span<const Integer> weights) {
  const std::size_t most_combinations = context_.option(Option::arithmetic_combinations);
  Combination combination;
  for (std::size_t i = 0; i < reasons.size(); ++i) {
    if (sat_.is_assumed(reasons[i])) combination.emplace_back(reasons[i], weights[i]);
  }
  if (combination.size() > 1 && combinations_.size() < most_combinations) {
    combinations_.push_back(std::move(combination));
  }
}

bool Arithmetic::take_simplex_conflict() {
  conflict_ = simplex().conflict().reasons;
  if (recording_) record(conflict_, simplex().conflict().weights);
  return false;
}

bool Arithmetic::propagate(std::span<const Literal> assigned) {
  const std::size_t first_bound = simplex().mark();
  for (const Literal literal : assigned) {
    if (!is_atom(literal.proposition())) continue;
    const auto& [column, upper, lower] = atom(literal.proposition());
    assert(open_atoms_[column] > 0);
    --open_atoms_[column];
    assigned_atoms_.push_back(column);
    const bool is_consistent = literal.negated() ? simplex().tighten(column, Side::lower, lower, literal)
                                                 : simplex().tighten(column, Side::upper, upper, literal);
    if (!is_consistent) return take_simplex_conflict();
  }
  if (!simplex().check()) return take_simplex_conflict();
  // Far from a conflict, it is cheaper to decide an atom by its value than to imply it.
  const std::size_t calm = context_.option(Option::arithmetic_propagation_decisions);
  if (levels_.size() <= 1 || sat_.decisions_since_conflict() < calm) propagate_bounds(first_bound);
  return true;
}

Justification Arithmetic::justify(std::span<const Literal> reasons) {
  append(antecedents_, reasons);
  justifications_.push_back(antecedents_.size());
  return Justification(justifications_.size() - 1);
}

std::span<const Literal> Arithmetic::antecedents(Justification justification) const {
  const std::size_t begin = justification.raw() == 0 ? 0 : justifications_[justification.raw() - 1];
  return std::span(antecedents_).subspan(begin, justifications_[justification.raw()] - begin);
}

Truth Arithmetic::cheap_value(Proposition proposition) const {
  if (!is_atom(proposition)) return Truth::open;
  const auto& [column, upper, lower] = atom(proposition);
  const Delta value = simplex().any_value(column);
  if (value <= upper) return Truth::yes;
  // Between two integers, branching toward zero keeps the search among small solutions.
  return value >= lower || value.standard.sign() < 0 ? Truth::no : Truth::yes;
}

void Arithmetic::backtrack(std::size_t level) {
  const Level kept = levels_[level];
  levels_.resize(level);
  simplex().restore(kept.bounds);
  justifications_.resize(kept.justifications);
  antecedents_.resize(justifications_.empty() ? 0 : justifications_.back());
  for (; assigned_atoms_.size() > kept.assigned_atoms; assigned_atoms_.pop_back()) {
    ++open_atoms_[assigned_atoms_.back()];
  }
}

Theory::Completion Arithmetic::add_cut(const Cut& cut) {
  context_.statistics.count(Counter::cuts);
  conflict_ = cut.reasons;
  if (cut.term.is_constant()) return Completion::conflict;
  const auto summands = mapped(cut.term.monomials(), [](const Monomial& monomial) {
    return Summand{Column(monomial.var.raw()), monomial.coefficient.numerator()};
  });
  const Column column = columns_.add_sum(summands);
  track_new_columns();
  const Rational bound = -cut.term.constant();
  sat_.imply(at_most(column, {columns_.is_integer(column) ? Rational(bound.floor()) : bound, 0}), id_,
             justify(cut.reasons));
  return Completion::extended;
}

Theory::Completion Arithmetic::complete() {
  IntegerLadder::Verdict verdict = ladder_.climb();
  if (const auto* cut = std::get_if<Cut>(&verdict)) return add_cut(*cut);
  if (const auto* branch = std::get_if<IntegerLadder::Branch>(&verdict)) {
    context_.statistics.count(Counter::branches);
    at_most(branch->column, {branch->bound, 0});
    return Completion::extended;
  }
  if (auto* infeasible = std::get_if<IntegerLadder::Infeasible>(&verdict)) {
    conflict_ = std::move(infeasible->reasons);
    return Completion::conflict;
  }
  return Completion::consistent;
}

}  // namespace ctlfo::core::lia
