// Random finite programs and properties, and their text. evaluator.hpp says which of them hold.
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
  enum class Fairness { none, weak, strong };
  struct Step {
    int from = 0;
    int to = 0;
    Comparison guard;
    int assigned = 0;
    std::optional<Operand> value;  // otherwise any
    Fairness fairness = Fairness::none;
  };
  struct Formula {
    std::string op;  // as properties spell it; "atom", "at", "AU" and the like for the rest
    Comparison atom;
    int name = 0;  // a location, or a quantified variable
    std::vector<Formula> operands;
  };

  std::vector<Step> steps;
  std::array<std::optional<int>, 2> initial;  // otherwise any
  std::vector<Comparison> justice;
  std::vector<std::pair<Comparison, Comparison>> compassion;
  Formula property;
};

// What must not change the answer.
struct Disguise {
  bool renamed = false;
  bool reordered = false;
  bool shifted = false;    // all values by 2^65
  bool rewritten = false;  // each temporal operator by an identity
  bool modelled = false;   // for model_text, which has a variable in place of locations
};

// CTL without fairness.
FiniteTask random_task(Tape& tape);
// CTL*, mostly with fairness.
FiniteTask random_path_task(Tape& tape);

// In T2, without the demands of fairness.
std::string program_text(const FiniteTask& task, Disguise disguise = {});
// In format 2, with them. `type` is that of the two variables.
std::string model_text(const FiniteTask& task, const std::string& type);
std::string comparison_text(const FiniteTask::Comparison& comparison, Disguise disguise = {});
std::string property_text(const FiniteTask::Formula& formula, Disguise disguise = {});

}  // namespace ctlfo::testing
