// What integer reasoning knows of the simplex's columns beyond their bounds.
#pragma once

#include "lia/simplex/simplex.hpp"

namespace ctlfo::core::lia {

class Columns {
 public:
  explicit Columns(Context& context) : simplex(context) {}

  void clear() {
    simplex.clear();
    integer_.clear();
    integer_variables_.clear();
  }

  Column add_variable(bool integer) {
    integer_.add(static_cast<std::uint8_t>(integer));
    const Column column = simplex.add_column();
    if (integer) integer_variables_.push_back(column);
    return column;
  }

  // The summands must be variables, not sums.
  Column add_sum(std::span<const Summand> summands) {
    integer_.add(static_cast<std::uint8_t>(all_of(summands, [&](const Summand& s) { return is_integer(s.column); })));
    return simplex.add_sum(summands);
  }

  bool is_integer(Column column) const { return integer_[column] != 0; }
  // Empty for a variable.
  const std::vector<Summand>& definition(Column column) const { return simplex.tableau().definition(column); }
  const std::vector<Column>& integer_variables() const { return integer_variables_; }

  // The column as a linear term whose variables are numbered as the columns are.
  Linear expand(Column column) const {
    if (definition(column).empty()) return Var(column.raw());
    return {mapped(definition(column),
                   [](const Summand& s) {
                     return Monomial{Var(s.column.raw()), s.coefficient};
                   }),
            0};
  }

  // Sets each sum to what the variables in `values` make it.
  void complete(IndexVector<Column, Delta>& values) const {
    for (const Column column : values.ids()) {
      if (!definition(column).empty()) values[column] = {};
      for (const Summand& summand : definition(column)) {
        values[column].add_product(summand.coefficient, values[summand.column]);
      }
    }
  }

  Simplex simplex;

 private:
  IndexVector<Column, std::uint8_t> integer_;
  std::vector<Column> integer_variables_;
};

}  // namespace ctlfo::core::lia
