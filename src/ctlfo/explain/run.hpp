// A concrete run of the program. Every move is replayed on the program's own steps. A loop whose turns add constants
// is replayed for all its turns at once, by asking the solver for the first turn that is not like the others.
#pragma once

#include "ctlfo/program/program.hpp"
#include "lia/core/solver.hpp"

namespace ctlfo::core::ctl {

// The value of a constant, with 0 and 1 for the truth values.
Rational number_of(const Store& store, Term constant);

class Run {
 public:
  // The values of variables(), as constants.
  struct State {
    LocationId location;
    Terms values;
  };
  struct Move {
    State from;
    std::size_t step = 0;
    Terms choices;
    State to;
  };
  // Some moves, taken `turns` times; for ever if there is no number.
  struct Segment {
    std::vector<Move> moves;  // of the first turn
    std::optional<Integer> turns = 1;
    State end;                      // after the last turn, or after the first of an endless loop
    std::vector<Move> second_turn;  // of a loop that has no loop inside
  };
  // For each step of a location, the condition under which it may be taken, over the state and the step's choices.
  using Policy = std::function<const Terms&(LocationId)>;

  Run(Context& context, const Program& program) : store_(context.store), program_(&program), solver_(context) {
    add_variables(program.variables);
  }

  // Starts in a state of another run of the program.
  void branch_off(const Run& other, const State& state);
  // Takes the initial step if it can lead to a state in `wanted`, a formula over that state.
  bool start(const Step& step, Formula wanted);
  // Gives the variables values that make the formula true here. They keep them from now on.
  Terms choose(const Vars& variables, Formula formula);
  // Goes on with the same values in another program, which must outlive the run.
  void continue_in(const Program& program, LocationId location) {
    program_ = &program;
    state_.location = location;
  }
  bool holds(Formula formula) { return is_true(values_in({formula})(formula)); }

  // Takes one step that the policy allows, if there is one, and then all the further turns of a loop that it closes.
  bool advance(const Policy& policy);

  // The values at number `turn` of the arithmetic progressions that start with `first` and `second`.
  Terms extrapolate(const Terms& first, const Terms& second, const Linear& turn);

  const Vars& variables() const { return variables_; }
  const State& state() const { return state_; }
  // What happened since the last call.
  std::vector<Segment> take_segments() { return std::exchange(segments_, {}); }
  const std::vector<Segment>& segments() const { return segments_; }

 private:
  bool is_true(Formula ground) { return with_operations_evaluated(store_, ground).is_true(); }
  void add_variables(std::span<const Var> variables);
  Substitution values_in(const Terms& terms) const;
  void add_unknowns(Substitution& values, const std::vector<Unknown>& unknowns);
  std::optional<Terms> take(const Step& step, Formula wanted);
  std::optional<Terms> solve(const Vars& unknowns, Formula formula);
  Term moved_on(Term start, Term first, Term second, const Linear& turns);
  void accelerate(const Policy& policy);
  bool repeats(std::size_t period) const;
  Formula takes(const Move& move, const Terms& from, const Terms& choices, const Terms& to, const Policy& policy);
  Formula is_valid(const Segment& first, const Segment& second, Var turn, const Terms& to, const Policy& policy);
  std::optional<Integer> first_failure(Var turn, Formula valid);

  Store& store_;
  const Program* program_;
  lia::Solver solver_;
  Vars variables_;
  IndexMap<Var, std::size_t> positions_;  // in `variables_`
  State state_;
  std::vector<Segment> segments_;
};

}  // namespace ctlfo::core::ctl
