// What every engine returns. An engine is a function from a system to a finding. It may run for ever: the portfolio
// suspends and ends it where it charges its budget.
#pragma once

#include <functional>
#include <variant>

#include "horn/diagrams/exploration_memo.hpp"
#include "horn/game/dual.hpp"
#include "horn/system/derivation.hpp"

namespace ctlfo::core::horn {

// The engine can do no more for this system.
struct GaveUp {
  std::string reason;  // empty if there is nothing to tell
  // Where an engine was stuck: the number of the problem, and a predicate of its system.
  std::optional<std::pair<std::size_t, PredicateId>> obstacle;
};
// The system has no solution, says the engine, without a proof. This only stops the search for one.
struct Hopeless {};

// A solution of the system's dual, which refutes the system.
struct DualSolution {
  DualSystem dual;
  Solution solution;
};

// Where a solution of either of two systems is wanted: one of the second, found while working on the first.
struct RivalSolution {
  Solution solution;
};

using Finding = std::variant<Solution, Derivation, DualSolution, RivalSolution, Hopeless, GaveUp>;
using EngineFunction = std::function<Finding(Context&, const System&)>;

inline constexpr std::string_view no_game = "a clause has several premises, or a well-founded one";
inline constexpr std::string_view no_anchor = "a well-founded predicate does not follow the state of one predicate";

Finding solve_by_fixpoints(Context& context, const System& system);
// The same, with each loop split into its phases.
Finding solve_by_phases(Context& context, const System& system);
Finding refute_by_fixpoints(Context& context, const System& system);
Finding solve_by_simulation(Context& context, const System& system);
// It reads and updates the memo, if there is one.
Finding solve_by_diagrams(Context& context, const System& system, ExplorationMemo* memo = nullptr);
// For plain Horn clauses.
Finding solve_by_control(Context& context, const System& system);
// The `cegar` engine, with either kind of candidate.
Finding solve_by_skolem_functions(Context& context, const System& system);
Finding solve_by_skolem_relations(Context& context, const System& system);

}  // namespace ctlfo::core::horn
