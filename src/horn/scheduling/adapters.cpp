#include "horn/scheduling/adapters.hpp"

#include "horn/bmc/bmc.hpp"
#include "horn/certificate/witnesses.hpp"
#include "horn/pdr/auxiliary.hpp"
#include "horn/pdr/safety.hpp"
#include "horn/rules/plain.hpp"
#include "horn/transform/transformation.hpp"

namespace ctlfo::core::horn {

EngineFunction on_plain_rules(std::function<std::optional<Safety>(Context&, const Rules&)> method) {
  return [method = std::move(method)](Context& context, const System& system) -> Finding {
    const PlainSystem plain(context.store, system);
    const std::optional<Safety> answer = method(context, plain.rules());
    if (!answer) return GaveUp{"it found nothing"};
    return plain.finding(context, system, *answer);
  };
}

EngineFunction pdr(PdrOptions options) {
  return on_plain_rules(
      [options](Context& context, const Rules& rules) { return solve_safety(context, rules, options); });
}

EngineFunction pdr_over_arrays(bool inlines) {
  return on_plain_rules(
      [=](Context& context, const Rules& rules) { return solve_safety_over_arrays(context, rules, inlines); });
}

Finding solve_by_candidates(Context& context, const System& system) {
  const PlainSystem plain(context.store, system);
  const std::optional<Interpretation> model = guess_invariant(context, plain.rules());
  return model ? plain.finding(context, system, *model) : GaveUp();
}

EngineFunction bmc() {
  return on_plain_rules([](Context& context, const Rules& rules) -> std::optional<Safety> {
    const Transformed simple = simplify_rules(context, rules);
    const std::optional<Trace> trace = find_trace(context, simple.rules);
    return trace ? std::optional(simple.back(*trace)) : std::nullopt;
  });
}

EngineFunction linearised(EngineFunction engine, Summaries summaries) {
  return [engine = std::move(engine), summaries](Context& context, const System& system) -> Finding {
    const Linearised linear = linearise(context, system, summaries);
    Finding finding = engine(context, linear.system);
    if (auto* solution = std::get_if<Solution>(&finding)) linear.back(context.store, *solution);
    if (!std::holds_alternative<Hopeless>(finding)) return finding;
    return GaveUp{"where a clause has several premises, their invariants were too weak"};
  };
}

EngineFunction pdr_for_one_cell(CellUses uses) {
  return on_plain_rules(
      [uses](Context& context, const Rules& rules) { return solve_for_one_cell(context, rules, uses); });
}

EngineFunction pdr_over_products(std::optional<unsigned> degree) {
  return on_plain_rules([degree](Context& context, const Rules& rules) {
    return solve_with_products_as_variables(context, rules, degree);
  });
}

EngineFunction on_tracked_cells(EngineFunction engine, std::vector<CellChoice> (*choices_for)(Store&, const System&)) {
  return [engine = std::move(engine), choices_for](Context& context, const System& system) -> Finding {
    constexpr std::uint64_t largest_quota = std::uint64_t{1} << 50;
    std::vector<CellChoice> open = choices_for(context.store, system);
    for (std::uint64_t quota = context.option(Option::cells_first_quota); !open.empty() && quota < largest_quota;
         quota *= 4) {
      for (CellChoice& choice : std::exchange(open, {})) {
        const CellAbstraction abstraction(context.store, system, choice);
        if (!abstraction.is_possible()) continue;
        Finding finding = GaveUp();
        if (!context.budget.within(quota, [&] { finding = engine(context, abstraction.system()); })) {
          open.push_back(std::move(choice));
        }
        auto* const solution = std::get_if<Solution>(&finding);
        if (solution != nullptr && add_witnesses(context, abstraction.system(), *solution)) {
          return abstraction.back(*solution);
        }
      }
    }
    return GaveUp{"a few cells of each array were not enough"};
  };
}

}  // namespace ctlfo::core::horn
