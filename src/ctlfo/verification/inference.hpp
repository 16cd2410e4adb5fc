// The weakest condition under which a property holds: lower bounds of the property and of its negation are improved
// until they cover the initial states between them. Each bound is checked before it is used.
#pragma once

#include "ctlfo/verification/question.hpp"

namespace ctlfo::core::ctl {

struct InferredCondition {
  std::optional<std::string> condition;  // some initial state meets it, unless it is exact
  bool exact = false;
  std::string reason;  // why it is not
};

// With parameters, the condition mentions only those.
InferredCondition infer(Context& context, const Question& question,
                        const std::optional<std::vector<std::string>>& parameters);

}  // namespace ctlfo::core::ctl
