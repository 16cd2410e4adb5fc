// Turns formulas into clauses and columns. A gate gets clauses only for the directions in which it is used (Plaisted
// and Greenbaum, 1986). All that the encoder adds is a definition, so it stays true when assertions are withdrawn.
#pragma once

#include "lia/arithmetic.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

class Encoder {
 public:
  Encoder(Store& store, Arithmetic& arithmetic) : store_(store), arithmetic_(arithmetic) {}

  void clear();
  // A literal that implies the formula, and can be made true whenever the formula is.
  Literal literal(Formula formula);
  void require(Literal condition, Formula formula);
  // The column of a form.
  Column column(Term form);
  // The values of all encoded variables in the current solution.
  Model model() const;

 private:
  struct Gate {
    Literal literal;
    std::uint8_t directions = 0;  // bit 0: it implies its formula; bit 1: its negation implies the negation
  };
  struct Requirement {
    Literal condition;
    Formula formula;
  };

  Literal gate(Formula formula);
  Formula expand(Formula formula);
  Formula lift_choice(Formula atom);
  Column leaf_column(Var leaf);
  Column form_column(Term form);
  void add_disjunction(Literal condition, Formula formula);
  void add_clauses(Requirement requirement);
  void drain();

  Store& store_;
  Arithmetic& arithmetic_;
  IndexMap<Formula, Gate> gates_;
  IndexMap<Formula, Formula> expansions_;
  IndexMap<Term, Column> columns_;
  IndexMap<Var, std::uint32_t> lifts_;  // how often each numeric choice was lifted out of an atom
  std::vector<std::pair<Var, Literal>> booleans_;
  std::vector<std::pair<Var, Column>> numbers_;
  std::vector<Requirement> pending_;
  Literals clause_;
  std::vector<Summand> summands_;
};

}  // namespace ctlfo::core::lia
