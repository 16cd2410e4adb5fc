// What one turn of an endless loop does about fairness.
#pragma once

#include "ctlfo/explain/run.hpp"

namespace ctlfo::core::ctl {

// One step of the turn, with the values that it was taken with.
struct TakenStep {
  LocationId location;
  const Step* step = nullptr;
  Substitution values;
};

// An action that is enabled somewhere on the loop, and never taken.
struct StarvedAction {
  ActionId action;
  bool is_always_enabled = false;
};

// A line for each demand.
std::vector<std::string> how_demands_are_met(const Program& program, std::vector<TakenStep>& turn);
std::vector<StarvedAction> starved_actions(Context& context, const Program& program, std::vector<TakenStep>& turn);

}  // namespace ctlfo::core::ctl
