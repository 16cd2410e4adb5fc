// Random finite programs and properties, as text, and an explicit-state evaluator that shares no code with ctlfo.
#pragma once

#include <array>
#include <optional>

#include "support/tape.hpp"

namespace ctlfo::testing {

// Two variables with values in [0, range), at up to three locations. A step that would leave the range does not exist,
// which makes deadlocks common.
struct FiniteTask {
  static constexpr int range = 4;
  static constexpr int locations = 3;

  // Names 0 and 1 are the variables, 2 and 3 quantified ones, and -1 is the number zero.
  struct Operand {
    int name = -1;
    int offset = 0;
  };
  struct Comparison {
    int name = 0;
    std::string relation = ">=";
    Operand operand;
  };
  struct Step {
    int from = 0;
    int to = 0;
    Comparison guard;
    int assigned = 0;
    std::optional<Operand> value;  // otherwise any
  };
  struct Formula {
    std::string op;  // as properties spell it; "atom", "at", "AU" and the like for the rest
    Comparison atom;
    int name = 0;  // a location, or a quantified variable
    std::vector<Formula> operands;
  };

  std::vector<Step> steps;
  std::array<std::optional<int>, 2> initial;  // otherwise any
  Formula property;
};

// What must not change the answer.
struct Disguise {
  bool renamed = false;
  bool reordered = false;
  bool shifted = false;    // all values by 2^65
  bool rewritten = false;  // each temporal operator by an identity
};

FiniteTask random_task(Tape& tape);
std::string program_text(const FiniteTask& task, Disguise disguise = {});
std::string property_text(const FiniteTask::Formula& formula, Disguise disguise = {});
// Whether the property holds in the state at the first location with these values.
bool holds_at(const FiniteTask& task, int a, int b);
bool holds_initially(const FiniteTask& task);

}  // namespace ctlfo::testing
