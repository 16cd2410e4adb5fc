// A template for all the prover's choices in a game, and what counterexamples teach about its parameters.
//
// Every choice is made by *slots*: variables that stand for affine functions of the node's parameters, with unknown
// coefficients. A value to be chosen is a slot, and so is the willingness to take a move, which counts as yes when it
// is not negative. The prover takes the first enabled move with a yes, or else the first enabled one.
// With several cases, further slots decide which of several slots applies.
#pragma once

#include "horn/cegar/play.hpp"
#include "lia/core/solver.hpp"
#include "lia/region/farkas.hpp"

namespace ctlfo::core::horn {

class SkolemTemplate {
 public:
  SkolemTemplate(Context& context, const Game& game, std::size_t cases);

  // Picks parameters that no counterexample so far excludes, as few of them non-zero as come easily. False if none are
  // left.
  bool next_instance();
  // The game that the instance leaves: the prover's moves have no choices and exclude each other, and a last one
  // leads to `lost` where the prover is stuck.
  Game instance();
  // Excludes the parameters under which the prover would play this way again.
  void exclude(Play& play);

 private:
  struct Slot {
    Var variable;
    Template function;
  };
  // A prover's node, with guards and arguments over its parameters and slots.
  struct Choice {
    std::vector<Slot> slots;
    std::vector<Move> moves;
  };

  Term add_slot(Choice& choice, const Vars& parameters, Sort sort);
  Term add_value(Choice& choice, const Vars& parameters, Sort sort);
  Choice choice_at(const Node& node);
  Formula differs_from(Play& play);
  Formula makes_infeasible(Play& play);
  void scale_by_small_multiplier(const Template& row, Template& sum, Terms& conditions);

  Context& context_;
  Store& store_;
  const Game& game_;
  std::size_t cases_;
  IndexMap<NodeId, Choice> choices_;
  Solver parameters_;
  Terms simplicity_;   // assumptions that a parameter is zero
  Terms smallness_;    // that a coefficient is at most 1 in size
  Terms refutations_;  // that a counterexample's whole path is infeasible
  std::optional<Model> instance_;
};

}  // namespace ctlfo::core::horn
