// Cubes: conjunctions of convex literals, that is, polyhedra with strides and Boolean flags.
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

using Cube = Terms;
using Cubes = std::vector<Cube>;

// A Boolean variable, an inequality, an equality or a divisibility, without numeric choices.
bool is_convex(const Store& store, Formula literal);
// The conjuncts of the formula, if all are convex.
std::optional<Cube> as_cube(const Store& store, Formula formula);
Formula as_formula(Store& store, const Cubes& cubes);

// Whether one literal implies another, as far as their forms and constants show.
bool subsumes(const Store& store, Formula stronger, Formula weaker);
// The same for one of a cube's literals, and for each literal of another cube.
bool subsumes(const Store& store, const Cube& stronger, Formula weaker);
bool subsumes(const Store& store, const Cube& stronger, const Cube& weaker);
// Each equality as its two inequalities.
Cube split_equalities(Store& store, const Cube& cube);
// The tightest bounds of each form, as an equality where they meet; sorted. Nothing if two bounds cross.
std::optional<Cube> merge_bounds(Store& store, const Cube& cube);

}  // namespace ctlfo::core::lia
