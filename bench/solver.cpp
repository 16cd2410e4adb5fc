// The decision engine's hot paths, each at growing sizes.
#include "lia/core/solver.hpp"

#include "lia/elimination/projection.hpp"
#include "lia/simplex/simplex.hpp"
#include "workload.hpp"

namespace ctlfo::bench {
namespace {

namespace lia = core::lia;

logic::Vars integers(logic::Store& store, std::int64_t count) {
  logic::Vars variables;
  while (std::ssize(variables) < count) variables.push_back(store.fresh(logic::Sort::integer));
  return variables;
}

// As many rows as columns, each bounded around its value at a hidden point, so that there is a solution to find.
void pivots(benchmark::State& state, bool dense) {
  const int size = static_cast<int>(state.range(0));
  Workspace space;
  lia::Simplex simplex(space.context);
  while (state.KeepRunning()) {
    Numbers numbers;
    simplex.clear();
    std::vector<int> point(static_cast<std::size_t>(size));
    for (int& value : point) {
      value = numbers.nonzero(20);
      simplex.add_column();
    }
    for (int row = 0; row < size; ++row) {
      std::vector<lia::Summand> summands;
      logic::Integer value = 0;
      for (int i = 0; i < (dense ? size : 3); ++i) {
        summands.push_back({lia::Column(static_cast<std::size_t>((row + i * i * (dense ? 0 : 1) + i) % size)),
                            numbers.nonzero(dense ? 3 : 1)});
        value += summands.back().coefficient * point[summands.back().column.raw()];
      }
      const lia::Column sum = simplex.add_sum(summands);
      simplex.tighten(sum, lia::Side::lower, {value - 1, 0}, {});
      simplex.tighten(sum, lia::Side::upper, {value + 1, 0}, {});
    }
    if (!simplex.check()) state.SkipWithError("the tableau has a solution");
  }
  report(state, space.context);
  state.SetComplexityN(size);
}

// Small questions against a chain of difference constraints.
void push_assert_check_pop(benchmark::State& state) {
  Workspace space;
  logic::Store& store = space.store;
  const logic::Vars chain = integers(store, state.range(0));
  lia::Solver solver(space.context);
  for (std::size_t i = 1; i < chain.size(); ++i) solver.add(store.less(chain[i - 1], chain[i]));
  Numbers numbers;
  while (state.KeepRunning()) {
    const auto first = static_cast<std::size_t>(numbers.below(static_cast<int>(chain.size()) - 3));
    const int gap = 1 + numbers.below(4);
    solver.push();
    solver.add(store.less_equal(chain[first + 3], logic::Linear(chain[first]) + gap));
    if (solver.check() != (gap >= 3)) state.SkipWithError("a wrong answer");
    solver.pop();
  }
  report(state, space.context);
  state.SetComplexityN(state.range(0));
}

// Narrow strips with large coefficients around a hidden point: rational solutions are easy, integer ones are not.
void branch_and_cut(benchmark::State& state) {
  Workspace space;
  logic::Store& store = space.store;
  const logic::Vars variables = integers(store, state.range(0));
  Numbers numbers;
  logic::Terms constraints;
  for (std::size_t row = 0; row < variables.size() / 2; ++row) {
    logic::Linear sum;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      sum.add(logic::Linear(variables[i]) - static_cast<int>(i % 5), numbers.nonzero(20));
    }
    logic::append(constraints, std::array{store.less_equal(-2, sum), store.less_equal(sum, 2)});
  }
  for (const logic::Var variable : variables) {
    logic::append(constraints, std::array{store.less_equal(0, variable), store.less_equal(variable, 5)});
  }
  while (state.KeepRunning()) {
    if (!lia::find_model(space.context, store.all(constraints))) state.SkipWithError("the problem has a solution");
  }
  report(state, space.context);
  state.SetComplexityN(state.range(0));
}

void projection(benchmark::State& state) {
  Workspace space;
  logic::Store& store = space.store;
  const logic::Vars variables = integers(store, state.range(0));
  Numbers numbers;
  logic::Terms constraints;
  for (std::size_t i = 2; i < variables.size(); ++i) {
    const logic::Linear sum = logic::Linear(variables[i]) * numbers.nonzero(3) + variables[i - 1] - variables[i - 2];
    logic::append(constraints, std::array{store.less_equal(sum, 5), store.less_equal(-5, sum)});
  }
  while (state.KeepRunning()) {
    logic::Model origin(store);
    benchmark::DoNotOptimize(
        lia::project(space.context, store.all(constraints), std::span(variables).first(variables.size() / 2), origin));
  }
  report(state, space.context);
  state.SetComplexityN(state.range(0));
}

BENCHMARK_CAPTURE(pivots, sparse, false)->RangeMultiplier(4)->Range(16, 1024)->Complexity();
BENCHMARK_CAPTURE(pivots, dense, true)->RangeMultiplier(2)->Range(4, 32)->Complexity();
BENCHMARK(push_assert_check_pop)->RangeMultiplier(4)->Range(8, 512)->Complexity();
BENCHMARK(branch_and_cut)->DenseRange(4, 10, 2)->Complexity();
BENCHMARK(projection)->RangeMultiplier(2)->Range(8, 64)->Complexity();

}  // namespace
}  // namespace ctlfo::bench
