// Adds demands of fairness to a program whose steps are complete.
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

// A condition on the states of an infinite computation, as a formula for each location.
struct StateCondition {
  std::string text;
  IndexVector<LocationId, Formula> formulas;
};

// `recurring` holds infinitely often.
void add_justice(Program& program, const StateCondition& recurring);
// `answer` holds infinitely often, or `request` only finitely often.
void add_compassion(Program& program, const StateCondition& request, const StateCondition& answer);
void add_fair_action(Context& context, Program& program, ActionId action, Demand::Strength strength);

// Whether every finite path is known to go on to a fair computation. Fair actions allow that: always take the enabled
// one that has waited longest.
bool can_always_be_fair(const Program& program);

}  // namespace ctlfo::core::ctl
