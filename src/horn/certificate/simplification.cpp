#include "horn/certificate/simplification.hpp"

#include "horn/certificate/checker.hpp"
#include "horn/certificate/witnesses.hpp"
#include "lia/region/regions.hpp"

namespace ctlfo::core::horn {
namespace {

// As text, where a shared part is written once.
std::size_t written_size(const Store& store, Term term) {
  std::size_t size = 0;
  pre_order(store, std::array{term}, [&](Term node) {
    size += store.children(node).size();
    return store.is_boolean(node);
  });
  return size;
}

class Simplifier {
 public:
  explicit Simplifier(Context& context) : context_(context), store_(context.store) {}

  Formula formula(Formula given) {
    constexpr std::size_t small_enough = 24;
    constexpr std::uint64_t work_per_part = 2000;
    const std::size_t size = written_size(store_, given);
    Formula result = given;
    // A conjunction of clauses may have no small set of cubes, hence the quota.
    if (size > small_enough) {
      context_.budget.within(size * work_per_part, [&] { result = Regions(context_).simplify(given, {}); });
    }
    if (written_size(store_, result) >= size) return given;
    has_changed = true;
    return result;
  }

  // The conditions of a piecewise function.
  Term function(Term given) {
    return transform(store_, given, Feature::choice, [&](Term /*old*/, Term node) {
      if (store_.kind(node) != Kind::choice || store_.is_boolean(node)) return node;
      return store_.choice(formula(store_.child(node)), store_.child(node, 1), store_.child(node, 2));
    });
  }

  bool has_changed = false;

 private:
  Context& context_;
  Store& store_;
};

}  // namespace

Solution simplified(Context& context, const System& system, const Solution& solution) {
  if (has_arrays_or_products(context.store, system)) return solution;
  const std::uint64_t least_quota = context.option(Option::certificate_simplification_quota);
  Solution result = solution;
  bool is_checked = false;
  const auto attempt = [&] {
    Simplifier simplifier(context);
    for (Formula& definition : result.definitions) definition = simplifier.formula(definition);
    for (Ranking& ranking : result.rankings) {
      for (auto& [location, functions] : ranking) {
        functions = mapped(functions, [&](Term rank) { return simplifier.function(rank); });
      }
    }
    if (!simplifier.has_changed) return;
    // Witnesses are read off the definitions, and so become simpler with them.
    result.witnesses = Solution(system).witnesses;
    is_checked = add_witnesses(context, system, result) && !find_flaw(context, system, result);
  };
  try {
    context.budget.within(least_quota + context.budget.work() / 4, attempt);
  } catch (const Interruption& interruption) {
    if (interruption.reason() == StopReason::cancelled) throw;
  }
  return is_checked ? result : solution;
}

}  // namespace ctlfo::core::horn
