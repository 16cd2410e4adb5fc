// The incremental solver.
#include "api/c/handles.hpp"

using namespace ctlfo::c_interface;

struct ctlfo_solver {
  std::shared_ptr<Core> core;
  ctlfo::Solver solver;
  std::vector<ctlfo_term> last_core;
};

ctlfo_status ctlfo_solver_new(ctlfo_context* context, ctlfo_solver** solver) {
  return guarded(context, [&](Core& core) {
    given(solver);
    *solver = new ctlfo_solver{context->core, ctlfo::Solver(core.context), {}};
  });
}

void ctlfo_solver_free(ctlfo_solver* solver) { delete solver; }

ctlfo_status ctlfo_solver_add(ctlfo_solver* solver, ctlfo_term formula) {
  return guarded(solver, [&](Core& core) { solver->solver.add(core.term(formula)); });
}

ctlfo_status ctlfo_solver_push(ctlfo_solver* solver) {
  return guarded(solver, [&](Core& /*core*/) { solver->solver.push(); });
}

ctlfo_status ctlfo_solver_pop(ctlfo_solver* solver) {
  return guarded(solver, [&](Core& /*core*/) { solver->solver.pop(); });
}

ctlfo_status ctlfo_solver_check(ctlfo_solver* solver, const ctlfo_term* assumptions, size_t count,
                                ctlfo_answer* answer) {
  return guarded(solver, [&](Core& core) {
    given(answer) = static_cast<ctlfo_answer>(solver->solver.check(core.terms(assumptions, count)));
  });
}

ctlfo_status ctlfo_solver_value(ctlfo_solver* solver, ctlfo_term term, ctlfo_term* value) {
  return deliver(solver, value, [&](Core& core) { return solver->solver.value(core.term(term)); });
}

ctlfo_status ctlfo_solver_core(ctlfo_solver* solver, const ctlfo_term** assumptions, size_t* count) {
  return guarded(solver, [&](Core& core) {
    given(count);
    solver->last_core =
        ctlfo::logic::mapped(solver->solver.core(), [&](const ctlfo::Term& term) { return core.handle(term); });
    given(assumptions) = solver->last_core.data();
    *count = solver->last_core.size();
  });
}

ctlfo_status ctlfo_solver_maximize(ctlfo_solver* solver, ctlfo_term objective, ctlfo_answer* answer, ctlfo_term* bound,
                                   int* attained) {
  return guarded(solver, [&](Core& core) {
    const auto outputs = std::tie(given(answer), given(bound), given(attained));
    const ctlfo::Optimum optimum = solver->solver.maximize(core.term(objective));
    std::get<1>(outputs) = optimum.bound ? core.handle(*optimum.bound) : 0;
    std::get<0>(outputs) = static_cast<ctlfo_answer>(optimum.answer);
    std::get<2>(outputs) = static_cast<int>(optimum.attained);
  });
}
