#include "lia/frontend/wrap_arounds.hpp"

#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

// What all values of an integer term are multiples of, if that is large enough for a wrap-around.
std::optional<Integer> modulus_of(const Store& store, const Linear& difference) {
  Integer modulus = abs(difference.constant().numerator());
  for (const Monomial& monomial : difference.monomials()) modulus = gcd(modulus, monomial.coefficient.numerator());
  const auto least = static_cast<int>(store.budget().option(Option::preprocess_least_modulus));
  return modulus >= least ? std::optional(modulus) : std::nullopt;
}

// The variable has one of the two values.
struct TwoCases {
  Var variable;
  std::array<Linear, 2> values;
};

// Of two equalities over the integers, for a variable that both have with a coefficient of 1 or -1.
std::optional<TwoCases> solved_alike(const Store& store, Formula condition, std::array<Formula, 2> equalities) {
  const auto zeros =
      mapped(equalities, [&](Formula each) { return store.linear(store.child(each)) - store.constant(each); });
  for (const Monomial& monomial : zeros[0].monomials()) {
    const Var variable = monomial.var;
    const auto has_unit = [&](const Linear& zero) { return abs(zero.coefficient(variable)).is_one(); };
    if (!store.is_variable(variable) || !all_of(zeros, has_unit)) continue;
    if (mentions(store, condition, std::array{variable})) continue;
    const auto value_by = [&](const Linear& zero) { return Linear(variable) - zero / zero.coefficient(variable); };
    return TwoCases{variable, {value_by(zeros[0]), value_by(zeros[1])}};
  }
  return std::nullopt;
}

std::vector<TwoCases> definitions_by_cases(const Store& store, Formula formula) {
  constexpr std::size_t most_partners = 8;
  IndexMap<Formula, Terms> equalities_unless;  // by the other literal of their clause
  std::vector<TwoCases> found;
  for (const Formula conjunct : conjuncts_of(store, formula)) {
    if (store.kind(conjunct) != Kind::conjunction || store.children(conjunct).size() != 2) continue;
    for (const std::size_t side : {0, 1}) {
      const Formula equality = !store.child(conjunct, side);
      const Formula other = !store.child(conjunct, 1 - side);
      if (store.kind(equality) != Kind::equals || equality.negated()) continue;
      if (store.sort(store.child(equality)) != Sort::integer) continue;
      for (const Formula partner : equalities_unless[!other]) {
        if (auto cases = solved_alike(store, other, {equality, partner})) found.push_back(std::move(*cases));
      }
      if (equalities_unless[other].size() < most_partners) equalities_unless[other].push_back(equality);
    }
  }
  return found;
}

}  // namespace

Formula factor_wrap_arounds(Store& store, Formula formula) {
  return transform(store, formula, Feature::choice, [&](Term /*old*/, Term node) {
    if (store.kind(node) != Kind::choice || store.sort(node) != Sort::integer) return node;
    const Linear& then = store.linear(store.child(node, 1));
    const Linear difference = store.linear(store.child(node, 2)) - then;
    const auto is_choice = [&](const Monomial& monomial) { return store.kind(monomial.var) == Kind::choice; };
    if (all_of(then.monomials(), is_choice) || !all_of(difference.monomials(), is_choice)) return node;
    const std::optional<Integer> modulus = modulus_of(store, difference);
    if (!modulus) return node;
    const Term turns = store.choice(store.child(node), store.sum(0), store.sum(difference / *modulus));
    return store.sum(then + store.linear(turns) * *modulus);
  });
}

// One case may be another variable that wraps around, whose equation shows the modulus only once it is known.
Formula with_wrap_arounds_stated(Store& store, Formula formula) {
  const std::vector<TwoCases> definitions = definitions_by_cases(store, formula);
  IndexMap<Var, Linear> equations;
  const auto expanded = [&](const Linear& term) {
    LinearSum sum(term.constant());
    for (const auto& [variable, factor] : term.monomials()) {
      sum.add(equations.contains(variable) ? equations.at(variable) : Linear(variable), factor);
    }
    store.budget().charge(10 * term.monomials().size() + 10);
    return sum.take();
  };
  Terms conjuncts{formula};
  for (std::size_t known = 0; std::exchange(known, conjuncts.size()) != conjuncts.size();) {
    for (const auto& [variable, values] : definitions) {
      if (equations.contains(variable)) continue;
      const std::optional<Integer> modulus = modulus_of(store, expanded(values[0]) - expanded(values[1]));
      if (!modulus) continue;
      const Linear value = expanded(values[0]) + Linear(store.fresh(Sort::integer)) * *modulus;
      equations.insert(variable, value);
      conjuncts.push_back(store.equal(variable, value));
    }
  }
  return equations.empty() ? formula : store.all(conjuncts);
}

}  // namespace ctlfo::core::lia
