// Plays the moves of a game on concrete values, and works out on terms what a move that was played needs.
#pragma once

#include <memory>
#include <random>
#include <variant>

#include "horn/game/game.hpp"
#include "horn/simulation/expression.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::horn::simulation {

struct Position {
  NodeId node;
  Values values;  // of the node's parameters
};

// One move as it was played.
struct Turn {
  Position from;
  std::size_t move = 0;
  Values choices;
};

bool can_be_simulated(const Store& store, const Game& game);

// The conjuncts of the move's guard that mention none of its choices.
Terms conditions_of(const Store& store, const Move& move);
// The comparisons and Boolean variables in the formulas that are over `variables` alone.
Terms atoms_over(const Store& store, const Terms& formulas, const Vars& variables);

class Simulator {
 public:
  Simulator(Context& context, const Game& game);
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;
  ~Simulator();

  Context& context() const { return context_; }
  const Game& game() const { return game_; }
  const Move& move_of(const Turn& turn) const { return game_.nodes[turn.from.node].moves[turn.move]; }
  // From 0 to `limit` - 1. The numbers are the same in every run.
  std::size_t random_below(std::size_t limit) { return random_() % limit; }

  // Whether the move's conditions hold. It may still lack values for its choices.
  bool may_be_taken(const Position& position, std::size_t move);
  // How far those conditions are from holding.
  Value distance(const Position& position, std::size_t move);

  // The move with random choices; nothing if it cannot be taken, or no choices were found.
  std::optional<Turn> random_turn(const Position& position, std::size_t move);
  // The move with the simplest choices, and with each other likely value for one of them.
  std::vector<Turn> likely_turns(const Position& position, std::size_t move);
  // Nothing if a value grows too large.
  std::optional<Position> after(const Turn& turn);

  // Conjuncts that hold where the turn was played, and wherever they do the move can be taken so that `outcome` holds.
  // `outcome` is over the parameters and choices of the move. Nothing if the turn itself does not meet it.
  std::optional<Terms> needs_of(const Turn& turn, Formula outcome);

  // Nothing if a value is too large.
  std::optional<Values> values_in(Model& model, const Vars& variables) const;
  // That the variables have these values.
  Terms fixing(const Vars& variables, const Values& values) const;

 private:
  struct Choice;
  struct CompiledMove;

  const CompiledMove& compiled(NodeId node, std::size_t move);
  Choice compile_choice(Var variable, const Terms& constraints, const Vars& inputs) const;
  const std::vector<std::size_t>& constant_parameters(NodeId node);
  bool mend_choices(const Position& position, std::size_t move, Values& inputs);
  bool solve_for_choices(const Position& position, const Move& move, Values& inputs);

  Context& context_;
  Store& store_;
  const Game& game_;
  IndexVector<NodeId, std::vector<std::shared_ptr<CompiledMove>>> moves_;  // compiled when they are first tried
  IndexMap<NodeId, std::vector<std::size_t>> constant_parameters_;
  std::minstd_rand random_;  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs are meant to repeat
};

}  // namespace ctlfo::core::horn::simulation
