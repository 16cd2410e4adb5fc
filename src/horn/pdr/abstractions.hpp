// Solving rules through others that derive at least as much and are easier. Only a model of those carries over, so
// each of these gives nothing where the easier rules derive a query.
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

// Assumes the polynomial invariants of that degree, or without one the asserted invariants, and then replaces each
// product by a variable of which only linear facts are known.
std::optional<Interpretation> solve_with_products_as_variables(Context& context, const Rules& rules,
                                                               std::optional<unsigned> degree);

// For which cells a rule uses its premises: for that of its head and for all that it reads, or not for those that it
// reads only where it writes.
enum class CellUses { all, few };

// Each predicate speaks of one cell of its arrays, at an arbitrary index, in place of the arrays (Monniaux and Gonnord,
// 2016). The definitions then say that something holds of every cell.
std::optional<Interpretation> solve_for_one_cell(Context& context, const Rules& rules, CellUses uses);

}  // namespace ctlfo::core::horn
