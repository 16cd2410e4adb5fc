// The plain Horn clauses of a system, as rules, and the way back.
#pragma once

#include "horn/rules/rules.hpp"
#include "horn/scheduling/engine.hpp"

namespace ctlfo::core::horn {

class PlainSystem {
 public:
  PlainSystem(Store& store, const System& system);

  // False if real disjunctions, existentials or well-foundedness were left out. Then only a derivation carries over.
  bool is_whole() const { return whole_; }
  const Rules& rules() const { return rules_; }
  Finding finding(Context& context, const System& system, const Safety& answer) const;

 private:
  void add(Store& store, const System& system, ClauseId id);

  bool whole_ = true;
  Rules rules_;
  IndexVector<RuleId, ClauseId> origins_;
};

}  // namespace ctlfo::core::horn
