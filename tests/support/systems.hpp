// Constraints and transition systems for the tests of the Horn layer, written in SMT-LIB.
#pragma once

#include "horn/analysis/transitions.hpp"
#include "horn/scheduling/engine.hpp"
#include "support/formulas.hpp"

namespace ctlfo::testing {

namespace horn = core::horn;

// One system of constraints, and the parts of the solver alone on it.
class SystemBench : public Workbench {
 public:
  explicit SystemBench(const std::string& text);

  // "sat" or "unsat" for a finding that the checker accepts, "hopeless", or why there is none.
  std::string verdict(horn::Finding finding);
  std::string verdict(horn::Finding (*engine)(Context&, const horn::System&)) {
    return verdict(engine(context, system));
  }
  horn::Rules rules();
  // For an answer about rules().
  std::string verdict(const horn::Safety& answer);

  horn::System system;
};

// A transition system with one point, whose parameters are x and y. A step may choose z.
class LoopBench : public Workbench {
 public:
  LoopBench();

  void add_step(const std::string& guard, const std::string& next_x, const std::string& next_y);
  bool implies(Formula premise, Formula conclusion);
  bool are_equivalent(Formula formula, const std::string& other);
  // Whether every transition lowers the lexicographic rank, where `region` holds before and after it.
  bool is_ranked_by(const Terms& rank, Formula region = always);

  core::lia::Regions regions{context};
  horn::TransitionSystem system;
  horn::PointId point;
};

// Constraints over the predicates P and Q, and the well-founded R, each for states of one integer.
std::string over_x(const std::vector<std::string>& clauses);

}  // namespace ctlfo::testing
