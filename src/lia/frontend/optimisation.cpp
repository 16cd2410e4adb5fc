// Each round takes one implicant. With its integers fixed it is a linear program. The integers are then searched by
// bisection, which ends because a rational polyhedron with an integer point is unbounded only if its relaxation is.
#include "lia/frontend/optimisation.hpp"

#include "lia/elimination/floor_namer.hpp"
#include "lia/elimination/implicant.hpp"
#include "lia/region/cube.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

Formula beyond(Store& store, const Linear& objective, const Supremum& best) {
  return best.attained ? store.less(best.value, objective) : store.less_equal(best.value, objective);
}

class CubeMaximiser {
 public:
  CubeMaximiser(Context& context, const Cube& cube, Var goal) : store_(context.store), goal_(goal), solver_(context) {
    FloorNamer without_floors(store_);
    const Formula plain = without_floors(store_.all(cube));
    const Formula formula = store_.both(plain, store_.all(without_floors.definitions));
    integers_ =
        filtered(variables_of(store_, formula), [&](Var variable) { return store_.sort(variable) == Sort::integer; });
    solver_.add(formula);
  }

  std::optional<Supremum> run() {
    solver_.check();
    Model model = solver_.model();
    const std::optional<Supremum> relaxed = solver_.local_supremum(goal_);
    if (!relaxed) return std::nullopt;
    Rational ceiling = relaxed->value;
    Supremum best = best_near(model);
    while (solver_.check(beyond(store_, goal_, best))) {
      model = solver_.model();
      const Rational middle = (model.value(goal_) + ceiling) / 2;
      if (solver_.check(store_.less_equal(middle, goal_))) {
        model = solver_.model();
      } else {
        ceiling = middle;
      }
      best = best_near(model);
    }
    return best;
  }

 private:
  Supremum best_near(Model& model) {
    solver_.check(mapped(integers_, [&](Var variable) { return store_.equal(variable, model.value(variable)); }));
    return solver_.local_supremum(goal_).value();
  }

  Store& store_;
  Var goal_;
  Solver solver_;
  Vars integers_;
};

}  // namespace

std::optional<Supremum> maximise(Context& context, Formula formula, const Linear& objective) {
  Store& store = context.store;
  const Var goal = store.fresh(Sort::real);
  const Formula problem = store.both(formula, store.equal(goal, objective));
  Solver solver(context);
  solver.add(problem);
  std::optional<Supremum> best;
  while (solver.check()) {
    Model model = solver.model();
    best = CubeMaximiser(context, implicant(store, problem, model), goal).run();
    if (!best) break;
    solver.add(beyond(store, goal, *best));
  }
  return best;
}

}  // namespace ctlfo::core::lia
