#include "horn/scheduling/solve.hpp"

#include "horn/bmc/bmc.hpp"
#include "horn/bmc/play.hpp"
#include "horn/certificate/checker.hpp"
#include "horn/certificate/witnesses.hpp"
#include "horn/game/dual.hpp"
#include "horn/game/linear_part.hpp"
#include "horn/pdr/lemma_board.hpp"
#include "horn/rules/plain.hpp"
#include "horn/scheduling/adapters.hpp"
#include "horn/scheduling/safety_part.hpp"
#include "horn/scheduling/schedule.hpp"

namespace ctlfo::core::horn {
namespace {

std::optional<std::string> complete_and_check(Context& context, const System& system, Solution& solution) {
  if (!add_witnesses(context, system, solution)) return "a constraint has no witness";
  return find_flaw(context, system, solution);
}

Finding refute_by_cegar(Context& context, const System& system) {
  std::optional<Dual> dual = dual_of(context, system);
  if (!dual) return GaveUp{std::string(no_game)};
  const auto is_weak = [](const Move& move) { return move.progress == Progress::weak; };
  if (any_of(dual->game.nodes, [&](const Node& node) { return any_of(node.moves, is_weak); })) {
    return GaveUp{"the dual system alternates"};
  }
  Finding finding = solve_by_skolem_functions(context, dual->system);
  if (auto* solution = std::get_if<Solution>(&finding)) {
    return DualSolution{std::move(*dual), std::move(*solution)};
  }
  return finding;
}

Finding refute_linear_part(Context& context, const System& system) {
  Finding finding = refute_by_fixpoints(context, linear_part(context.store, system));
  return std::holds_alternative<DualSolution>(finding) ? std::move(finding) : GaveUp();
}

// The second system has a solution if the first has none, so it is solved only then.
EngineFunction diagrams_for_either(const System& second, ExplorationMemo* memo) {
  return [&second, memo](Context& context, const System& first) -> Finding {
    Finding finding = solve_by_diagrams(context, first, memo);
    if (!std::holds_alternative<Hopeless>(finding)) return finding;
    Finding other = solve_by_diagrams(context, second, memo);
    if (auto* solution = std::get_if<Solution>(&other)) return RivalSolution{std::move(*solution)};
    return finding;
  };
}

// Regions over a whole relation seldom close, so the engines that never list its cases get most of the time.
void add_engines_for_relation(Schedule& schedule, const System& first, const System& second,
                              const SolveOptions& options) {
  const auto on_safety_part = [&](EngineFunction engine) {
    return [engine = std::move(engine), &second](Context& context, const System& system) {
      return solve_safety_part(context, system, second, engine);
    };
  };
  schedule.add(Engine::diagrams, diagrams_for_either(second, options.memo), first, 0, 40);
  schedule.add(
      Engine::bmc, [](Context& context, const System& system) { return solve_by_play(context, system); }, second, 1, 8);
  schedule.add(Engine::pdr, on_safety_part(pdr({})), first, 0, 20);
  if (options.control != Control::in_relation) return;
  schedule.add(Engine::pdr, on_safety_part(solve_by_control), first, 0, 10, 1);
  schedule.add(Engine::pdr, on_safety_part(solve_by_candidates), first, 0, 10, 1);
  schedule.add(Engine::pdr, on_safety_part(pdr({.interpolate = false})), first, 0, 5, 2);
}

// What a lane looks for in one system.
enum Problem : std::size_t { a_solution, a_refutation, either };

void add_engines_for_arrays(Schedule& schedule, const System& system) {
  schedule.add(Engine::pdr, pdr_over_arrays(true), system, either, 10);
  schedule.add(Engine::bmc, bmc(), system, a_refutation, 3);
  schedule.add(Engine::pdr, pdr_over_arrays(false), system, either, 6, 1);
  schedule.add(Engine::pdr, pdr_for_one_cell(CellUses::all), system, a_solution, 6, 1);
}

void add_engines_for_products(Schedule& schedule, const System& system) {
  constexpr unsigned highest_degree = 3;
  schedule.add(Engine::bmc, on_plain_rules(find_trace), system, a_refutation, 4);
  schedule.add(Engine::pdr, pdr_over_products(std::nullopt), system, a_solution, 4);
  for (unsigned degree = 0; degree <= highest_degree; ++degree) {
    schedule.add(Engine::pdr, pdr_over_products(degree), system, a_solution, 4, degree);
  }
}

}  // namespace

Finding checked(Context& context, const System& system, Finding finding) {
  std::optional<std::string> flaw;
  if (auto* solution = std::get_if<Solution>(&finding)) flaw = complete_and_check(context, system, *solution);
  if (auto* rival = std::get_if<RivalSolution>(&finding)) flaw = complete_and_check(context, system, rival->solution);
  if (auto* refutation = std::get_if<DualSolution>(&finding)) {
    flaw = complete_and_check(context, refutation->dual.system, refutation->solution);
  }
  if (const auto* derivation = std::get_if<Derivation>(&finding)) flaw = find_flaw(context.store, system, *derivation);
  if (flaw) return GaveUp{"the checker refused its answer: " + *flaw};
  return finding;
}

Outcome solve(Context& context, const System& system, SolveOptions options) {
  LemmaBoard board;
  Schedule schedule(context, options);
  const bool is_plain = PlainSystem(context.store, system).is_whole();
  if (has_arrays_or_products(context.store, system) && !is_plain) {
    if (has_products(context.store, system)) return {GaveUp{"with products, only plain Horn clauses are solved"}};
    const bool is_game = all_of(system.clauses, [](const Clause& clause) { return clause.premises.size() <= 1; });
    const EngineFunction engine = is_game ? solve_by_fixpoints : linearised(solve_by_fixpoints);
    schedule.add(Engine::fixpoint, on_tracked_cells(engine, cells_for_proofs), system, a_solution, 8);
  } else if (has_arrays_or_products(context.store, system)) {
    (has_products(context.store, system) ? add_engines_for_products : add_engines_for_arrays)(schedule, system);
  } else if (is_plain) {
    // Regions over many variables seldom close, so there PDR gets their share.
    const bool wide = any_of(system.predicates, [&](const Predicate& p) {
      return p.parameters.size() > context.option(Option::schedule_wide_predicate);
    });
    // Sharing saves the work that two threads would do twice.
    LemmaBoard* const shared = options.threads > 1 ? &board : nullptr;
    schedule.add(Engine::pdr, pdr({.board = shared}), system, either, wide ? 18 : 8);
    schedule.add(Engine::bmc, bmc(), system, a_refutation, 2);
    schedule.add(Engine::fixpoint, solve_by_fixpoints, system, a_solution, wide ? 1 : 3);
    schedule.add(Engine::pdr, solve_by_control, system, a_solution, 5, 1);
    schedule.add(Engine::pdr, solve_by_candidates, system, a_solution, wide ? 40 : 4, 1);
    schedule.add(Engine::pdr, pdr({.interpolate = false, .board = shared}), system, either, 4, 2);
    schedule.add(Engine::fixpoint, refute_by_fixpoints, system, a_refutation, 1, 2);
    schedule.add(Engine::fixpoint, solve_by_phases, system, a_solution, wide ? 1 : 2, 2);
    if (options.engine == Engine::cegar) schedule.add(Engine::cegar, pdr({}), system, either, 1);
  } else if (any_of(system.clauses, [](const Clause& clause) { return clause.premises.size() > 1; })) {
    schedule.add(Engine::fixpoint, linearised(solve_by_fixpoints), system, a_solution, 8);
    schedule.add(Engine::pdr, pdr({}), system, a_refutation, 4);
    schedule.add(Engine::fixpoint, refute_linear_part, system, a_refutation, 4);
    schedule.add(Engine::fixpoint, linearised(solve_by_fixpoints, Summaries::by_cases), system, a_solution, 4, 1);
    schedule.add(Engine::cegar, linearised(solve_by_skolem_functions), system, a_solution, 3, 4);
  } else {
    schedule.add(Engine::fixpoint, solve_by_fixpoints, system, a_solution, 12);
    schedule.add(Engine::fixpoint, refute_by_fixpoints, system, a_refutation, 12);
    schedule.add(Engine::fixpoint, solve_by_phases, system, a_solution, 4, 4);
    schedule.add(Engine::cegar, solve_by_skolem_functions, system, a_solution, 3, 4);
    if (options.engine == Engine::cegar) schedule.add(Engine::cegar, solve_by_skolem_relations, system, a_solution, 6);
    schedule.add(Engine::cegar, refute_by_cegar, system, a_refutation, 3, 4);
  }
  if (options.engine == Engine::simulation) {
    schedule.add(Engine::simulation, solve_by_simulation, system, a_solution, 1);
  }
  if (options.engine == Engine::diagrams) {
    schedule.add(
        Engine::diagrams, [](Context& own, const System& given) { return solve_by_diagrams(own, given); }, system,
        a_solution, 1);
  }
  Outcome outcome = schedule.run();
  outcome.system = 0;
  return outcome;
}

Outcome solve_either(Context& context, const System& first, const System& second, SolveOptions options) {
  if (options.control == Control::in_statements) return solve_for_code(context, {first, second}, options);
  Schedule schedule(context, options, &second);
  // A turn grows with the system, so that a large but easy one is solved before the slower engines start.
  const std::uint64_t weight = 12 + (first.clauses.size() + second.clauses.size()) / 5;
  const std::array systems{&first, &second};
  const bool simulates = options.control == Control::in_actions || options.engine == Engine::simulation;
  const bool is_relation = options.control == Control::in_relation;
  for (std::size_t i = 0; i < systems.size() && simulates; ++i) {
    schedule.add(Engine::simulation, solve_by_simulation, *systems[i], i, 50 + weight);
  }
  for (std::size_t i = 0; i < systems.size(); ++i) {
    schedule.add(Engine::fixpoint, solve_by_fixpoints, *systems[i], i, simulates || is_relation ? 8 : weight);
  }
  if (is_relation || options.engine != Engine::automatic) add_engines_for_relation(schedule, first, second, options);
  for (std::size_t i = 0; i < systems.size(); ++i) {
    schedule.add(Engine::fixpoint, solve_by_phases, *systems[i], i, 3, 4);
    schedule.add(Engine::cegar, solve_by_skolem_functions, *systems[i], i, is_relation ? 2 : 4, 4);
    // Beside `fixpoint`, which computes the same regions without waiting for counterexamples, relations add little.
    if (options.engine == Engine::cegar) schedule.add(Engine::cegar, solve_by_skolem_relations, *systems[i], i, 10);
  }
  return schedule.run();
}

}  // namespace ctlfo::core::horn
