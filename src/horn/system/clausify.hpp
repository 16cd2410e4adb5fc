// From a formula, as users write one, to clauses.
#pragma once

#include <stdexcept>

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// Says which construct is outside the language.
class NotHorn : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Clauses that say the same as the formula, whose free variables are universal. A negated application goes to the
// body and any other to the head; quantifiers over formulas without predicates are eliminated where they must be.
std::vector<Clause> clausify(Context& context, Formula formula);

}  // namespace ctlfo::core::horn
