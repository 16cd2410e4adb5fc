// Short learned clauses, which solvers on several threads pass to each other. They all work on the same assertions, in
// forks of one context.
//
// Propositions are numbered differently in each solver, so a clause travels as the formulas that its literals stand
// for. It follows from the assertions, since giving each gate the value of its formula satisfies all that it was
// learned from.
#pragma once

#include <mutex>

#include "lia/core/core.hpp"

namespace ctlfo::core::lia {

class ClausePool {
 public:
  // Only the terms that the store has now mean the same in all forks.
  explicit ClausePool(const Store& store) : common_terms_(store.size()) {}

  // One solver's end of the pool. It is used during the search only, when the core's gates no longer change.
  class Member final : public ClauseExchange {
   public:
    Member(ClausePool& pool, const Core& core, bool takes_clauses)
        : pool_(pool), core_(core), takes_clauses_(takes_clauses) {}

    void offer(std::span<const Literal> clause) override;
    std::vector<Literals> take() override;

   private:
    ClausePool& pool_;
    const Core& core_;
    bool takes_clauses_;
    IndexMap<Proposition, Formula> meanings_;
    std::size_t seen_ = 0;  // entries of the pool
  };

 private:
  struct Entry {
    const Member* sender;
    Terms clause;
  };

  std::size_t common_terms_;
  std::mutex mutex_;
  std::vector<Entry> entries_;
};

}  // namespace ctlfo::core::lia
