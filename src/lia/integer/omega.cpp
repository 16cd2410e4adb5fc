#include "lia/integer/omega.hpp"

#include <numeric>
#include <unordered_map>

namespace ctlfo::core::lia {
namespace {

struct Fact : Constraint {
  OmegaCore origins;
};
using Facts = std::vector<Fact>;
using Outcome = std::variant<OmegaSolution, OmegaCore>;

OmegaCore united(const OmegaCore& a, const OmegaCore& b) {
  OmegaCore both;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

// How an eliminated variable gets its value: from a term, or else between bounds.
struct Elimination {
  Var variable;
  std::optional<Linear> value;
  Facts bounds;
};

struct LinearHash {
  std::size_t operator()(const Linear& term) const { return term.hash(); }
};

class Omega {
 public:
  Omega(const IndexSet<Var>& reals, Budget& budget) : reals_(reals), budget_(budget), memory_(budget.limits()) {}

  Outcome solve(Facts facts) {
    std::vector<Elimination> eliminations;
    Outcome outcome;
    while (true) {
      if (auto core = solve_equalities(facts, eliminations)) return *core;
      if (auto core = merge_parallel(facts)) return *core;
      if (any_of(facts, [](const Fact& fact) { return fact.relation == Relation::zero; })) continue;
      if (facts.empty()) break;
      const auto [variable, exact] = choose_variable(facts);
      if (!exact) {
        outcome = split(facts, variable);
        break;
      }
      eliminations.push_back({variable, std::nullopt, bounds_on(facts, variable)});
      facts = shadow(std::move(facts), variable, false);
    }
    if (auto* solution = std::get_if<OmegaSolution>(&outcome)) {
      for (auto step = eliminations.rbegin(); step != eliminations.rend(); ++step) extend(*solution, *step);
    }
    return outcome;
  }

 private:
  bool is_real(Var variable) const { return reals_.contains(variable); }

  // Makes the coefficients coprime, and rounds the constant over the integers. False when nothing satisfies the fact.
  bool tighten(Fact& fact) const {
    Linear& term = fact.term;
    budget_.charge(10 + 4 * term.monomials().size() + fact.origins.size());
    if (term.is_constant()) {
      return term.constant().is_zero() ? fact.relation != Relation::negative
                                       : fact.is_inequality() && term.constant().sign() < 0;
    }
    term *= term.primitive_factor();
    if (any_of(term.monomials(), [&](const Monomial& monomial) { return is_real(monomial.var); })) return true;
    if (fact.relation == Relation::zero) return term.constant().is_integer();
    round_inward(fact);
    return true;
  }

  // One step on an equality: solve it if that is exact, else shrink its coefficients as Euclid does.
  void reduce_equality(Facts& facts, std::size_t position, std::vector<Elimination>& eliminations) const {
    const Fact equality = facts[position];
    const auto& monomials = equality.term.monomials();
    const auto& [variable, coefficient] = *std::min_element(monomials.begin(), monomials.end(), [&](auto& a, auto& b) {
      return std::pair(!is_real(a.var), abs(a.coefficient)) < std::pair(!is_real(b.var), abs(b.coefficient));
    });
    const bool solvable = is_real(variable) || abs(coefficient).is_one();
    Linear quotient = equality.term / coefficient;
    quotient.extract(variable);
    if (!solvable) {
      const auto rounded = [](const Monomial& m) { return Monomial{m.var, (m.coefficient + Rational(1, 2)).floor()}; };
      quotient = Linear(mapped(quotient.monomials(), rounded), 0) - variable;
    }
    const Linear value = -quotient;
    budget_.charge(facts.size());
    for (Fact& fact : facts) {
      if (!fact.term.mentions(variable)) continue;
      budget_.charge(10 + 4 * (fact.term.monomials().size() + value.monomials().size()));
      fact.term.substitute(variable, value);
      if (solvable) fact.origins = united(fact.origins, equality.origins);
    }
    eliminations.push_back({variable, value, {}});
  }

  std::optional<OmegaCore> solve_equalities(Facts& facts, std::vector<Elimination>& eliminations) const {
    for (std::size_t position = 0; position < facts.size(); ++position) {
      while (facts[position].relation == Relation::zero) {
        if (!tighten(facts[position])) return facts[position].origins;
        if (facts[position].term.is_constant()) break;
        reduce_equality(facts, position, eliminations);
      }
    }
    return std::nullopt;
  }

  // Keeps the tightest bound in each direction, and turns two that meet into an equality.
  std::optional<OmegaCore> merge_parallel(Facts& facts) {
    memory_.set(facts.size() * 400);
    std::unordered_map<Linear, std::size_t, LinearHash> by_direction;
    Facts kept;
    for (Fact& fact : facts) {
      if (!tighten(fact)) return fact.origins;
      if (fact.term.is_constant()) continue;
      const auto [slot, fresh] = by_direction.emplace(fact.term - fact.term.constant(), kept.size());
      const auto strength = [](const Fact& f) {
        return std::pair(f.term.constant(), f.relation == Relation::negative);
      };
      if (fresh) {
        kept.push_back(std::move(fact));
      } else if (strength(fact) > strength(kept[slot->second])) {
        kept[slot->second] = std::move(fact);
      }
    }
    narrowest_.reset();
    for (Fact& fact : kept) {
      if (fact.term.monomials().front().coefficient.sign() < 0) continue;
      const auto found = by_direction.find(Linear(fact.term.constant()) - fact.term);
      if (found == by_direction.end()) continue;
      const Fact& other = kept[found->second];
      const Rational width = -(fact.term.constant() + other.term.constant());
      const OmegaCore origins = united(fact.origins, other.origins);
      const bool strict = fact.relation == Relation::negative || other.relation == Relation::negative;
      if (width.sign() < 0 || (width.is_zero() && strict)) return origins;
      if (width.is_zero()) fact = {{fact.term, Relation::zero}, origins};
      if (!narrowest_ || width < narrowest_->width) narrowest_ = {{{fact.term}, origins}, width};
    }
    facts = std::move(kept);
    return std::nullopt;
  }

  // Reals first, then an integer whose elimination is exact, and among those the one that makes the fewest facts.
  std::pair<Var, bool> choose_variable(const Facts& facts) const {
    struct Use {
      std::array<std::int64_t, 2> count{};
      std::array<bool, 2> non_unit{};
    };
    IndexMap<Var, Use> uses;
    for (const Fact& fact : facts) {
      for (const auto& [var, coefficient] : fact.term.monomials()) {
        const std::size_t side = coefficient.sign() > 0 ? 1 : 0;
        ++uses[var].count[side];
        uses[var].non_unit[side] |= !coefficient.numerator().is_unit();
      }
    }
    const auto cost = [&](const std::pair<Var, Use>& entry) {
      const auto& [count, non_unit] = entry.second;
      // Eliminating a real is always exact. So is eliminating an integer whose coefficients are 1 on one side.
      const bool is_integer = !is_real(entry.first);
      const bool is_inexact = is_integer && non_unit[0] && non_unit[1];
      return std::tuple(is_integer, is_inexact, count[0] * count[1] - count[0] - count[1]);
    };
    const auto best = std::min_element(uses.begin(), uses.end(), [&](auto& a, auto& b) { return cost(a) < cost(b); });
    const bool is_exact = !std::get<1>(cost(*best));
    return {best->first, is_exact};
  }

  static Facts bounds_on(const Facts& facts, Var variable) {
    return filtered(facts, [&](const Fact& fact) { return fact.term.mentions(variable); });
  }

  // Every solution lies over the real shadow; over the dark one there is always a solution.
  Facts shadow(Facts facts, Var variable, bool dark) {
    const Facts bounds = bounds_on(facts, variable);
    std::erase_if(facts, [&](const Fact& fact) { return fact.term.mentions(variable); });
    for (const Fact& upper : bounds) {
      for (const Fact& lower : bounds) {
        const Rational a = upper.term.coefficient(variable);
        const Rational b = -lower.term.coefficient(variable);
        if (a.sign() < 0 || b.sign() < 0) continue;
        memory_.set(facts.size() * 400);
        budget_.charge(20 + 4 * (upper.term.monomials().size() + upper.origins.size() + lower.origins.size()));
        facts.push_back({resolve(upper, lower, variable), united(upper.origins, lower.origins)});
        if (dark) facts.back().term += (a - 1) * (b - 1);
      }
    }
    return facts;
  }

  // Tries each of the values 0, -1, ..., -last for the term of `bound`.
  std::optional<OmegaSolution> try_values(const Facts& facts, const Fact& bound, const Integer& last, OmegaCore& core) {
    for (Integer offset = 0; offset <= last; offset += 1) {
      Facts slice = facts;
      slice.push_back({{bound.term + offset, Relation::zero}, {}});
      Outcome outcome = solve(std::move(slice));
      if (auto* solution = std::get_if<OmegaSolution>(&outcome)) return std::move(*solution);
      core = united(core, std::get<OmegaCore>(outcome));
    }
    return std::nullopt;
  }

  // Solutions outside the dark shadow lie in splinters close to a lower bound. A narrow strip has fewer cases.
  Outcome split(const Facts& facts, Var variable) {
    const std::optional<Strip> strip = narrowest_;
    const Elimination elimination{variable, std::nullopt, bounds_on(facts, variable)};
    Rational largest;
    for (const Fact& bound : elimination.bounds) largest = std::max(largest, bound.term.coefficient(variable));
    const auto last_splinter = [&](const Fact& bound) {
      const Rational b = -bound.term.coefficient(variable);
      return b.sign() < 0 ? Integer(-1) : ((largest * b - largest - b) / largest).floor();
    };
    Integer splinters = 2;
    for (const Fact& bound : elimination.bounds) splinters += last_splinter(bound) + 1;
    if (!strip || strip->width > 2) {
      Outcome real = solve(shadow(facts, variable, false));
      if (std::holds_alternative<OmegaCore>(real)) return real;
    }
    OmegaCore core;
    if (strip && strip->width <= splinters) {
      core = strip->upper.origins;
      if (auto solution = try_values(facts, strip->upper, strip->width.floor(), core)) return *solution;
      return core;
    }
    Outcome dark = solve(shadow(facts, variable, true));
    if (auto* solution = std::get_if<OmegaSolution>(&dark)) {
      extend(*solution, elimination);
      return dark;
    }
    core = std::get<OmegaCore>(dark);
    for (const Fact& bound : elimination.bounds) {
      core = united(core, bound.origins);
      if (auto solution = try_values(facts, bound, last_splinter(bound), core)) return *solution;
    }
    return core;
  }

  static Rational evaluate(const Linear& term, OmegaSolution& solution) {
    Rational total = term.constant();
    for (const auto& [var, coefficient] : term.monomials()) total += coefficient * solution[var];
    return total;
  }

  // Takes the value nearest to 0 that the bounds allow.
  void extend(OmegaSolution& solution, const Elimination& step) const {
    Rational value = step.value ? evaluate(*step.value, solution) : Rational();
    solution[step.variable] = 0;
    std::optional<Rational> lower;
    std::optional<Rational> upper;
    for (const Fact& bound : step.bounds) {
      const Rational coefficient = bound.term.coefficient(step.variable);
      const Rational limit = -evaluate(bound.term, solution) / coefficient;
      if (coefficient.sign() > 0) upper = upper ? std::min(*upper, limit) : limit;
      if (coefficient.sign() < 0) lower = lower ? std::max(*lower, limit) : limit;
    }
    if (is_real(step.variable)) {
      if (lower) value = *lower + 1;
      if (upper) value = *upper - 1;
      if (lower && upper) value = (*lower + *upper) / 2;
    } else if (lower && lower->sign() > 0) {
      value = lower->ceiling();
    } else if (upper && upper->sign() < 0) {
      value = upper->floor();
    }
    solution[step.variable] = value;
  }

  struct Strip {
    Fact upper;  // with the origins of both sides
    Rational width;
  };

  const IndexSet<Var>& reals_;
  Budget& budget_;
  MemoryAccount memory_;
  std::optional<Strip> narrowest_;
};

}  // namespace

std::variant<OmegaSolution, OmegaCore> omega_test(std::span<const Constraint> constraints, const IndexSet<Var>& reals,
                                                  Budget& budget) {
  Facts facts;
  for (const Constraint& constraint : constraints) {
    facts.push_back({constraint, {static_cast<std::uint32_t>(facts.size())}});
  }
  return Omega(reals, budget).solve(std::move(facts));
}

}  // namespace ctlfo::core::lia
