#include "lia/simplex/simplex.hpp"

namespace ctlfo::core::lia {

void Simplex::clear() {
  tableau_.clear();
  values_.clear();
  limits_.clear();
  bounds_.clear();
  suspects_.clear();
  is_suspect_.clear();
  is_idle_.clear();
}

Column Simplex::add_column() {
  values_.add();
  limits_.add();
  is_suspect_.add(0);
  is_idle_.add(0);
  return tableau_.add_column();
}

Column Simplex::add_sum(std::span<const Summand> summands) {
  const Column sum = add_column();
  values_[sum] = sum_of(summands);
  tableau_.add_row(sum, summands);
  return sum;
}

Delta Simplex::sum_of(std::span<const Summand> summands) const {
  Delta sum;
  for (const auto& [column, coefficient] : summands) sum.add_product(coefficient, values_[column]);
  return sum;
}

Delta Simplex::any_value(Column column) const {
  const Row row = tableau_.row_of(column);
  return row.valid() && tableau_.is_asleep(row) ? sum_of(tableau_.definition(column)) : values_[column];
}

void Simplex::wake(Column column) {
  is_idle_[column] = 0;
  const Row row = tableau_.row_of(column);
  if (!row.valid() || !tableau_.is_asleep(row)) return;
  values_[column] = sum_of(tableau_.definition(column));
  tableau_.wake(row);
}

// Waking a row costs about as much as two pivots on it, so it is put to sleep at the second that it does not need.
void Simplex::shed_idle_rows(Column entering) {
  const auto& occurrences = tableau_.occurrences(entering);
  for (std::size_t i = occurrences.size(); i-- > 0;) {
    const Row row = occurrences[i].row;
    const Column basic = tableau_.basic(row);
    if (is_bounded(basic, Side::lower) || is_bounded(basic, Side::upper) || tableau_.definition(basic).empty()) {
      continue;
    }
    if (std::exchange(is_idle_[basic], 1) != 0) tableau_.put_to_sleep(row);
  }
}

bool Simplex::is_fixed(Column column) const {
  return is_bounded(column, Side::lower) && is_bounded(column, Side::upper) &&
         bound(column, Side::lower)->value == bound(column, Side::upper)->value;
}

void Simplex::suspect(Column column) {
  if (is_suspect_[column] != 0) return;
  if (!exceeds(column, Side::lower, values_[column]) && !exceeds(column, Side::upper, values_[column])) return;
  is_suspect_[column] = 1;
  suspects_.push_back(column);
  std::push_heap(suspects_.begin(), suspects_.end(), std::greater<>());
}

bool Simplex::tighten(Column column, Side side, const Delta& value, Literal reason) {
  if (const Bound* old = bound(column, side);
      old != nullptr && (side == Side::upper ? old->value <= value : old->value >= value)) {
    return true;
  }
  if (exceeds(column, opposite(side), value)) {
    conflict_.reasons = {reason, bound(column, opposite(side))->reason};
    conflict_.weights.assign(2, 1);
    return false;
  }
  wake(column);
  BoundId& current = limits_[column][static_cast<std::size_t>(side)];
  bounds_.push_back({{value, reason}, column, side, current});
  current = BoundId(bounds_.size() - 1);
  if (tableau_.row_of(column).valid()) {
    suspect(column);
  } else if (exceeds(column, side, values_[column])) {
    move(column, value);
  }
  return true;
}

void Simplex::restore(std::size_t mark) {
  assert(mark <= bounds_.size());
  for (; bounds_.size() > mark; bounds_.pop_back()) {
    limits_[bounds_.back().column][static_cast<std::size_t>(bounds_.back().side)] = bounds_.back().previous;
  }
}

void Simplex::move(Column column, const Delta& value) {
  assert(!tableau_.row_of(column).valid());
  const Delta change = value - values_[column];
  values_[column] = value;
  for (const auto occurrence : tableau_.occurrences(column)) {
    const Column basic = tableau_.basic(occurrence.row);
    const Integer& scale = tableau_.scale(occurrence.row);
    if (scale.is_one()) {
      values_[basic].add_product(tableau_.coefficient(occurrence), change);
    } else {
      values_[basic] = values_[basic] + change * Rational(tableau_.coefficient(occurrence), scale);
    }
    suspect(basic);
  }
  const std::size_t words = change.standard.numerator().words() + change.standard.denominator().words() - 1;
  context_.budget.charge(2 * tableau_.occurrences(column).size() * (words == 1 ? 1 : 40 * words));
}

void Simplex::set_values(const IndexVector<Column, Delta>& values) {
  assert(values.size() == values_.size());
  values_ = values;
  CTLFO_EXPENSIVE_ASSERT(is_solution());
}

bool Simplex::is_solution() const {
  for (const Column column : columns()) {
    if (exceeds(column, Side::lower, values_[column]) || exceeds(column, Side::upper, values_[column])) return false;
    const Row row = tableau_.row_of(column);
    if (!row.valid() || tableau_.is_asleep(row)) continue;
    Delta excess;
    excess.add_product(-tableau_.scale(row), values_[column]);
    for (const Tableau::Entry& entry : tableau_.entries(row)) {
      excess.add_product(entry.coefficient, values_[entry.column]);
    }
    if (excess != Delta()) return false;
  }
  return true;
}

// Prefers the column that occurs in the fewest rows, since that pivot keeps the tableau sparse.
std::optional<std::size_t> Simplex::choose_entering(Row row, Side direction, bool blands_rule) const {
  std::optional<std::size_t> best;
  std::pair<std::size_t, Column> best_cost;
  const auto& entries = tableau_.entries(row);
  for (std::size_t place = 0; place < entries.size(); ++place) {
    const Column column = entries[place].column;
    const Side side = side_for(entries[place].coefficient, direction);
    if (is_at(column, side)) continue;
    // A column that may overshoot a bound of its own, or a coefficient that brings in fractions, costs a little more.
    std::size_t price = tableau_.occurrences(column).size();
    if (is_bounded(column, side)) price += 2;
    if (!entries[place].coefficient.is_unit()) price += 1;
    const std::pair cost{blands_rule ? 0 : price, column};
    if (!best || cost < best_cost) {
      best = place;
      best_cost = cost;
    }
  }
  return best;
}

void Simplex::pivot_to(Row row, std::size_t place, const Delta& value) {
  const Column entering = tableau_.entries(row)[place].column;
  const Delta change =
      (value - values_[tableau_.basic(row)]) * tableau_.scale(row) / tableau_.entries(row)[place].coefficient;
  move(entering, values_[entering] + change);
  tableau_.pivot(row, place);
  suspect(entering);
}

void Simplex::explain(Row row, Side violated) {
  conflict_.reasons.assign(1, bound(tableau_.basic(row), violated)->reason);
  conflict_.weights.assign(1, tableau_.scale(row));
  for (const auto& entry : tableau_.entries(row)) {
    assert(is_at(entry.column, side_for(entry.coefficient, opposite(violated))));
    conflict_.reasons.push_back(bound(entry.column, side_for(entry.coefficient, opposite(violated)))->reason);
    conflict_.weights.push_back(abs(entry.coefficient));
  }
}

bool Simplex::check() {
  const std::size_t patience = context_.option(Option::simplex_heuristic_pivots);
  const std::size_t heuristic_pivots = patience == 0 ? 1 : patience + tableau_.row_count();
  for (std::size_t pivots = 0; !suspects_.empty();) {
    const Column column = suspects_.front();
    const Side violated = exceeds(column, Side::lower, values_[column]) ? Side::lower : Side::upper;
    if (!exceeds(column, violated, values_[column])) {
      std::pop_heap(suspects_.begin(), suspects_.end(), std::greater<>());
      suspects_.pop_back();
      is_suspect_[column] = 0;
      continue;
    }
    if (++pivots == heuristic_pivots) {
      if (!descend()) return false;
      continue;
    }
    const Row row = tableau_.row_of(column);
    assert(row.valid() && !tableau_.is_asleep(row));
    context_.budget.charge(8 + tableau_.entries(row).size());
    const auto place = choose_entering(row, opposite(violated), pivots > heuristic_pivots);
    if (!place) {
      explain(row, violated);
      return false;
    }
    shed_idle_rows(tableau_.entries(row)[*place].column);
    pivot_to(row, *place, bound(column, violated)->value);
  }
  CTLFO_EXPENSIVE_ASSERT(is_solution() && tableau_.is_well_formed());
  return true;
}

// The ratio test. Ties go to the least column, as Bland's rule asks.
Simplex::Step Simplex::longest_step(Column column, Side direction) const {
  Step step;
  const auto consider = [&](Column blocker, Side side, const Rational& slowness) {
    if (!is_bounded(blocker, side)) return;
    const Delta length =
        (bound(blocker, side)->value - values_[blocker]) * (side == Side::upper ? slowness : -slowness);
    if (!step.blocker.valid() || length < step.length || (length == step.length && blocker < step.blocker)) {
      step = {blocker, side, length};
    }
  };
  consider(column, direction, 1);
  for (const auto occurrence : tableau_.occurrences(column)) {
    const Integer& coefficient = tableau_.coefficient(occurrence);
    consider(tableau_.basic(occurrence.row), side_for(coefficient, direction),
             Rational(tableau_.scale(occurrence.row), abs(coefficient)));
  }
  return step;
}

void Simplex::take(const Step& step, Column moved) {
  if (step.blocker == moved) return move(moved, bound(moved, step.side)->value);
  const Row row = tableau_.row_of(step.blocker);
  const auto& occurrences = tableau_.occurrences(moved);
  const auto in_row = std::find_if(occurrences.begin(), occurrences.end(), [&](auto at) { return at.row == row; });
  pivot_to(row, in_row->place, bound(step.blocker, step.side)->value);
}

bool Simplex::optimise(Column column, Side side) {
  wake(column);
  while (!is_at(column, side)) {
    context_.budget.charge(16);
    Column moved = column;
    Side direction = side;
    if (const Row row = tableau_.row_of(column); row.valid()) {
      const auto place = choose_entering(row, side, true);
      if (!place) return true;
      moved = tableau_.entries(row)[*place].column;
      direction = side_for(tableau_.entries(row)[*place].coefficient, side);
    }
    const Step step = longest_step(moved, direction);
    if (!step.blocker.valid()) return false;
    take(step, moved);
  }
  return true;
}

Rational Simplex::choose_delta() const {
  Rational delta = 1;
  for (const BoundRecord& record : bounds_) {
    const Delta& value = values_[record.column];
    if (value.infinitesimal == record.bound.value.infinitesimal) continue;
    const Delta room = record.side == Side::upper ? record.bound.value - value : value - record.bound.value;
    if (room.infinitesimal.sign() < 0) delta = std::min(delta, room.standard / -room.infinitesimal);
  }
  return delta;
}

}  // namespace ctlfo::core::lia
