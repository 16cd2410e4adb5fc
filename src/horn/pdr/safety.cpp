#include "horn/pdr/safety.hpp"

#include "horn/analysis/array_invariants.hpp"
#include "horn/analysis/template_invariants.hpp"
#include "horn/transform/transformation.hpp"

namespace ctlfo::core::horn {

Invariants cheap_invariants(Context& context, const Rules& rules, Precision precision, std::uint64_t quota) {
  Regions regions(context);
  Invariants invariants(rules.parameters.size(), Cube());
  context.budget.within(quota, [&] { invariants = forward_invariants(regions, rules, precision); });
  context.budget.within(quota / 4, [&] {
    Invariants stronger = invariants;
    strengthen_by_templates(regions, rules, stronger);
    invariants = std::move(stronger);
  });
  return invariants;
}

Safety solve_safety_over_arrays(Context& context, const Rules& rules, bool inlines) {
  const std::uint64_t quota = context.option(Option::invariant_quota);
  const Transformed simple = simplify_rules(context, rules, inlines);
  const Rules scalar = without_operations(context.store, simple.rules);
  Interpretation known =
      interpretation_of(context.store, cheap_invariants(context, scalar, Precision::cheap, 2 * quota));
  context.budget.within(16 * quota, [&] { known = with_equalities(context, simple.rules, known); });
  return simple.back(solve_by_pdr(context, simple.rules, known, {}));
}

Safety solve_safety(Context& context, const Rules& rules, PdrOptions options, Precision precision) {
  const std::uint64_t invariant_quota =
      context.option(Option::invariant_quota) * (precision == Precision::cheap ? 1 : 8);
  const Transformed simple = simplify_rules(context, rules);
  const Invariants invariants = cheap_invariants(context, simple.rules, precision, invariant_quota);
  return simple.back(solve_by_pdr(context, simple.rules, interpretation_of(context.store, invariants), options));
}

}  // namespace ctlfo::core::horn
