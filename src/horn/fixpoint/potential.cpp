#include "horn/fixpoint/potential.hpp"

#include "lia/arithmetic/constraint.hpp"
#include "lia/region/farkas.hpp"

namespace ctlfo::core::horn {

std::optional<IndexVector<PointId, Formula>> safe_by_potential(Regions& regions, const TransitionSystem& system,
                                                               const IndexVector<PointId, Formula>& goals) {
  Context& context = regions.context();
  Store& store = context.store;
  context.statistics.count(Counter::farkas_problems);
  IndexVector<PointId, Template> potentials;
  for (const Point& point : system.points) potentials.add(Template::over(store, point.parameters, Sort::real));
  Solver solver(context);
  Vars changing;
  for (const Transition& transition : system.transitions) {
    const Vars& parameters = system.points[transition.target].parameters;
    Template rise = potentials[transition.target].at(store, parameters, transition.arguments);
    rise.add(potentials[transition.source], -1);
    solver.add(farkas_implication(context, joined(system.points[transition.source].invariant, transition.guard), rise));
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (transition.arguments[i] != parameters[i]) changing.push_back(parameters[i]);
    }
  }
  // A goal's bounds on frozen variables are the ones that a choice of their values can escape.
  const auto has_frozen = [&](Formula literal) {
    return any_of(variables_of(store, literal), [&](Var v) { return !contains(changing, v); });
  };
  for (const PointId point : goals.ids()) {
    for (const Cube& goal : regions.cover(goals[point], system.points[point].invariant)) {
      Terms ways;
      for (const Formula literal :
           split_equalities(store, any_of(goal, has_frozen) ? filtered(goal, has_frozen) : goal)) {
        const auto bound = as_constraint(store, literal);
        if (!bound || !bound->is_inequality()) continue;
        Template shortfall(Linear(1) - bound->term);
        shortfall.add(potentials[point], -1);
        ways.push_back(farkas_implication(
            context, joined(system.points[point].invariant, filtered(goal, [&](Formula l) { return l != literal; })),
            shortfall));
      }
      solver.add(store.any(ways));
    }
  }
  if (!solver.check()) return std::nullopt;
  Model model = solver.model();
  IndexVector<PointId, Formula> safe;
  for (const Template& potential : potentials) safe.add(store.less(potential.instance(model), 1));
  return safe;
}

}  // namespace ctlfo::core::horn
