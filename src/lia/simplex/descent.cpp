// A pivot rule for the checks that the usual one does not finish soon (King, Barrett and Dutertre, 2013).
//
// The *error* is the sum of the distances by which basic columns are outside their bounds. Each step moves one
// non-basic column for as long as that lowers the error. Where no column can, the sum of those rows is a conflict.
#include "lia/simplex/simplex.hpp"
#include "logic/approximation.hpp"

namespace ctlfo::core::lia {

std::optional<Side> Simplex::violated_side(Column column) const {
  if (exceeds(column, Side::lower, values_[column])) return Side::lower;
  return exceeds(column, Side::upper, values_[column]) ? std::optional(Side::upper) : std::nullopt;
}

// How fast the error changes as the column rises.
Rational Simplex::slope_of(Column column) const {
  Rational slope;
  for (const auto at : tableau_.occurrences(column)) {
    const std::optional<Side> violated = violated_side(tableau_.basic(at.row));
    if (violated) {
      slope += Rational(tableau_.coefficient(at), tableau_.scale(at.row)) * (violated == Side::upper ? 1 : -1);
    }
  }
  return slope;
}

// Slopes in floating point put the columns in order, steepest first. The first with a true slope that it can follow
// wins.
std::optional<Simplex::Slope> Simplex::steepest_slope(std::span<const Column> violated, bool at_random) {
  IndexMap<Column, long double> estimates;
  for (const Column basic : violated) {
    const Row row = tableau_.row_of(basic);
    const long double factor = (violated_side(basic) == Side::upper ? 1 : -1) / approximately(tableau_.scale(row));
    for (const auto& entry : tableau_.entries(row)) {
      estimates[entry.column] += factor * approximately(entry.coefficient);
    }
    context_.budget.charge(tableau_.entries(row).size());
  }
  std::vector<std::pair<float, Column>> ranked;
  for (const auto& [column, estimate] : estimates) {
    long double length = 1;  // squared, of the edge along which the column would move
    const bool is_blocked = is_at(column, estimate > 0 ? Side::lower : Side::upper);
    for (const auto at : is_blocked ? std::span<const Tableau::Occurrence>() : tableau_.occurrences(column)) {
      const long double rate = approximately(tableau_.coefficient(at)) / approximately(tableau_.scale(at.row));
      length += rate * rate;
    }
    auto merit = static_cast<float>(is_blocked ? 0 : estimate * estimate / length);
    if (at_random) merit *= static_cast<float>(1 + random_() % 16);
    ranked.emplace_back(merit > 0 ? merit : 0, column);
    context_.budget.charge(is_blocked ? 1 : tableau_.occurrences(column).size() / 2);
  }
  std::make_heap(ranked.begin(), ranked.end());
  for (; !ranked.empty(); ranked.pop_back()) {
    std::pop_heap(ranked.begin(), ranked.end());
    const Column column = ranked.back().second;
    const Rational slope = slope_of(column);
    const Side direction = slope.sign() > 0 ? Side::lower : Side::upper;
    if (!slope.is_zero() && !is_at(column, direction)) return Slope{column, direction, abs(slope)};
  }
  return std::nullopt;
}

// The descent gets flatter wherever a basic column meets a bound. It ends where it is level, or at the column's own
// bound.
Simplex::Step Simplex::lowest_point(const Slope& slope) const {
  std::vector<std::pair<Step, Rational>> bends;
  const auto add_bend = [&](Column column, Side side, Side direction, const Rational& rate) {
    if (!is_bounded(column, side) || (side == direction) == exceeds(column, side, values_[column])) return;
    const Delta distance = bound(column, side)->value - values_[column];
    bends.emplace_back(Step{column, side, distance * (Rational(direction == Side::upper ? 1 : -1) / rate)}, rate);
  };
  for (const auto at : tableau_.occurrences(slope.column)) {
    const Rational rate(abs(tableau_.coefficient(at)), tableau_.scale(at.row));
    for (const Side side : {Side::lower, Side::upper}) {
      add_bend(tableau_.basic(at.row), side, side_for(tableau_.coefficient(at), slope.direction), rate);
    }
  }
  add_bend(slope.column, slope.direction, slope.direction, 1);
  context_.budget.charge(20 * bends.size());
  std::stable_sort(bends.begin(), bends.end(),
                   [](const auto& a, const auto& b) { return a.first.length < b.first.length; });
  Rational steepness = slope.steepness;
  for (const auto& [step, rate] : bends) {
    steepness -= rate;
    if (steepness.sign() <= 0 || step.blocker == slope.column) return step;
  }
  throw std::logic_error("the error cannot fall for ever");
}

// Each row says that its basic column is a sum. Added up, with signs, they say that the violated columns can come no
// nearer to their bounds while the non-basic ones keep theirs.
void Simplex::explain_sum(std::span<const Column> violated) {
  Integer scale = 1;
  for (const Column basic : violated) scale = lcm(scale, tableau_.scale(tableau_.row_of(basic)));
  conflict_.reasons = mapped(violated, [&](Column basic) { return bound(basic, *violated_side(basic))->reason; });
  conflict_.weights.assign(violated.size(), scale);
  IndexMap<Column, Integer> slopes;
  for (const Column basic : violated) {
    const Row row = tableau_.row_of(basic);
    const Integer factor = scale / tableau_.scale(row) * (violated_side(basic) == Side::upper ? 1 : -1);
    for (const auto& entry : tableau_.entries(row)) slopes[entry.column] += factor * entry.coefficient;
  }
  for (const auto& [column, slope] : slopes) {
    if (slope.is_zero()) continue;
    assert(is_at(column, side_for(slope, Side::lower)));
    conflict_.reasons.push_back(bound(column, side_for(slope, Side::lower))->reason);
    conflict_.weights.push_back(abs(slope));
  }
}

bool Simplex::descend() {
  // Steps of length zero could go round in circles. After too many in a row, Bland's rule takes over.
  const std::size_t most_idle_steps = context_.option(Option::simplex_heuristic_pivots) + 4 * values_.size();
  for (std::size_t idle_steps = 0; idle_steps < most_idle_steps;) {
    const std::vector<Column> violated = filtered(suspects_, [&](Column c) { return violated_side(c).has_value(); });
    if (violated.empty()) break;
    for (const Column basic : violated) {
      if (choose_entering(tableau_.row_of(basic), opposite(*violated_side(basic)), true)) continue;
      explain(tableau_.row_of(basic), *violated_side(basic));
      return false;
    }
    const std::optional<Slope> slope = steepest_slope(violated, idle_steps > 0);
    if (!slope) {
      explain_sum(violated);
      return false;
    }
    shed_idle_rows(slope->column);
    const Step step = lowest_point(*slope);
    idle_steps = step.length == Delta() ? idle_steps + 1 : 0;
    take(step, slope->column);
  }
  return true;
}

}  // namespace ctlfo::core::lia
