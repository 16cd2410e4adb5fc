// Systems that are plain Horn clauses, as rules, and the way back.
#pragma once

#include "horn/engine.hpp"
#include "horn/rules.hpp"

namespace ctlfo::core::horn {

class PlainSystem {
 public:
  // Nothing if a head has a real disjunction, an existential, or a well-founded predicate.
  static std::optional<PlainSystem> of(Store& store, const System& system);

  const Rules& rules() const { return rules_; }
  Finding finding(Context& context, const System& system, const Safety& answer) const;

 private:
  bool add(Store& store, const Clause& clause, ClauseId id);

  Rules rules_;
  IndexVector<RuleId, ClauseId> origins_;
};

}  // namespace ctlfo::core::horn
