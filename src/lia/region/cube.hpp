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
// Each equality as its two inequalities.
Cube split_equalities(Store& store, const Cube& cube);
// The tightest bounds of each form, as an equality where they meet; sorted. Nothing if two bounds cross.
std::optional<Cube> merge_bounds(Store& store, const Cube& cube);

// A cube over the other variables that contains the projection, by Gauss and a bounded Fourier-Motzkin elimination.
Cube relaxed_projection(Store& store, const Cube& cube, const IndexSet<Var>& kept);

// Replaces floors by fresh variables, which it appends to `names`, and their defining bounds to `definitions`.
// With a limit, floors of fractions with a larger denominator stay.
class FloorNamer {
 public:
  explicit FloorNamer(Store& store, std::optional<Integer> limit = {}) : store_(store), limit_(std::move(limit)) {}
  Term operator()(Term term);

  Vars names;
  Terms definitions;

 private:
  Store& store_;
  std::optional<Integer> limit_;
  IndexMap<Term, Term> cache_;
};

}  // namespace ctlfo::core::lia
