#include "horn/diagrams/encoding.hpp"

#include <bit>

#include "logic/model.hpp"

namespace ctlfo::core::horn::diagrams {

std::optional<Domain> domain_by(Store& store, const Terms& conjuncts, Var variable) {
  std::optional<Integer> lowest;
  std::optional<Integer> highest;
  Terms own;
  for (const Formula conjunct : conjuncts) {
    if (store.has(conjunct, Feature::application) || store.signature(conjunct) != store.signature(variable) ||
        variables_of(store, conjunct) != Vars{variable}) {
      continue;
    }
    own.push_back(conjunct);
    if (!store.is_comparison(conjunct) || store.child(conjunct) != variable) continue;
    const Integer constant = store.constant(conjunct).floor();
    if (!conjunct.negated()) highest = std::min(highest.value_or(constant), constant);
    if (store.is_bound(conjunct) == conjunct.negated()) {
      const Integer least = conjunct.negated() ? constant + 1 : constant;
      lowest = std::max(lowest.value_or(least), least);
    }
  }
  const auto most = static_cast<int>(store.budget().option(Option::diagram_values));
  if (!lowest || !highest || *highest - *lowest >= most) return std::nullopt;
  std::vector<Range> values;
  for (Integer value = *lowest; value <= *highest; value += 1) {
    Model model(store);
    model.set(variable, value);
    if (all_of(own, [&](Formula conjunct) { return model.holds(conjunct); })) values.push_back({value, value});
  }
  return Domain(std::move(values));
}

void Encoding::add(Var variable, const Domain& domain) {
  if (domain.size() > static_cast<int>(store_.budget().option(Option::diagram_values))) throw NotFinite();
  Code code{static_cast<Level>(2 * owners_.size()), 0, domain.empty() ? truth_values() : domain, {}};
  for (const Range& range : code.domain.ranges()) {
    for (Integer value = range.lowest; value <= range.highest; value += 1) code.values.emplace_back(value);
  }
  code.bits = static_cast<Level>(std::bit_width(code.values.size() - 1));
  owners_.resize(owners_.size() + code.bits, variable);
  if (2 * owners_.size() > most_levels) throw TooLarge();
  codes_.insert(variable, std::move(code));
}

std::vector<Level> Encoding::levels_of(const Vars& variables, Time time) const {
  std::vector<Level> levels;
  for (const Var variable : variables) {
    const Code& code = codes_.at(variable);
    for (Level bit = 0; bit < code.bits; ++bit) levels.push_back(code.first + 2 * bit + static_cast<Level>(time));
  }
  return levels;
}

Diagram Encoding::has_position(Var variable, std::size_t position, Time time) {
  const std::vector<Level> levels = levels_of({variable}, time);
  Diagram result = Diagram::truth(true);
  for (auto level = levels.rbegin(); level != levels.rend(); ++level, position /= 2) {
    result = position % 2 == 1 ? result & diagrams_.bit(*level) : result - diagrams_.bit(*level);
  }
  return result;
}

Diagram Encoding::is_valid(Var variable, Time time) {
  const std::vector<Level> levels = levels_of({variable}, time);
  Diagram is_at_most_last = Diagram::truth(true);
  std::size_t last = values_of(variable).size() - 1;
  for (auto level = levels.rbegin(); level != levels.rend(); ++level, last /= 2) {
    is_at_most_last =
        last % 2 == 1 ? is_at_most_last | !diagrams_.bit(*level) : is_at_most_last - diagrams_.bit(*level);
  }
  return is_at_most_last;
}

void Encoding::care_only_for(Diagram care) {
  care_ = std::move(care);
  formulas_.clear();
  numbers_.clear();
}

Diagram Encoding::known(Formula formula) const {
  const Diagram& diagram = formulas_.at(formula.positive());
  return formula.negated() ? !diagram : diagram;
}

void Encoding::translate(Term root) {
  // A comparison reads the leaves of its sum one by one, and never needs all the values of the sum.
  const auto is_done = [&](Term node) { return formulas_.contains(node) || numbers_.contains(node); };
  post_order(store_, root, is_done, [&](Term node) {
    if (store_.is_boolean(node)) {
      formulas_.insert(node, care_.is_true() ? of_formula(node) : of_formula(node) & care_);
    } else {
      numbers_.insert(node, store_.kind(node) == Kind::sum ? Cases() : of_number(node));
    }
  });
}

Diagram Encoding::diagram_of(Formula formula) {
  translate(formula);
  return known(formula);
}

Diagram Encoding::of_formula(Formula node) {
  const auto operand = [&](std::size_t position) { return known(store_.child(node, position)); };
  switch (store_.kind(node)) {
    case Kind::truth: return Diagram::truth(true);
    case Kind::variable: {
      const Cases cases = of_number(node);
      return cases.back().first.is_one() ? cases.back().second : Diagram();
    }
    case Kind::equivalence: return diagrams_.iff(operand(0), operand(1));
    case Kind::choice: return diagrams_.choice(operand(0), operand(1), operand(2));
    case Kind::conjunction: {
      // From the last levels up, each operand is mostly put on top of what there is.
      std::vector<Diagram> operands = mapped(store_.children(node), [&](Formula child) { return known(child); });
      std::ranges::stable_sort(operands, std::greater(), [&](const Diagram& each) { return diagrams_.top(each); });
      Diagram all = Diagram::truth(true);
      for (const Diagram& each : operands) all = all & each;
      return all;
    }
    default:
      if (!is_arithmetic_atom(store_.kind(node))) throw NotFinite();
      return of_comparison(node);
  }
}

Encoding::Cases Encoding::merged(Cases cases) {
  std::ranges::stable_sort(cases, {}, &Cases::value_type::first);
  Cases result;
  for (auto& [value, where] : cases) {
    if (where.is_false()) continue;
    if (!result.empty() && result.back().first == value) {
      result.back().second = result.back().second | where;
    } else {
      result.emplace_back(std::move(value), std::move(where));
    }
  }
  if (result.size() > 4 * store_.budget().option(Option::diagram_values)) throw NotFinite();
  return result;
}

Encoding::Cases Encoding::of_sum(std::span<const Monomial> monomials, const Rational& constant) {
  Cases total{{constant, Diagram::truth(true)}};
  for (const auto& [leaf, coefficient] : monomials) {
    Cases larger;
    for (const auto& [value, where] : numbers_.at(leaf)) {
      store_.budget().charge(8 * total.size());
      for (const auto& [partial, there] : total) larger.emplace_back(partial + coefficient * value, where & there);
      if (larger.size() > 8 * total.size()) larger = merged(std::move(larger));
    }
    total = merged(std::move(larger));
  }
  return total;
}

Encoding::Cases Encoding::of_number(Term node) {
  const auto cases_of = [&](Term term) {
    return of_sum(store_.linear(term).monomials(), store_.linear(term).constant());
  };
  Cases cases;
  if (store_.kind(node) == Kind::variable) {
    const Var* current = next_of_.find(node.var());
    const Var variable = current != nullptr ? *current : node.var();
    if (!has(variable)) throw NotFinite();
    for (const Rational& value : values_of(variable)) {
      cases.emplace_back(value, has_position(variable, cases.size(), current != nullptr ? Time::next : Time::now));
    }
    return cases;
  }
  if (store_.kind(node) == Kind::floor) {
    for (const auto& [value, where] : cases_of(store_.child(node))) cases.emplace_back(value.floor(), where);
    return merged(std::move(cases));
  }
  if (store_.kind(node) != Kind::choice) throw NotFinite();
  const Diagram condition = known(store_.child(node));
  for (const auto& [value, where] : cases_of(store_.child(node, 1))) cases.emplace_back(value, where & condition);
  for (const auto& [value, where] : cases_of(store_.child(node, 2))) cases.emplace_back(value, where - condition);
  return merged(std::move(cases));
}

// The last leaf is compared with the sum of the others. Both lists are sorted, so one pass over each is enough.
Diagram Encoding::of_comparison(Formula atom) {
  const Kind kind = store_.kind(atom);
  const Linear& form = store_.linear(store_.child(atom));
  const std::span<const Monomial> monomials = form.monomials();
  Diagram result;
  if (kind == Kind::divides) {
    for (const auto& [value, where] : of_sum(monomials, form.constant())) {
      if ((value / store_.constant(atom)).is_integer()) result = result | where;
    }
    return result;
  }
  const Cases left = of_sum(monomials.first(monomials.size() - 1), -store_.constant(atom));
  const Cases right = of_sum(std::array{Monomial{monomials.back().var, -monomials.back().coefficient}}, 0);
  Diagram is_less;
  auto next = left.begin();
  for (const auto& [value, where] : right) {
    for (; next != left.end() && next->first < value; ++next) {
      if (kind != Kind::equals) is_less = is_less | next->second;
    }
    const bool may_be_equal = kind != Kind::below && next != left.end() && next->first == value;
    result = result | (where & (may_be_equal ? is_less | next->second : is_less));
  }
  return result;
}

Diagram Encoding::becomes(Var variable, Term value) {
  if (store_.is_boolean(value)) return diagrams_.iff(has_position(variable, 1, Time::next), diagram_of(value));
  translate(value);
  const std::vector<Rational>& values = values_of(variable);
  Diagram result;
  for (const auto& [number, where] : of_sum(store_.linear(value).monomials(), store_.linear(value).constant())) {
    const auto found = std::ranges::lower_bound(values, number);
    if (found == values.end() || *found != number) continue;
    result = result | (where & has_position(variable, static_cast<std::size_t>(found - values.begin()), Time::next));
  }
  return result;
}

// What is left of the diagram for each stretch of positions, from `first` on, once the bits from `bit` on are known.
// Each stretch is given by its start.
void Encoding::split(const Code& code, const Diagram& diagram, Level bit, std::size_t first,
                     std::vector<std::pair<std::size_t, Diagram>>& stretches) {
  if (first >= code.values.size()) return;
  if (diagrams_.top(diagram) >= code.first + 2 * code.bits) {
    if (stretches.empty() || stretches.back().second != diagram) stretches.emplace_back(first, diagram);
    return;
  }
  const Level level = code.first + 2 * bit;
  split(code, diagrams_.given(diagram, level, false), bit + 1, first, stretches);
  split(code, diagrams_.given(diagram, level, true), bit + 1, first + (std::size_t{1} << (code.bits - bit - 1)),
        stretches);
}

Formula Encoding::formula_of(const Diagram& diagram) {
  if (diagram.is_constant()) return Term::truth(diagram.is_true());
  if (diagram.raw() % 2 == 1) return !formula_of(!diagram);
  if (const auto known = written_.find(diagram.raw()); known != written_.end()) return known->second.second;
  assert(diagrams_.top(diagram) % 2 == 0);
  const Var variable = variable_at(diagrams_.top(diagram));
  const Code& code = codes_.at(variable);
  std::vector<std::pair<std::size_t, Diagram>> stretches;
  split(code, diagram, 0, 0, stretches);
  Formula result = formula_of(stretches.back().second);
  for (std::size_t i = stretches.size() - 1; i > 0; --i) {
    const Formula is_earlier = store_.is_boolean(variable)
                                   ? !Formula(variable)
                                   : store_.less_equal(variable, code.values[stretches[i].first - 1]);
    result = store_.choice(is_earlier, formula_of(stretches[i - 1].second), result);
  }
  written_.emplace(diagram.raw(), std::pair(diagram, result));
  return result;
}

Formula Encoding::within_domains(const Vars& variables) {
  return store_.all(mapped(variables, [&](Var variable) {
    return store_.is_boolean(variable) ? always : codes_.at(variable).domain.membership(store_, variable);
  }));
}

Term Encoding::constant(Var variable, std::size_t position) {
  const Rational& value = values_of(variable)[position];
  return store_.is_boolean(variable) ? Term::truth(value.is_one()) : store_.sum(value);
}

}  // namespace ctlfo::core::horn::diagrams
