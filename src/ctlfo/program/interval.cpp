#include "ctlfo/program/interval.hpp"

#include "logic/walk.hpp"

namespace ctlfo::core::ctl {
namespace {

using End = std::optional<Rational>;

Interval truth_interval(bool may_be_false, bool may_be_true) { return {may_be_false ? 0 : 1, may_be_true ? 1 : 0}; }
bool may_hold(const Interval& truth) { return *truth.highest == 1; }
bool may_fail(const Interval& truth) { return *truth.lowest == 0; }

// total += factor * part
void add_scaled(Interval& total, const Rational& factor, const Interval& part) {
  const auto add = [&](End& sum, const End& end) { sum = sum && end ? End(*sum + factor * *end) : std::nullopt; };
  add(total.lowest, factor > 0 ? part.lowest : part.highest);
  add(total.highest, factor > 0 ? part.highest : part.lowest);
}

Interval common_part(const Interval& a, const Interval& b) {
  const bool has_higher_start = !a.lowest || (b.lowest && *b.lowest > *a.lowest);
  const bool has_lower_end = !a.highest || (b.highest && *b.highest < *a.highest);
  return {has_higher_start ? b.lowest : a.lowest, has_lower_end ? b.highest : a.highest};
}

class IntervalEvaluator {
 public:
  IntervalEvaluator(const Store& store, const Box& box) : store_(store), box_(box) {}

  Interval evaluate(Term term) {
    post_order(
        store_, term, [&](Term node) { return known_.contains(node); },
        [&](Term node) { known_.insert(node, of_node(node)); });
    return known(term);
  }

 private:
  Interval known(Term term) const {
    const Interval& value = known_.at(term.positive());
    return term.negated() ? truth_interval(may_hold(value), may_fail(value)) : value;
  }

  Interval of_comparison(Formula atom) const {
    const auto [lowest, highest] = known(store_.child(atom));
    const Rational& constant = store_.constant(atom);
    const bool may_be_less = !lowest || *lowest < constant;
    const bool may_be_more = !highest || *highest > constant;
    const bool may_be_equal = (!lowest || *lowest <= constant) && (!highest || *highest >= constant);
    if (store_.kind(atom) == Kind::equals) return truth_interval(may_be_less || may_be_more, may_be_equal);
    if (store_.kind(atom) == Kind::below) return truth_interval(may_be_equal || may_be_more, may_be_less);
    return truth_interval(may_be_more, may_be_less || may_be_equal);
  }

  Interval of_node(Term node) const {
    const auto children = store_.children(node);
    const Kind kind = store_.kind(node);
    if (is_comparison(kind)) return of_comparison(node);
    if (kind == Kind::truth) return Interval::point(node.is_true() ? 1 : 0);
    if (kind == Kind::variable && box_.contains(node.var())) return box_.at(node.var());
    if (kind == Kind::sum) {
      Interval total = Interval::point(store_.linear(node).constant());
      for (const auto& [leaf, factor] : store_.linear(node).monomials()) add_scaled(total, factor, known(leaf));
      return total;
    }
    if (kind == Kind::floor) {
      const auto rounded = [](const End& end) { return end ? End(end->floor()) : std::nullopt; };
      return {rounded(known(children[0]).lowest), rounded(known(children[0]).highest)};
    }
    if (kind == Kind::choice) {
      const Interval condition = known(children[0]);
      if (condition.is_point()) return known(children[may_hold(condition) ? 1 : 2]);
      return joined_intervals(known(children[1]), known(children[2]));
    }
    if (kind == Kind::conjunction) {
      return truth_interval(any_of(children, [&](Term child) { return may_fail(known(child)); }),
                            all_of(children, [&](Term child) { return may_hold(known(child)); }));
    }
    return store_.is_boolean(node) ? truth_interval(true, true) : Interval();
  }

  const Store& store_;
  const Box& box_;
  IndexMap<Term, Interval> known_;
};

// Where the comparison leaves its form. Only over the integers does a strict bound exclude its constant.
Interval allowed_by(const Store& store, Formula literal) {
  const Rational& constant = store.constant(literal);
  if (store.kind(literal) == Kind::equals) return literal.negated() ? Interval() : Interval::point(constant);
  if (!literal.negated()) return {std::nullopt, constant};
  return {store.sort(store.child(literal)) == Sort::integer ? constant + 1 : constant, std::nullopt};
}

}  // namespace

Interval joined_intervals(const Interval& a, const Interval& b) {
  return {a.lowest && b.lowest ? End(std::min(*a.lowest, *b.lowest)) : std::nullopt,
          a.highest && b.highest ? End(std::max(*a.highest, *b.highest)) : std::nullopt};
}

Interval interval_of(const Store& store, const Box& box, Term term) {
  return IntervalEvaluator(store, box).evaluate(term);
}

bool narrow(const Store& store, Box& box, Formula guard) {
  for (const Formula literal : conjuncts_of(store, guard)) {
    if (!store.is_comparison(literal)) continue;
    const Linear& form = store.linear(store.child(literal));
    for (const auto& [variable, factor] : form.monomials()) {
      if (!store.is_variable(variable) || store.sort(variable) != Sort::integer) continue;
      // factor * variable = form - the other monomials
      Interval rest = allowed_by(store, literal);
      for (const auto& [other, coefficient] : form.monomials()) {
        if (other != variable) add_scaled(rest, -coefficient, interval_of(store, box, other));
      }
      Interval own = Interval::point(0);
      add_scaled(own, Rational(1) / factor, rest);
      if (own.lowest) own.lowest = own.lowest->ceiling();
      if (own.highest) own.highest = own.highest->floor();
      box[variable] = common_part(box[variable], own);
      if (box[variable].is_empty()) return false;
    }
  }
  return may_hold(interval_of(store, box, guard));
}

}  // namespace ctlfo::core::ctl
