// Interval arithmetic on terms.
#pragma once

#include <map>

#include "ctlfo/layer.hpp"
#include "logic/index_map.hpp"

namespace ctlfo::core::ctl {

// An end that is absent is infinite. A truth value is 0 or 1.
struct Interval {
  std::optional<Rational> lowest;
  std::optional<Rational> highest;

  static Interval point(const Rational& value) { return {value, value}; }
  bool is_finite() const { return lowest && highest; }
  bool is_point() const { return is_finite() && *lowest == *highest; }
  bool is_empty() const { return is_finite() && *lowest > *highest; }
  friend bool operator==(const Interval&, const Interval&) = default;
};

// The least interval that contains both.
Interval joined_intervals(const Interval& a, const Interval& b);

// An interval for each variable. One that is absent may have any value.
using Box = std::map<Var, Interval>;

// An interval that contains the value of the term everywhere in the box.
Interval interval_of(const Store& store, const Box& box, Term term);
// Shrinks the box by what the conjuncts of the guard say of single variables. False if the guard cannot hold in it.
bool narrow(const Store& store, Box& box, Formula guard);

}  // namespace ctlfo::core::ctl
