// Regions: unions of cubes, kept small. Every question about them goes through one object, which answers most by
// inspection, remembers the others, and reuses its solvers.
//
// Many operations take a `known` cube that is assumed throughout; their results are valid only inside it.
#pragma once

#include <unordered_map>

#include "lia/core/solver.hpp"
#include "lia/region/cube.hpp"

namespace ctlfo::core::lia {

class Regions {
 public:
  explicit Regions(Context& context)
      : context_(context),
        store_(context.store),
        scratch_(context),
        inside_(context),
        outside_(context),
        bounds_(context) {}

  Context& context() const { return context_; }

  // Of any formulas, though fastest on literals.
  bool satisfiable(const Terms& conjuncts);
  bool satisfiable(const Cube& known, Formula formula);
  std::optional<Model> model_of(const Terms& conjuncts);
  bool implies(const Cube& cube, Formula formula);
  bool includes(const Cube& outer, const Cube& inner);

  // A literal `direction <= c` that the satisfiable cube implies, at least as tight as its bound over the reals, if
  // any.
  std::optional<Formula> bound(const Cube& cube, const Linear& direction);

  // The cube without its redundant literals; nothing if it is empty.
  std::optional<Cube> reduce(const Cube& cube, const Cube& known);
  // Cubes whose union is the formula: each as large as it can be made, and none covered by the others.
  Cubes cover(Formula formula, const Cube& known);
  // The same for `exists variables. formula`.
  Cubes cover_projection(Formula formula, const Vars& variables, const Cube& known);
  // Disjoint cubes whose union is the formula.
  Cubes partition(Formula formula, const Cube& known);
  // A small formula that equals the given one.
  Formula simplify(Formula formula, const Cube& known) { return as_formula(store_, cover(formula, known)); }

 private:
  std::optional<bool> inspect(Terms& literals);
  std::uint64_t key_of(Formula formula, const Cube& known);
  Formula with_anonymous(const Vars& variables, Formula formula);
  Cubes enumerate_primes(Formula formula, const Cube& known);
  Cube enlarge(const Cube& cube, const Terms& vocabulary);
  void drop_covered(Cubes& cubes, const Cube& known);

  Context& context_;
  Store& store_;
  Solver scratch_;
  Solver inside_;
  Solver outside_;
  Solver bounds_;
  Formula bounded_cube_ = never;  // what bounds_ holds a solution of
  IndexMap<Formula, bool> satisfiable_;
  std::unordered_map<std::uint64_t, Cubes> covers_;
  std::unordered_map<std::uint64_t, Cubes> projections_;
  std::map<Sort, Vars> anonymous_;  // they stand for the eliminated variables in the keys of `projections_`
};

}  // namespace ctlfo::core::lia
