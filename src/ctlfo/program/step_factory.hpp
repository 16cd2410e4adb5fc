// Makes the values that a step chooses or cannot express, and the steps that use them.
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

class StepFactory {
 public:
  explicit StepFactory(Store& store) : store_(store) {}

  // A value that the step which uses it picks, within the bounds if there are any.
  Var choose(const std::optional<Integer>& lowest = {}, const std::optional<Integer>& highest = {});
  Var choose_array(Sort sort);
  // Its terms may mention earlier guarded values.
  void add_guarded(GuardedValue value);
  // Whether the term depends on the state through an unknown or a guarded value, where no substitution reaches.
  bool is_indirect(Term term) const;
  // Whether the term depends on a choice.
  bool is_chosen(Term term) const;
  // A value that the operands determine, of which nothing is known.
  Var unknown(char sign, Term left, Term right, int bits = 0);

  // C's `*`, `/` or `%`. Unless it is linear the result is an unknown.
  Term apply(char sign, Term left, Term right);
  static bool is_linear(const Store& store, char sign, Term left, Term right) {
    return store.is_number(right) || (sign == '*' && store.is_number(left));
  }

  Step step(Formula guard, std::vector<Update> updates, LocationId target, std::size_t line) const;

 private:
  struct Approximation {
    Unknown unknown;
    bool is_chosen = false;
    Formula facts;
    Formula fixed = never;
  };

  Term multiply(const Linear& x, const Linear& y);
  Term divide(const Linear& dividend, const Linear& divisor, bool wants_remainder);

  Store& store_;
  IndexMap<Var, Formula> choices_;  // with their ranges
  IndexMap<Var, Approximation> unknowns_;
  IndexMap<Var, GuardedValue> guarded_;
};

// The value of an unknown with this sign and these operands. Where C leaves it undefined, any will do.
Integer true_value(char sign, const Integer& a, const Integer& b);

// Truncating toward zero. The divisor must not be zero.
Term truncated_quotient(Store& store, Term dividend, const Integer& divisor);
Term truncated_remainder(Store& store, Term dividend, const Integer& divisor);

}  // namespace ctlfo::core::ctl
