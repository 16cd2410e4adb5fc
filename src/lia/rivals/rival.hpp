// A *rival* is a search of another kind, which takes turns with the solver's own once a problem has proved hard. Each
// suits one structure of problem, and gives up at once on any other.
#pragma once

#include <variant>

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

struct NoSolution {};
struct Undecided {};
using RivalOutcome = std::variant<Undecided, NoSolution, Model>;

// All of these take a formula of linear arithmetic without quantifiers, and may run for ever.

// Moves one integer at a time, to where the fewest clauses are false. Finds solutions only.
RivalOutcome search_locally(Context& context, Formula formula);
// Turns integers with few values into Booleans. It guesses the bounds that are missing, and then finds solutions only.
RivalOutcome solve_over_finite_domains(Context& context, Formula formula);
// Changes the integer variables, so that they run along the directions in which the constraints leave least room.
RivalOutcome solve_in_reduced_basis(Context& context, Formula formula);

}  // namespace ctlfo::core::lia
