#include "lia/frontend/cases.hpp"

#include "lia/core/solver.hpp"
#include "lia/frontend/preprocess.hpp"

namespace ctlfo::core::lia {
namespace {

// The equations of a conjunct `x = 1 || x = 2 || ...`; none if it has another form.
Terms values_listed_by(const Store& store, Formula conjunct) {
  Terms options = disjuncts_of(store, conjunct);
  const auto gives_value = [&](Formula option) {
    return store.kind(option) == Kind::equals && !option.negated() && store.is_variable(store.child(option)) &&
           store.child(option) == store.child(options[0]);
  };
  return options.size() > 1 && store.kind(options[0]) == Kind::equals && all_of(options, gives_value) ? options
                                                                                                      : Terms();
}

// The cases of the list whose first case leaves least of the formula, if that is at most half. Otherwise one case.
Terms best_cases(Store& store, Formula formula) {
  constexpr std::size_t most_lists = 8;
  Terms best{always};
  std::size_t least = node_count(store, formula) / 2;
  std::size_t lists = 0;
  for (const Formula conjunct : conjuncts_of(store, formula)) {
    const Terms cases = values_listed_by(store, conjunct);
    if (cases.empty() || ++lists > most_lists) continue;
    const std::size_t size = node_count(store, EqualitySolver(store).solve(store.both(formula, cases[0])));
    if (size < least) std::tie(best, least) = std::pair(cases, size);
  }
  return best;
}

}  // namespace

std::size_t node_count(const Store& store, Term term) {
  std::size_t count = 0;
  pre_order(store, std::array{term}, [&](Term /*node*/) {
    ++count;
    return true;
  });
  return count;
}

std::optional<Model> find_counterexample(Context& context, Formula premise, const Terms& goals) {
  Store& store = context.store;
  for (const Formula has_value : best_cases(store, premise)) {
    EqualitySolver equalities(store);
    Solver solver(context);
    solver.add(equalities.solve(store.both(premise, has_value)));
    for (const Formula goal : goals) {
      const Formula here = equalities.apply(goal);
      if (!here.is_true() && solver.check(!here)) {
        Model model = solver.model();
        equalities.complete(model);
        assert(model.holds(premise) && !model.holds(goal));
        return model;
      }
      // It follows from the premise, and may help with the later goals.
      solver.add(here);
    }
  }
  return std::nullopt;
}

}  // namespace ctlfo::core::lia
