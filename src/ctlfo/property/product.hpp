// A program and the automaton of a path formula, running side by side. It is part of what is trusted.
//
// An infinite run of the two is wanted if it postpones no eventuality for ever and meets every demand of fairness.
// Call each of those a *duty*. The run attends to its duties in turn, and a *round* is complete when it has done each
// once, so it is wanted exactly if it can complete infinitely many rounds. The product thus grows with the number of
// duties, and not with the number of their sets.
//
// The duty of a strong demand is done by answering it, or by a *promise* never to request it again. A promise is a
// variable that goes from 0 to 1, after which the steps that would break it do not exist.
#pragma once

#include "ctlfo/property/automaton.hpp"

namespace ctlfo::core::ctl {

struct ProductState {
  AutomatonStateId automaton{0};
  std::size_t duty = 0;  // the number of the one whose turn it is
  LocationId location;

  auto operator<=>(const ProductState&) const = default;
};

// What a move means for an infinite run.
enum class Headway {
  leaves_component,  // of the automaton, which a run does only finitely often
  waits,
  completes_round,
};

struct ProductMove {
  std::size_t step = 0;          // of the location
  Formula condition;             // beyond the step's guard and the edge's conditions
  std::vector<Update> promises;  // those that change
  ProductState target;
  Headway headway = Headway::waits;
};

class Product {
 public:
  Product(Store& store, const Program& program, Automaton automaton);

  const Automaton::State& automaton_at(const ProductState& state) const { return automaton_.states[state.automaton]; }
  const Vars& promises() const { return promises_; }
  // All promises, where a run can stay; otherwise none.
  Vars promises_at(const ProductState& state) const { return automaton_at(state).may_stay ? promises_ : Vars(); }

  // The moves that go along the edge with the location's step of that number.
  std::vector<ProductMove> moves(const ProductState& state, const Automaton::Edge& edge, std::size_t step) const;

 private:
  struct Attempt;
  Formula does_duty(const Attempt& attempt, std::size_t duty) const;
  ProductMove going_on_from(const Attempt& attempt, std::size_t duty, ProductMove move) const;

  Store& store_;
  const Program& program_;
  Automaton automaton_;
  Vars promises_;
  IndexMap<DemandId, Var> promise_of_;
};

}  // namespace ctlfo::core::ctl
