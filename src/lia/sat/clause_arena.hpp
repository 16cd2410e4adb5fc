// Clauses of three or more literals, side by side in one array: two header words, then the literals.
#pragma once

#include <span>

#include "lia/sat/literal.hpp"

namespace ctlfo::core::lia {

using ClauseRef = Index<struct ClauseTag>;

class ClauseArena {
 public:
  // The glue of a learned clause is the number of decision levels in it. Given clauses have glue 0.
  ClauseRef add(std::span<const Literal> literals, std::uint32_t glue) {
    const ClauseRef clause(words_.size());
    words_.push_back(Literal::from_raw(static_cast<std::uint32_t>(literals.size())));
    words_.push_back(Literal::from_raw(glue << 1 | 1));
    append(words_, literals);
    return clause;
  }

  std::span<Literal> literals(ClauseRef clause) { return {&words_[clause.raw() + 2], words_[clause.raw()].raw()}; }
  std::uint32_t glue(ClauseRef clause) const { return words_[clause.raw() + 1].raw() >> 1; }
  // Whether the clause took part in a conflict since the last reduction.
  bool used(ClauseRef clause) const { return (words_[clause.raw() + 1].raw() & 1) != 0; }
  void set(ClauseRef clause, std::uint32_t glue, bool used) {
    words_[clause.raw() + 1] = Literal::from_raw(glue << 1 | static_cast<std::uint32_t>(used));
  }

  ClauseRef next(ClauseRef clause) const { return ClauseRef(clause.raw() + 2 + words_[clause.raw()].raw()); }
  ClauseRef end() const { return ClauseRef(words_.size()); }
  std::size_t bytes() const { return words_.capacity() * sizeof(Literal); }
  void clear() { words_.clear(); }

 private:
  Literals words_;
};

}  // namespace ctlfo::core::lia
