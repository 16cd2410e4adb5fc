// Farkas synthesis of a ranking function, an invariant and a Skolem template, over a growing number of variables.
#include "horn/analysis/template_invariants.hpp"
#include "horn/scheduling/engine.hpp"
#include "horn/termination/ranking.hpp"
#include "workload.hpp"

namespace ctlfo::bench {
namespace {

namespace horn = core::horn;

// Counters that pass tokens on: step i takes 2 from counter i and gives 1 to the next. Only their sum always falls.
struct Ring {
  Ring(logic::Store& store, std::int64_t size) {
    while (std::ssize(counters) < size) total += counters.emplace_back(store.fresh(logic::Sort::integer));
    for (std::size_t i = 0; i < counters.size(); ++i) {
      const std::size_t next = (i + 1) % counters.size();
      natural.push_back(!store.negative(counters[i]));
      guards.push_back(store.less_equal(2, counters[i]));
      logic::Terms& values = steps.emplace_back(logic::as_terms(counters));
      values[i] = store.sum(logic::Linear(counters[i]) - 2);
      values[next] = store.sum(logic::Linear(counters[next]) + 1);
    }
  }

  logic::Vars counters;
  logic::Linear total;
  logic::Terms natural;
  logic::Terms guards;
  std::vector<logic::Terms> steps;
};

void ranking_function(benchmark::State& state) {
  while (state.KeepRunning()) {
    Workspace space;
    const Ring ring(space.store, state.range(0));
    horn::TransitionSystem system;
    const horn::PointId point = system.points.add({ring.counters, ring.natural});
    for (std::size_t i = 0; i < ring.steps.size(); ++i) {
      system.transitions.add({point, point, {ring.guards[i]}, {}, ring.steps[i]});
    }
    horn::Regions regions(space.context);
    if (!horn::Ranker(regions, 1).rank(system).unranked.empty()) state.SkipWithError("the ring terminates");
    report(state, space.context);
  }
  state.SetComplexityN(state.range(0));
}

void invariant(benchmark::State& state) {
  while (state.KeepRunning()) {
    Workspace space;
    const Ring ring(space.store, state.range(0));
    horn::Rules rules;
    const horn::Atom before{rules.parameters.add(ring.counters), logic::as_terms(ring.counters)};
    const logic::Formula overflow = space.store.less(static_cast<int>(3 * ring.counters.size()), ring.counters[0]);
    rules.rules.add(
        {{}, logic::always, horn::Atom{before.predicate, logic::Terms(ring.counters.size(), space.store.sum(3))}});
    for (std::size_t i = 0; i < ring.steps.size(); ++i) {
      rules.rules.add({{before}, ring.guards[i], horn::Atom{before.predicate, ring.steps[i]}});
    }
    rules.rules.add({{before}, overflow, std::nullopt});
    horn::Regions regions(space.context);
    horn::Invariants invariants(1, ring.natural);
    horn::strengthen_by_templates(regions, rules, invariants);
    if (regions.satisfiable(invariants[before.predicate].value_or(horn::Cube()), overflow)) {
      state.SkipWithError("the sum bounds each counter");
    }
    report(state, space.context);
  }
  state.SetComplexityN(state.range(0));
}

// For all counters there is a y just above their sum.
void skolem_template(benchmark::State& state) {
  while (state.KeepRunning()) {
    Workspace space;
    logic::Store& store = space.store;
    const Ring ring(store, state.range(0));
    const logic::Var y = store.fresh(logic::Sort::integer);
    horn::System system;
    system.clauses.add({ring.counters,
                        {},
                        logic::always,
                        {y},
                        store.both(store.less(ring.total, y), store.less(y, ring.total + 4)),
                        {}});
    if (!std::holds_alternative<horn::Solution>(horn::solve_by_skolem_functions(space.context, system))) {
      state.SkipWithError("there is an affine witness");
    }
    report(state, space.context);
  }
  state.SetComplexityN(state.range(0));
}

BENCHMARK(ranking_function)->RangeMultiplier(2)->Range(2, 32)->Complexity();
BENCHMARK(invariant)->RangeMultiplier(2)->Range(2, 32)->Complexity();
BENCHMARK(skolem_template)->DenseRange(1, 4)->Complexity();

}  // namespace
}  // namespace ctlfo::bench
