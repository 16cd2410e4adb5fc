#include "lia/rivals/order_encoding.hpp"

namespace ctlfo::core::lia {
namespace {

// No sum comes near this, and adding a summand to it does not overflow.
constexpr std::int64_t beyond_any_sum = std::int64_t{1} << 61;

std::int64_t word_below(const Rational& number, std::int64_t limit) {
  if (abs(number) >= Integer(limit)) throw OrderEncoding::TooLarge();
  return number.floor().small();
}

}  // namespace

void OrderEncoding::clear() {
  variables_.clear();
  for (auto& diagrams : diagrams_) diagrams.clear();
  clauses_ = 0;
}

void OrderEncoding::add_variable(Var variable, std::vector<std::int64_t> values) {
  assert(!values.empty() && std::is_sorted(values.begin(), values.end()));
  Literals reaches{Literal()};
  while (reaches.size() < values.size()) {
    const Literal next = sat_.add_proposition();
    sat_.add_clause({!next, reaches.back()});
    reaches.push_back(next);
  }
  variables_.insert(variable, {std::move(values), std::move(reaches)});
}

Formula OrderEncoding::rewrite(Formula atom) {
  if (store_.kind(atom) != Kind::equals) return atom;
  const Term form = store_.child(atom);
  const Rational& constant = store_.constant(atom);
  return store_.both(store_.atom(Kind::at_most, form, constant), !store_.atom(Kind::below, form, constant));
}

OrderEncoding::Number OrderEncoding::multiple(Var variable, std::int64_t factor) const {
  Number number = variables_.at(variable);
  for (std::int64_t& value : number.values) value = word_below(Integer(value) * Integer(factor), beyond_any_sum >> 16);
  if (factor > 0) return number;
  // -x reaches -v unless x reaches the value after v.
  std::reverse(number.values.begin(), number.values.end());
  std::reverse(number.reaches.begin() + 1, number.reaches.end());
  for (Literal& literal : std::span(number.reaches).subspan(1)) literal = !literal;
  return number;
}

OrderEncoding::Diagram& OrderEncoding::diagram_of(Term form, bool is_negated) {
  constexpr std::size_t longest_sum = 1000;
  Diagram& diagram = diagrams_[is_negated ? 1 : 0][form];
  if (!diagram.empty()) return diagram;
  std::vector<Monomial> monomials = store_.linear(form).monomials();
  if (monomials.size() > longest_sum) throw TooLarge();
  // With the large coefficients first, few different bounds are left for the rest.
  std::stable_sort(monomials.begin(), monomials.end(),
                   [](const Monomial& a, const Monomial& b) { return abs(a.coefficient) > abs(b.coefficient); });
  for (const auto& [variable, coefficient] : monomials) {
    diagram.push_back({multiple(variable, word_below(is_negated ? -coefficient : coefficient, beyond_any_sum))});
    context_.budget.charge(20 + 2 * diagram.back().summand.values.size());
  }
  std::int64_t least = 0;
  std::int64_t greatest = 0;
  for (auto level = diagram.rbegin(); level != diagram.rend(); ++level) {
    level->least_total = least += level->summand.values.front();
    level->greatest_total = greatest += level->summand.values.back();
  }
  return diagram;
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the sum is long
OrderEncoding::Node OrderEncoding::at_most(std::span<Level> levels, std::int64_t bound) {
  Level& level = levels.front();
  if (bound >= level.greatest_total) return {Literal(), level.greatest_total, beyond_any_sum};
  if (bound < level.least_total) return {!Literal(), -beyond_any_sum, level.least_total - 1};
  if (levels.size() == 1) {
    const auto& [values, reaches] = level.summand;
    const auto above = std::upper_bound(values.begin(), values.end(), bound);
    return {!reaches[static_cast<std::size_t>(above - values.begin())], *(above - 1), *above - 1};
  }
  const auto known = level.nodes.lower_bound(bound);
  if (known != level.nodes.end() && known->second.least <= bound) return known->second;
  const Node node = new_node(levels, bound);
  return level.nodes[node.greatest] = node;
}

// NOLINTNEXTLINE(misc-no-recursion)
OrderEncoding::Node OrderEncoding::new_node(std::span<Level> levels, std::int64_t bound) {
  const Number& summand = levels.front().summand;
  Node node{Literal(), -beyond_any_sum, beyond_any_sum};
  // Where the summand reaches the first of a pair, the rest must meet the second.
  std::vector<std::pair<Literal, Literal>> demands;
  Literal last_demand;
  for (std::size_t i = 0; i < summand.values.size() && last_demand != !Literal(); ++i) {
    context_.budget.charge(4);
    const Node rest = at_most(levels.subspan(1), bound - summand.values[i]);
    node.least = std::max(node.least, rest.least + summand.values[i]);
    node.greatest = std::min(node.greatest, rest.greatest + summand.values[i]);
    if (std::exchange(last_demand, rest.literal) != rest.literal) {
      demands.emplace_back(summand.reaches[i], rest.literal);
    }
  }
  clauses_ += demands.size();
  if (clauses_ > context_.option(Option::domain_clauses)) throw TooLarge();
  if (demands.size() == 1 && demands[0].first == Literal()) return {demands[0].second, node.least, node.greatest};
  node.literal = sat_.add_proposition();
  for (const auto& [reached, demand] : demands) sat_.add_clause({!node.literal, !reached, demand});
  return node;
}

// A literal that implies a bound, or the negation of one.
Literal OrderEncoding::at_most(Formula bound) {
  assert(store_.kind(bound) == Kind::at_most);
  const std::int64_t constant = word_below(store_.constant(bound), beyond_any_sum / 2);
  return at_most(diagram_of(store_.child(bound), bound.negated()), bound.negated() ? -constant - 1 : constant).literal;
}

// The literal of a bound on one variable is exact in both directions.
Literal OrderEncoding::literal_for(Formula atom) {
  return store_.is_variable(store_.child(atom)) ? at_most(atom) : sat_.add_proposition();
}

void OrderEncoding::rely_on(Formula meaning, Literal literal) {
  if (!store_.is_variable(store_.child(meaning))) sat_.add_clause({!literal, at_most(meaning)});
}

void OrderEncoding::add_values(Model& model) const {
  for (const auto& [variable, number] : variables_) {
    const auto unreached = std::partition_point(number.reaches.begin(), number.reaches.end(),
                                                [&](Literal literal) { return sat_.value(literal) == Truth::yes; });
    model.set(variable, Integer(number.values[static_cast<std::size_t>(unreached - number.reaches.begin()) - 1]));
  }
}

}  // namespace ctlfo::core::lia
