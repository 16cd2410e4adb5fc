#include "lia/integer/tactics.hpp"

namespace ctlfo::core::lia {
namespace {

void add_both_reasons(const Simplex& simplex, Column column, Literals& reasons) {
  for (const Side side : {Side::lower, Side::upper}) reasons.push_back(simplex.bound(column, side)->reason);
}

bool can_shift(const Columns& columns, Column column, const Integer& shift) {
  const Simplex& simplex = columns.simplex;
  const auto fits = [&](Column moved, const Rational& change) {
    const Delta value = simplex.value(moved) + Delta{change, 0};
    const bool spoiled = columns.is_integer(moved) && simplex.value(moved).is_integer() && !value.is_integer();
    return !spoiled && !simplex.exceeds(moved, Side::lower, value) && !simplex.exceeds(moved, Side::upper, value);
  };
  const Tableau& tableau = simplex.tableau();
  return fits(column, shift) && all_of(tableau.occurrences(column), [&](Tableau::Occurrence at) {
           return fits(tableau.basic(at.row), Rational(tableau.coefficient(at) * shift, tableau.scale(at.row)));
         });
}

Rational fractional_part(const Rational& value) { return value - value.floor(); }

}  // namespace

// Columns with two bounds and small coefficients span an interval, which must hold a multiple of the others' divisor.
std::optional<Literals> gcd_test(const Columns& columns, Row row) {
  const Simplex& simplex = columns.simplex;
  const Tableau& tableau = simplex.tableau();
  std::vector<Summand> summands{{tableau.basic(row), -tableau.scale(row)}};
  for (const auto& entry : tableau.entries(row)) summands.push_back({entry.column, entry.coefficient});
  if (!all_of(summands, [&](const Summand& summand) { return columns.is_integer(summand.column); })) {
    return std::nullopt;
  }

  const auto is_boxed = [&](Column c) {
    return simplex.is_bounded(c, Side::lower) && simplex.is_bounded(c, Side::upper);
  };
  Integer least = 0;
  for (const auto& [column, coefficient] : summands) {
    if (!simplex.is_fixed(column) && (least.is_zero() || abs(coefficient) < least)) least = abs(coefficient);
  }
  for (const Integer& spanning : {Integer(0), least}) {
    Integer divisor = 0;
    std::array<Integer, 2> interval;
    Literals reasons;
    for (const auto& [column, coefficient] : summands) {
      if (!simplex.is_fixed(column) && !(abs(coefficient) == spanning && is_boxed(column))) {
        divisor = gcd(divisor, coefficient);
        continue;
      }
      add_both_reasons(simplex, column, reasons);
      interval[0] += coefficient * simplex.bound(column, side_for(coefficient, Side::lower))->value.floor();
      interval[1] += coefficient * simplex.bound(column, side_for(coefficient, Side::upper))->value.floor();
    }
    if (divisor > 1 && floor_div(interval[1], divisor) * divisor < interval[0]) return reasons;
  }
  return std::nullopt;
}

bool patch(Columns& columns, Row row) {
  Simplex& simplex = columns.simplex;
  const Tableau& tableau = simplex.tableau();
  const Delta& value = simplex.value(tableau.basic(row));
  const Rational scaled = value.standard * tableau.scale(row);
  if (!value.infinitesimal.is_zero() || !scaled.is_integer()) return false;
  for (const auto& entry : tableau.entries(row)) {
    // Solves coefficient * shift + scaled = 0 modulo the scale.
    const Integer common = gcd(entry.coefficient, tableau.scale(row));
    if (!(scaled.numerator() % common).is_zero() || simplex.is_fixed(entry.column)) continue;
    const Integer period = tableau.scale(row) / common;
    const Integer up =
        floor_mod(-scaled.numerator() / common * modular_inverse(entry.coefficient / common, period), period);
    for (const Integer& shift : {up, up - period}) {
      if (!can_shift(columns, entry.column, shift)) continue;
      simplex.move(entry.column, simplex.value(entry.column) + Delta{shift, 0});
      return true;
    }
  }
  return false;
}

bool cube_test(Columns& columns) {
  Simplex& simplex = columns.simplex;
  const IndexVector<Column, Delta> original = simplex.values();
  const std::size_t mark = simplex.mark();
  bool feasible = true;
  for (const Column column : simplex.columns()) {
    Rational margin;
    for (const Summand& summand : columns.definition(column)) {
      if (columns.is_integer(summand.column)) margin += Rational(abs(summand.coefficient), 2);
    }
    // A sum of integers that stays less than 1 beyond its bound is within it.
    const Delta inset = columns.is_integer(column) && !margin.is_zero() ? Delta{margin - 1, 1} : Delta{margin, 0};
    for (const Side side : {Side::lower, Side::upper}) {
      if (!feasible || !simplex.is_bounded(column, side)) continue;
      const Delta& bound = simplex.bound(column, side)->value;
      feasible = simplex.tighten(column, side, side == Side::lower ? bound + inset : bound - inset, Literal());
    }
  }
  feasible = feasible && simplex.check();
  simplex.restore(mark);
  IndexVector<Column, Delta> values = feasible ? simplex.values() : original;
  if (feasible) {
    for (const Column column : columns.integer_variables()) {
      values[column] = {(values[column] + Delta{Rational(1, 2), 0}).floor(), 0};
    }
    columns.complete(values);
  }
  simplex.set_values(values);
  return feasible;
}

std::optional<Cut> gomory_cut(const Columns& columns, Row row) {
  const Simplex& simplex = columns.simplex;
  const Tableau& tableau = simplex.tableau();
  if (!simplex.value(tableau.basic(row)).infinitesimal.is_zero()) return std::nullopt;
  const Rational gap = fractional_part(simplex.value(tableau.basic(row)).standard);
  Cut cut{1, {}};
  for (const auto& entry : tableau.entries(row)) {
    const Column column = entry.column;
    const Rational ratio(entry.coefficient, tableau.scale(row));
    if (ratio.is_integer() && columns.is_integer(column) && simplex.value(column).is_integer()) continue;
    const Side side = simplex.is_at(column, Side::lower) ? Side::lower : Side::upper;
    if (!simplex.is_at(column, side) || !simplex.value(column).infinitesimal.is_zero()) return std::nullopt;
    if (simplex.is_fixed(column)) {
      add_both_reasons(simplex, column, cut.reasons);
      continue;
    }
    cut.reasons.push_back(simplex.bound(column, side)->reason);
    // The basic column falls by `slope` for each unit of this column's distance from its bound.
    const int direction = side == Side::lower ? 1 : -1;
    Rational slope = ratio * -direction;
    if (columns.is_integer(column)) slope = fractional_part(slope) - (fractional_part(slope) > gap ? 1 : 0);
    const Rational weight = slope.sign() > 0 ? slope / gap : slope / (gap - 1);
    cut.term.add(columns.expand(column) - simplex.value(column).standard, weight * -direction);
  }
  cut.term *= cut.term.primitive_factor();
  constexpr int largest_coefficient = 1 << 12;
  const auto is_large = [](const Monomial& monomial) { return abs(monomial.coefficient) > largest_coefficient; };
  if (any_of(cut.term.monomials(), is_large)) return std::nullopt;
  return cut;
}

}  // namespace ctlfo::core::lia
