// Bound propagation. A row says that a sum is zero, so the bounds of all its summands but one bound that one. Only
// short rows are read, and only bounds that decide an atom are kept.
#include "lia/arithmetic/arithmetic.hpp"

namespace ctlfo::core::lia {
namespace {

// Calls `visit` with each column and coefficient of the row as a sum that is zero, until it returns false.
template <class Visit>
void for_each_summand(const Tableau& tableau, Row row, Visit visit) {
  if (!visit(tableau.basic(row), -tableau.scale(row))) return;
  for (const Tableau::Entry& entry : tableau.entries(row)) {
    if (!visit(entry.column, entry.coefficient)) return;
  }
}

}  // namespace

void Arithmetic::propagate_bounds(std::size_t first_bound) {
  const Tableau& tableau = simplex().tableau();
  row_stamps_.resize(2 * tableau.row_count());
  ++stamp_;
  std::size_t work = 0;
  const auto is_short = [&](Row row) {
    return tableau.entries(row).size() <= context_.option(Option::arithmetic_propagation_row);
  };
  const auto visit = [&](Row row, Side side) {
    if (std::exchange(row_stamps_[std::size_t{2} * row.raw() + static_cast<std::size_t>(side)], stamp_) == stamp_) {
      return;
    }
    work += 4;
    propagate_row(row, side);
  };
  for (std::size_t mark = first_bound; mark < simplex().mark(); ++mark) {
    const auto [column, side] = simplex().bound_at(mark);
    if (const Row row = tableau.row_of(column); row.valid() && is_short(row)) visit(row, opposite(side));
    for (const auto at : tableau.occurrences(column)) {
      if (is_short(at.row)) visit(at.row, side_for(tableau.coefficient(at), side));
    }
  }
  context_.budget.charge(work);
}

// Uses the bounds that limit the row's summands on `side`.
void Arithmetic::propagate_row(Row row, Side side) {
  const Simplex& bounds = simplex();
  const Tableau& tableau = bounds.tableau();
  Column unbounded;
  bool useful = false;
  for_each_summand(tableau, row, [&](Column column, const Integer& coefficient) {
    if (bounds.is_bounded(column, side_for(coefficient, side))) {
      useful = useful || open_atoms_[column] != 0;
      return true;
    }
    useful = !unbounded.valid() && open_atoms_[column] != 0;
    unbounded = column;
    return useful;
  });
  if (!useful) return;

  Delta total;
  for_each_summand(tableau, row, [&](Column column, const Integer& coefficient) {
    if (column != unbounded) total.add_product(coefficient, bounds.bound(column, side_for(coefficient, side))->value);
    return true;
  });
  for_each_summand(tableau, row, [&](Column column, const Integer& coefficient) {
    if ((unbounded.valid() && column != unbounded) || open_atoms_[column] == 0) return true;
    Delta others = total;
    if (column != unbounded) others.add_product(-coefficient, bounds.bound(column, side_for(coefficient, side))->value);
    imply_bound(row, side, column, opposite(side_for(coefficient, side)), others / -coefficient);
    return true;
  });
}

void Arithmetic::imply_bound(Row row, Side side, Column column, Side bounded, const Delta& bound) {
  const auto& chain = column_atoms_[column];
  Literal implied;
  if (bounded == Side::upper) {
    const auto above =
        std::partition_point(chain.begin(), chain.end(), [&](Proposition p) { return atom(p).lower <= bound; });
    if (above == chain.end() || (!columns_.is_integer(column) && atom(*above).upper < bound)) return;
    implied = Literal(*above);
  } else {
    const auto above = first_atom_above(column, bound);
    if (above == chain.begin() || (!columns_.is_integer(column) && atom(*(above - 1)).lower > bound)) return;
    implied = !Literal(*(above - 1));
  }
  if (sat_.value(implied) != Truth::open) return;
  implication_.reasons.clear();
  implication_.weights.clear();
  for_each_summand(simplex().tableau(), row, [&](Column other, const Integer& coefficient) {
    if (other == column) return true;
    implication_.reasons.push_back(simplex().bound(other, side_for(coefficient, side))->reason);
    if (recording_) implication_.weights.push_back(abs(coefficient));
    return true;
  });
  if (recording_) record(implication_.reasons, implication_.weights);
  sat_.imply(implied, id_, justify(implication_.reasons));
}

}  // namespace ctlfo::core::lia
