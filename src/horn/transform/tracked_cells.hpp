// Makes a system over numbers of one over arrays, for the engines that play games.
//
// A predicate keeps a few *tracked* cells in place of its arrays. Whatever else is read is a universal variable, so the
// refuter picks it. That asks more of the prover, and only solutions carry over. With no cell it proves what does not
// depend on the arrays. With a string's last cell it proves that a scan of the string ends. With the cell at which an
// assertion fails it refutes a program that first fills a million others.
#pragma once

#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// It is tracked by each predicate that has the array and the variables of the index among its parameters.
struct TrackedCell {
  Var array;
  Term index;

  friend auto operator<=>(const TrackedCell&, const TrackedCell&) = default;
};
using CellChoice = std::vector<TrackedCell>;

class CellAbstraction {
 public:
  CellAbstraction(Store& store, const System& given, CellChoice cells);

  // False if a clause uses an array in a way that cells cannot express.
  bool is_possible() const { return is_possible_; }
  const System& system() const { return abstract_; }
  // Requires a solution with its witnesses.
  Solution back(const Solution& solution) const;

 private:
  class Reads;
  // How a clause's new variables and its old existentials are found from each other.
  struct ClauseOrigin {
    std::vector<std::pair<Var, Term>> universal_reads;
    Terms existentials;  // each of the given ones, over the new clause's variables
  };

  std::vector<std::size_t> tracked_among(const Vars& variables) const;
  Predicate of_rank(const Predicate& given) const;
  Terms of_ranked_state(const Predicate& given, std::span<const Term> state, std::size_t width) const;
  Formula of_application(Formula application) const;
  void add_clause(const Clause& given);
  Terms ranks_back(PredicateId id, const Location& location, const Terms& ranks) const;

  Store& store_;
  const System& given_;
  CellChoice cells_;
  Vars contents_;  // for each cell
  IndexVector<PredicateId, std::vector<std::size_t>> tracked_;
  System abstract_;
  IndexVector<ClauseId, ClauseOrigin> origins_;
  bool is_possible_ = true;
};

}  // namespace ctlfo::core::horn
