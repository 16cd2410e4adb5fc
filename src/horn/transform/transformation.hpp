// A transformation of plain Horn rules, with its way back. Predicates keep their numbers.
#pragma once

#include <memory>

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

struct Transformed {
  Rules rules;
  // From an answer for these rules to one for those that were given.
  std::function<Safety(Safety)> back;
};

// Resolves away the predicates that can go without multiplying rules, and merges rules that differ only in their
// constraints where that lets more go.
Transformed inline_predicates(Context& context, const Rules& rules);
// Removes the rules that cannot fire, or cannot lead to a query.
Transformed drop_useless_rules(Context& context, const Rules& rules);
// Removes the arguments that can influence no constraint.
Transformed drop_unused_arguments(Context& context, const Rules& rules);

// Slicing, inlining, and slicing again.
Transformed simplify_rules(Context& context, const Rules& rules, bool inlines = true);

}  // namespace ctlfo::core::horn
