// Random small models, each with its text and with a meaning that is computed without reading that text.
//
// There are three variables, `b : boolean`, `n : 0..2` and `e : {p, q, 1}`, and a Boolean input `i`. With processes,
// `main` and an instance `other` of a module with parameters take turns.
#pragma once

#include <array>
#include <optional>

#include "support/state_graph.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {

// The values of b, n and e. For e, the names are 7 and 8.
using Valuation = std::array<int, 3>;

struct Situation {
  Valuation now{};
  int input = 0;
  int process = 0;
  Valuation next{};
};

// A Boolean is 0 or 1. In SMT-LIB all variables are integers.
struct ModelExpression {
  std::string smv;
  std::string smt;
  std::function<int(const Situation&)> value;
};

class RandomModel {
 public:
  // A plain model has only INIT and TRANS, and so can be written in VMT and ARI too.
  RandomModel(Tape& tape, bool is_plain);

  std::string smv() const;
  std::string vmt() const;
  std::string ari() const;

  // A node is a state together with the input and the process of the step that leaves it.
  const StateGraph& graph() const { return graph_; }
  const Situation& situation(std::size_t node) const { return nodes_[node]; }
  bool is_initial(std::size_t node) const;
  // A condition on one state, and perhaps on the input.
  ModelExpression condition(bool with_input = false) { return boolean(2, {with_input, false}); }

 private:
  struct Scope {
    bool has_input = false;
    bool has_next = false;
  };
  struct Choice {
    std::string smv;
    std::function<std::vector<int>(const Situation&)> values;
  };

  ModelExpression variable(std::size_t which, Scope scope);
  ModelExpression boolean(int depth, Scope scope);
  ModelExpression number(int depth, Scope scope);
  ModelExpression within_type(std::size_t which, Scope scope);
  Choice choice(std::size_t which, int depth, Scope scope);
  bool is_state(const Valuation& values) const;
  bool is_step(const Situation& step) const;
  void list_nodes();

  Tape& tape_;
  ModelExpression initial_;
  ModelExpression transition_;
  std::optional<ModelExpression> invariant_;
  std::array<std::optional<Choice>, 3> first_values_;
  std::array<std::optional<Choice>, 3> constant_values_;             // `n := ...`
  std::array<std::array<std::optional<Choice>, 3>, 2> next_values_;  // by process
  bool has_processes_ = false;
  bool is_other_fair_ = false;
  std::vector<ModelExpression> justice_;
  std::vector<std::pair<ModelExpression, ModelExpression>> compassion_;
  std::vector<Situation> nodes_;
  StateGraph graph_;
};

}  // namespace ctlfo::testing
