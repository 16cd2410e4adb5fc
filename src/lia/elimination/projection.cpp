#include "lia/elimination/projection.hpp"

#include "lia/arithmetic/constraint.hpp"
#include "lia/elimination/array_projection.hpp"
#include "lia/elimination/implicant.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

using Constraints = std::vector<Constraint>;

class Projector {
 public:
  Projector(Context& context, std::span<const Var> eliminated, Model& model, bool wants_witnesses)
      : store_(context.store),
        model_(model),
        wants_witnesses_(wants_witnesses),
        requested_(eliminated.begin(), eliminated.end()) {
    context.statistics.count(Counter::projections);
    for (const Var variable : eliminated) unknowns_.insert(variable);
  }

  Projection run(Formula formula) {
    const bool has_arrays = store_.has(formula, Feature::operation);
    assert(!has_arrays || !wants_witnesses_);
    const Terms literals =
        has_arrays ? project_arrays(store_, formula, unknowns_, model_) : implicant(store_, formula, model_);
    for (const Formula literal : literals) take(literal);
    while (const auto variable = next_variable()) eliminate(*variable);
    for (const Constraint& constraint : constraints_) emit(constraint);
    sort_unique(result_);
    return {std::move(result_), wants_witnesses_ ? witnesses() : Terms()};
  }

 private:
  bool is_unknown(const Monomial& monomial) const { return unknowns_.contains(monomial.var); }

  // Replaces each floor that depends on an eliminated variable by a new eliminated variable.
  Formula purify(Formula literal) {
    const auto name_floor = [&](Term /*old*/, Term rebuilt) {
      if (!store_.sort(rebuilt).is_numeric()) return rebuilt;
      Linear result = store_.linear(rebuilt);
      for (const auto& [leaf, coefficient] : store_.linear(rebuilt).monomials()) {
        if (store_.kind(leaf) != Kind::floor) continue;
        const Linear& argument = store_.linear(store_.child(leaf));
        if (!any_of(argument.monomials(), [&](const Monomial& m) { return is_unknown(m); })) continue;
        result.substitute(leaf, quotient(argument));
      }
      return store_.sum(result);
    };
    const auto is_plain = [&](Term node) { return !store_.has(node, Feature::floor); };
    return transform(store_, literal, purified_, is_plain, name_floor);
  }

  Var quotient(const Linear& argument) {
    const Var whole = store_.fresh(Sort::integer);
    model_.set(whole, model_.evaluate(argument).floor());
    unknowns_.insert(whole);
    add({Linear(whole) - argument});
    add({argument - whole - 1, Relation::negative});
    return whole;
  }

  void take(Formula literal) {
    if (store_.kind(literal) == Kind::variable || store_.kind(literal) == Kind::operation) {
      if (!unknowns_.contains(literal.var())) result_.push_back(literal);
      return;
    }
    literal = purify(literal);
    if (literal.is_true()) return;
    if (!any_of(store_.linear(store_.child(literal)).monomials(), [&](const Monomial& m) { return is_unknown(m); })) {
      return result_.push_back(literal);
    }
    const auto constraint = as_constraint(store_, literal);
    add(constraint ? *constraint : Constraint{store_.linear(store_.child(literal)) + 1, Relation::divisible, 2});
  }

  void emit(const Constraint& constraint) {
    const Formula literal = as_formula(store_, constraint);
    if (!literal.is_true()) result_.push_back(literal);
  }

  // Normalises a constraint, and keeps only the tighter of two parallel bounds.
  void add(Constraint constraint) {
    Linear& term = constraint.term;
    store_.budget().charge(16 + 4 * term.monomials().size() + constraints_.size());
    if (!any_of(term.monomials(), [&](const Monomial& m) { return is_unknown(m); })) return emit(constraint);
    if (constraint.relation == Relation::divisible) return add_divisibility(constraint);
    term *= term.primitive_factor();
    if (constraint.is_inequality() && store_.is_integral(term - term.constant())) round_inward(constraint);
    for (Constraint& other : constraints_) {
      if (constraint.is_inequality() && other.is_inequality() && merge(other, constraint)) return;
    }
    constraints_.push_back(std::move(constraint));
  }

  static bool merge(Constraint& old, const Constraint& fresh) {
    const auto& a = old.term.monomials();
    const auto& b = fresh.term.monomials();
    if (a == b) {
      if (std::pair(fresh.term.constant(), fresh.relation) > std::pair(old.term.constant(), old.relation)) old = fresh;
      return true;
    }
    const auto cancels = [](const Monomial& x, const Monomial& y) {
      return x.var == y.var && x.coefficient == -y.coefficient;
    };
    if (old.term.constant() != -fresh.term.constant() || !std::equal(a.begin(), a.end(), b.begin(), b.end(), cancels)) {
      return false;
    }
    old.relation = Relation::zero;
    return true;
  }

  void add_divisibility(const Constraint& constraint) {
    const Formula literal = as_formula(store_, constraint);
    if (literal.is_true()) return;
    Constraint reduced{store_.linear(store_.child(literal)) + (literal.negated() ? 1 : 0), Relation::divisible,
                       store_.constant(literal).numerator()};
    if (!any_of(reduced.term.monomials(), [&](const Monomial& m) { return is_unknown(m); })) return emit(reduced);
    constraints_.push_back(std::move(reduced));
  }

  // Reals before integers, which then meet few reals; and among those, the cheapest exact step.
  std::optional<Var> next_variable() const {
    struct Use {
      int equality = 2;  // 0: one with a unit coefficient; 1: another; 2: none
      std::array<int, 2> bounds{};
      int awkward = 0;
    };
    IndexMap<Var, Use> uses;
    for (const Constraint& constraint : constraints_) {
      store_.budget().charge(2 + constraint.term.monomials().size());
      for (const auto& [var, coefficient] : constraint.term.monomials()) {
        if (!unknowns_.contains(var)) continue;
        Use& use = uses[var];
        const bool unit = coefficient.numerator().is_unit();
        if (constraint.relation == Relation::zero) use.equality = std::min(use.equality, unit ? 0 : 1);
        if (constraint.is_inequality()) ++use.bounds[coefficient.sign() > 0 ? 1 : 0];
        if (!unit || constraint.relation == Relation::divisible) ++use.awkward;
      }
    }
    if (uses.empty()) return std::nullopt;
    const auto cost = [&](const std::pair<Var, Use>& entry) {
      const auto& [equality, bounds, awkward] = entry.second;
      const int pairs = bounds[0] * bounds[1];
      return std::tuple(store_.sort(entry.first) != Sort::real, equality, pairs == 0 ? 0 : awkward, pairs);
    };
    return std::min_element(uses.begin(), uses.end(), [&](auto& a, auto& b) { return cost(a) < cost(b); })->first;
  }

  void eliminate(Var variable) {
    const auto first = std::stable_partition(constraints_.begin(), constraints_.end(),
                                             [&](const Constraint& c) { return !c.term.mentions(variable); });
    Constraints involved(std::make_move_iterator(first), std::make_move_iterator(constraints_.end()));
    constraints_.erase(first, constraints_.end());
    if (store_.sort(variable) == Sort::integer && round_off_reals(involved, variable)) return;

    const Constraint* equality = nullptr;
    for (const Constraint& constraint : involved) {
      const auto size = [&](const Constraint& c) {
        return std::pair(abs(c.term.coefficient(variable)), c.term.monomials().size());
      };
      if (constraint.relation == Relation::zero && (equality == nullptr || size(constraint) < size(*equality))) {
        equality = &constraint;
      }
    }
    if (equality != nullptr) return substitute(involved, variable, limit(*equality, variable));
    if (any_of(involved, [](const Constraint& c) { return c.relation == Relation::divisible; })) {
      return remove_divisibility(involved, variable);
    }
    eliminate_between_bounds(involved, variable);
  }

  // In a constraint on an integer and reals, replaces the real part by its floor. True if there was any.
  bool round_off_reals(Constraints& involved, Var variable) {
    bool changed = false;
    for (Constraint& constraint : involved) {
      const Linear reals(
          filtered(constraint.term.monomials(), [&](const Monomial& m) { return store_.sort(m.var) == Sort::real; }),
          constraint.term.constant());
      if (reals.is_constant()) continue;
      changed = true;
      const bool strict = constraint.relation == Relation::negative;
      const Linear rounded = strict ? store_.linear(store_.floor(reals)) + 1 : -store_.linear(store_.floor(-reals));
      if (constraint.relation == Relation::zero) result_.push_back(store_.less_equal(rounded, reals));
      constraint = {constraint.term - reals + rounded, strict ? Relation::nonpositive : constraint.relation};
    }
    if (changed) substitute(involved, variable, variable);
    return changed;
  }

  // The value of the variable at which the constraint's term is zero.
  static Linear limit(const Constraint& constraint, Var variable) {
    Linear rest = constraint.term;
    const Rational coefficient = rest.extract(variable);
    return std::move(rest) / -coefficient;
  }

  void substitute(Constraints& involved, Var variable, const Linear& value) {
    if (store_.sort(variable) == Sort::integer && !store_.is_integral(value)) add({value, Relation::divisible, 1});
    for (Constraint& constraint : involved) {
      constraint.term.substitute(variable, value);
      add(std::move(constraint));
    }
    if (wants_witnesses_ && !value.mentions(variable)) steps_.emplace_back(variable, store_.sum(value));
  }

  // Solves one congruence: m | a x + t holds exactly when g = gcd(a, m) divides t and x = (m/g) y - inverse(a/g) t/g
  // for some y. Several congruences on one variable would keep feeding each other, so the model fixes its residue.
  void remove_divisibility(Constraints& involved, Var variable) {
    const Constraints congruences =
        filtered(involved, [](const Constraint& c) { return c.relation == Relation::divisible; });
    Integer period = 1;
    for (const Constraint& c : congruences) {
      period = lcm(period, c.modulus / gcd(c.modulus, c.term.coefficient(variable).numerator()));
    }
    Linear offset = floor_mod(model_.value(variable).numerator(), period);
    Linear rest = congruences[0].term;
    const Integer coefficient = rest.extract(variable).numerator();
    if (congruences.size() == 1 && !any_of(rest.monomials(), [&](const Monomial& m) { return is_unknown(m); })) {
      const Integer common = gcd(coefficient, congruences[0].modulus);
      offset = rest * Rational(-modular_inverse(coefficient / common, period), common);
      add({rest, Relation::divisible, common});
    }
    const Var multiple = store_.fresh(Sort::integer);
    model_.set(multiple, (model_.value(variable) - model_.evaluate(offset)) / period);
    unknowns_.insert(multiple);
    substitute(involved, variable, Linear(multiple) * period + offset);
  }

  // Whether a real value between the two bounds means an integer one: so if a coefficient is 1, or the gap is wide.
  static bool is_exact(const Constraint& upper, const Constraint& lower, Var variable) {
    const Rational slack = (upper.term.coefficient(variable) - 1) * (-lower.term.coefficient(variable) - 1);
    if (slack.is_zero()) return true;
    const Linear shadow = resolve(upper, lower, variable).term;
    return shadow.is_constant() && shadow.constant() + slack <= 0;
  }

  void eliminate_between_bounds(Constraints& involved, Var variable) {
    const bool integer = store_.sort(variable) == Sort::integer;
    const Constraints uppers =
        filtered(involved, [&](const Constraint& c) { return c.term.coefficient(variable).sign() > 0; });
    const Constraints lowers =
        filtered(involved, [&](const Constraint& c) { return c.term.coefficient(variable).sign() < 0; });
    const bool small = uppers.size() * lowers.size() <= involved.size() + 2;
    const bool exact =
        small && (!integer || all_of(uppers, [&](const Constraint& upper) {
          return all_of(lowers, [&](const Constraint& lower) { return is_exact(upper, lower, variable); });
        }));
    if (exact) {
      for (const Constraint& upper : uppers) {
        for (const Constraint& lower : lowers) add(resolve(upper, lower, variable));
      }
    } else if (integer) {
      return substitute(involved, variable, nearest_integer(uppers, lowers, variable));
    } else {
      resolve_with_tightest(uppers, lowers, variable);
    }
    if (wants_witnesses_) steps_.emplace_back(variable, value_between(uppers, lowers, variable));
  }

  const Constraint& tightest(const Constraints& bounds, Var variable) {
    const auto excess = [&](const Constraint& c) {
      return std::pair(model_.evaluate(c.term) / abs(c.term.coefficient(variable)), c.relation);
    };
    return *std::max_element(bounds.begin(), bounds.end(), [&](auto& a, auto& b) { return excess(a) < excess(b); });
  }

  // The first integer inside the tightest bound, on the side that splits into fewer residues.
  Linear nearest_integer(const Constraints& uppers, const Constraints& lowers, Var variable) {
    const auto cases = [&](const Constraints& bounds) {
      Rational total;
      for (const Constraint& bound : bounds) total += abs(bound.term.coefficient(variable));
      return total;
    };
    const bool from_above = cases(uppers) < cases(lowers);
    const Linear bound = limit(tightest(from_above ? uppers : lowers, variable), variable);
    const Rational value = model_.evaluate(bound);
    return bound + (Rational(from_above ? value.floor() : value.ceiling()) - value);
  }

  void resolve_with_tightest(const Constraints& uppers, const Constraints& lowers, Var variable) {
    const Constraint& chosen = tightest(lowers, variable);
    for (const Constraint& upper : uppers) add(resolve(upper, chosen, variable));
    for (const Constraint& lower : lowers) {
      const bool strict = lower.relation == Relation::negative && chosen.relation != Relation::negative;
      add({limit(lower, variable) - limit(chosen, variable), strict ? Relation::negative : Relation::nonpositive});
    }
  }

  // The greatest of the lower bounds times `sign`, with the bounds rounded inward for an integer.
  Linear extreme(const Constraints& bounds, Var variable, int sign) {
    std::optional<Term> greatest;
    for (const Constraint& bound : bounds) {
      Linear value = limit(bound, variable) * sign;
      if (store_.sort(variable) == Sort::integer) value = -store_.linear(store_.floor(-value));
      greatest = greatest ? store_.maximum(*greatest, store_.sum(value)) : store_.sum(value);
    }
    return store_.linear(*greatest) * sign;
  }

  Term value_between(const Constraints& uppers, const Constraints& lowers, Var variable) {
    const int margin = store_.sort(variable) == Sort::real ? 1 : 0;
    if (lowers.empty()) return store_.sum(extreme(uppers, variable, -1) - margin);
    if (uppers.empty()) return store_.sum(extreme(lowers, variable, 1) + margin);
    if (margin != 0) return store_.sum((extreme(lowers, variable, 1) + extreme(uppers, variable, -1)) / 2);
    return store_.sum(uppers.size() < lowers.size() ? extreme(uppers, variable, -1) : extreme(lowers, variable, 1));
  }

  // Each step's value mentions only variables that were eliminated later, or not constrained at all.
  Terms witnesses() {
    Substitution values(store_);
    for (const auto& [variable, present] : unknowns_) {
      const Term arbitrary = store_.is_boolean(variable) ? model_.constant(variable, store_) : store_.sum(0);
      values.bind(variable, arbitrary);
    }
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      Term value = values(step->second);
      if (store_.sort(step->first) == Sort::integer) value = store_.floor(store_.linear(value));
      values.bind(step->first, value);
    }
    return values(as_terms(requested_));
  }

  Store& store_;
  Model& model_;
  bool wants_witnesses_;
  Vars requested_;
  IndexSet<Var> unknowns_;
  IndexMap<Term, Term> purified_;
  Constraints constraints_;
  Terms result_;
  std::vector<std::pair<Var, Term>> steps_;
};

}  // namespace

Terms project(Context& context, Formula formula, std::span<const Var> eliminated, Model& model) {
  return Projector(context, eliminated, model, false).run(formula).literals;
}

Projection project_with_witnesses(Context& context, Formula formula, std::span<const Var> eliminated, Model& model) {
  return Projector(context, eliminated, model, true).run(formula);
}

}  // namespace ctlfo::core::lia
