// Goals as plain Horn rules, so that the engines which derive a query find a finite tree of goals.
#pragma once

#include "horn/execution/goals.hpp"

namespace ctlfo::core::horn {

// If no way has two subgoals, a predicate says that its goal can be reached from the root, and a way without subgoals
// is a query. Otherwise it says that its goal can be met, and the ways of the root are the queries.
class GoalRules {
 public:
  explicit GoalRules(const Goals& goals);

  bool is_linear() const { return is_linear_; }
  const Rules& rules() const { return rules_; }
  GoalTree tree_of(Context& context, const Trace& trace) const;

 private:
  const Goals& goals_;
  bool is_linear_ = true;
  Rules rules_;
  IndexVector<RuleId, std::pair<PredicateId, std::size_t>> ways_;
};

}  // namespace ctlfo::core::horn
