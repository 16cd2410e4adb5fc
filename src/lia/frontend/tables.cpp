#include "lia/frontend/tables.hpp"

#include <map>

#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

struct TableRow {
  Formula clause;
  Terms premises;  // Boolean variables or their negations, sorted
  Rational value;
};

// Of `premises -> variable = value`: the variable and the row.
std::optional<std::pair<Var, TableRow>> as_table_row(const Store& store, Formula clause) {
  if (store.kind(clause) != Kind::conjunction || !clause.negated()) return std::nullopt;
  const auto is_boolean_variable = [&](Formula literal) { return store.kind(literal) == Kind::variable; };
  const Terms operands = conjuncts_of(store, !clause);
  const Terms others = filtered(operands, [&](Formula literal) { return !is_boolean_variable(literal); });
  if (others.size() != 1 || !others[0].negated() || store.kind(others[0]) != Kind::equals) return std::nullopt;
  if (!store.is_variable(store.child(others[0]))) return std::nullopt;
  Terms premises = filtered(operands, is_boolean_variable);
  sort_unique(premises);
  return std::pair(store.child(others[0]).var(), TableRow{clause, std::move(premises), store.constant(others[0])});
}

// The function that the rows list, with the Booleans as its variables; nothing unless they list all of a linear one.
std::optional<Linear> listed_function(const std::vector<TableRow>& rows) {
  constexpr std::size_t most_booleans = 20;
  const auto booleans_of = [](const TableRow& row) { return mapped(row.premises, [](Formula p) { return p.var(); }); };
  const Vars booleans = booleans_of(rows[0]);
  if (booleans.size() > most_booleans || rows.size() != std::size_t{1} << booleans.size()) return std::nullopt;
  std::map<std::size_t, Rational> values;  // by the bits of the Booleans that are true
  for (const TableRow& row : rows) {
    if (booleans_of(row) != booleans) return std::nullopt;
    std::size_t bits = 0;
    for (std::size_t i = 0; i < booleans.size(); ++i) bits |= row.premises[i].negated() ? 0 : std::size_t{1} << i;
    if (!values.emplace(bits, row.value).second) return std::nullopt;
  }
  const auto slope = [&](std::size_t bit) { return values[bit] - values[0]; };
  for (const auto& [bits, value] : values) {
    const std::size_t lowest_bit = bits & -bits;
    if (value != values[bits - lowest_bit] + slope(lowest_bit)) return std::nullopt;
  }
  Linear function = values[0];
  for (std::size_t i = 0; i < booleans.size(); ++i) function.add(booleans[i], slope(std::size_t{1} << i));
  return function;
}

}  // namespace

Formula with_tables_as_sums(Store& store, Formula formula) {
  const Terms conjuncts = conjuncts_of(store, formula);
  IndexMap<Var, std::vector<TableRow>> tables;
  for (const Formula conjunct : conjuncts) {
    if (auto row = as_table_row(store, conjunct)) tables[row->first].push_back(std::move(row->second));
  }
  if (tables.size() < store.budget().option(Option::preprocess_tables)) return formula;

  Terms added;
  IndexMap<Var, Var> bits;
  const auto bit_of = [&](Var boolean) {
    if (const Var* known = bits.find(boolean)) return *known;
    const Var bit = bits[boolean] = store.fresh(Sort::integer);
    append(added,
           std::array{store.less_equal(0, bit), store.less_equal(bit, 1), store.iff(boolean, store.less(0, bit))});
    return bit;
  };
  IndexSet<Formula> replaced;
  for (const auto& [variable, rows] : tables) {
    const std::optional<Linear> function = listed_function(rows);
    if (!function) continue;
    Linear sum = function->constant();
    for (const Monomial& monomial : function->monomials()) sum.add(bit_of(monomial.var), monomial.coefficient);
    added.push_back(store.equal(variable, sum));
    for (const TableRow& row : rows) replaced.insert(row.clause);
  }
  if (replaced.empty()) return formula;
  return store.all(joined(filtered(conjuncts, [&](Formula conjunct) { return !replaced.contains(conjunct); }), added));
}

}  // namespace ctlfo::core::lia
