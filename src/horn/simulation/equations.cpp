#include "horn/simulation/equations.hpp"

namespace ctlfo::core::horn::simulation {
namespace {

constexpr Value prime = (Value{1} << 31) - 1;

Value residue(Value value) { return (value % prime + prime) % prime; }

// By Fermat's little theorem.
Value inverse(Value value) {
  Value result = 1;
  for (Value exponent = prime - 2; exponent > 0; exponent /= 2, value = value * value % prime) {
    if (exponent % 2 == 1) result = result * value % prime;
  }
  return result;
}

// The row times `factor`, if that makes all its coefficients small.
std::optional<Values> as_small_integers(const Values& row, Value factor) {
  constexpr Value largest_coefficient = 1000;
  Values result;
  for (const Value entry : row) {
    const Value scaled = entry * factor % prime;
    result.push_back(scaled > prime / 2 ? scaled - prime : scaled);
    if (std::abs(result.back()) > largest_coefficient) return std::nullopt;
  }
  return result;
}

}  // namespace

// Without points, all equations hold.
Equations::Equations(std::size_t dimensions) : rows_(dimensions + 1, Values(dimensions + 1, 0)) {
  for (std::size_t i = 0; i < rows_.size(); ++i) rows_[i][i] = 1;
}

// The last row that the point violates is given up, and a multiple of it mends each of the others.
void Equations::add_point(const Values& point, Budget& budget) {
  const Values coordinates = joined(mapped(point, residue), std::array{Value{1}});
  budget.charge(rows_.size() * coordinates.size() / 8);
  const Values errors = mapped(rows_, [&](const Values& row) {
    Value sum = 0;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i] != 0 && coordinates[i] != 0) sum = (sum + row[i] * coordinates[i]) % prime;
    }
    return sum;
  });
  std::size_t last = rows_.size();
  while (last > 0 && errors[last - 1] == 0) --last;
  if (last-- == 0) return;
  const Value scale = inverse(errors[last]);
  for (std::size_t r = 0; r < last; ++r) {
    const Value factor = prime - errors[r] * scale % prime;
    for (std::size_t i = 0; errors[r] != 0 && i < coordinates.size(); ++i) {
      rows_[r][i] = (rows_[r][i] + factor * rows_[last][i]) % prime;
    }
  }
  rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(last));
}

std::vector<Values> Equations::small_ones() const {
  constexpr Value largest_denominator = 12;
  std::vector<Values> result;
  for (const Values& row : rows_) {
    std::optional<Values> equation;
    for (Value factor = 1; factor <= largest_denominator && !equation; ++factor) {
      equation = as_small_integers(row, factor);
    }
    if (equation) result.push_back(std::move(*equation));
  }
  return result;
}

}  // namespace ctlfo::core::horn::simulation
