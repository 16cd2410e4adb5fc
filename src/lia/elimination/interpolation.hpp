// Craig interpolants, from projections of one side that are generalised against the other.
#pragma once

#include "lia/core/solver.hpp"

namespace ctlfo::core::lia {

// A formula over `shared` that `first` implies and that contradicts `second`. The sides' other variables are
// existential. Nothing if the sides agree on some values of `shared`.
std::optional<Formula> interpolate(Context& context, Formula first, Formula second, const Vars& shared);

}  // namespace ctlfo::core::lia
