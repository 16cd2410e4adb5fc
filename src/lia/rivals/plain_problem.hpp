// The form in which rivals take a problem: its atoms compare sums of variables, and its integers have known ranges.
#pragma once

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

// A missing end is infinite.
struct Range {
  std::optional<Integer> least;
  std::optional<Integer> greatest;
  std::vector<Integer> listed;  // ascending; if there are any, it has no other values

  bool is_finite() const { return least && greatest; }
};

struct PlainProblem {
  // Its solutions are solutions of the original, where each variable that it lacks is 0. It has one if the original
  // has.
  Formula formula;
  // Of each integer variable, as the formula implies them.
  IndexMap<Var, Range> ranges;
  bool has_reals = false;
};

// Floors, choices and divisibilities become variables with definitions.
PlainProblem as_plain_problem(Store& store, Formula formula);

}  // namespace ctlfo::core::lia
