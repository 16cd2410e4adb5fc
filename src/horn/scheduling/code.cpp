// Which engines work on a question about a C program.
#include "horn/analysis/explicit_values.hpp"
#include "horn/execution/engine.hpp"
#include "horn/rules/plain.hpp"
#include "horn/scheduling/adapters.hpp"
#include "horn/scheduling/schedule.hpp"

namespace ctlfo::core::horn {
namespace {

// The positions in CodeSystems.
enum CodeProblem : std::size_t { proof, refutation, exact_proof, exact_refutation };

class CodeSchedule {
 public:
  CodeSchedule(Context& context, const CodeSystems& systems, SolveOptions options)
      : store_(context.store),
        systems_(systems),
        is_approximated_(systems.exact_proof != nullptr),
        truest_refutation_(is_approximated_ ? *systems.exact_refutation : systems.refutation),
        truest_problem_(is_approximated_ ? exact_refutation : refutation),
        has_arrays_(has_arrays_or_products(store_, systems.proof) ||
                    has_arrays_or_products(store_, systems.refutation)),
        has_calls_(any_of(systems.proof.clauses, [](const Clause& clause) { return clause.premises.size() > 1; })),
        schedule_(context, options, &truest_refutation_, truest_problem_) {}

  Outcome run(Engine chosen) {
    if (PlainSystem(store_, systems_.proof).is_whole()) {
      add_engines_for_safety();
      add_games(has_arrays_ ? 6 : 3, 1);
    } else {
      // A turn grows with the system, so that a large but easy one is solved before the slower engines start.
      const std::uint64_t weight = 12 + (systems_.proof.clauses.size() + systems_.refutation.clauses.size()) / 5;
      add_games(weight, 0);
      schedule_.add(Engine::execution, solve_by_execution, truest_refutation_, truest_problem_, weight / 3, 1);
    }
    if (chosen == Engine::cegar) add_game(Engine::cegar, solve_by_skolem_relations, 10, 0);
    if (chosen == Engine::simulation) add_game(Engine::simulation, solve_by_simulation, 1, 0);
    if (chosen == Engine::diagrams) {
      add_game(
          Engine::diagrams, [](Context& context, const System& system) { return solve_by_diagrams(context, system); },
          1, 0);
    }
    return schedule_.run();
  }

 private:
  // An engine for games over numbers, on both systems.
  void add_game(Engine name, const EngineFunction& engine, std::uint64_t weight, unsigned first_round) {
    const EngineFunction for_proof = has_calls_ ? linearised(engine) : engine;
    schedule_.add(name, has_arrays_ ? on_tracked_cells(for_proof, cells_for_proofs) : for_proof, systems_.proof, proof,
                  weight, first_round);
    schedule_.add(name, has_arrays_ ? on_tracked_cells(engine, cells_for_failures) : engine, systems_.refutation,
                  refutation, weight, first_round);
  }

  void add_games(std::uint64_t weight, unsigned first_round) {
    add_game(Engine::fixpoint, solve_by_fixpoints, weight, first_round);
    if (has_calls_) {
      const EngineFunction by_cases = linearised(solve_by_fixpoints, Summaries::by_cases);
      schedule_.add(Engine::fixpoint, has_arrays_ ? on_tracked_cells(by_cases, cells_for_proofs) : by_cases,
                    systems_.proof, proof, weight / 2, first_round + 1);
    }
    add_game(Engine::fixpoint, solve_by_phases, std::min<std::uint64_t>(3, weight / 2), 4);
    add_game(Engine::cegar, solve_by_skolem_functions, std::min<std::uint64_t>(4, weight / 2), 4);
  }

  // A derivation of a failure is no answer yet, but it leads to one.
  void add_prover(const EngineFunction& engine, std::uint64_t weight, unsigned first_round = 0,
                  CodeProblem problem = proof) {
    const auto run = [engine, &rival = truest_refutation_](Context& context, const System& system) -> Finding {
      Finding finding = engine(context, system);
      const auto* const derivation = std::get_if<Derivation>(&finding);
      if (derivation == nullptr) return finding;
      Finding followed = solve_goals_as_derived(context, rival, system, *derivation);
      if (auto* solution = std::get_if<Solution>(&followed)) return RivalSolution{std::move(*solution)};
      return Hopeless();
    };
    schedule_.add(Engine::pdr, run, problem == proof ? systems_.proof : *systems_.exact_proof, problem, weight,
                  first_round);
  }

  void add_engines_for_safety() {
    const System& truest_proof = is_approximated_ ? *systems_.exact_proof : systems_.proof;
    schedule_.add(Engine::execution, solve_by_execution, truest_refutation_, truest_problem_, 3);
    schedule_.add(Engine::execution, on_plain_rules(solve_by_explicit_values), truest_proof,
                  is_approximated_ ? exact_proof : proof, 12);
    if (has_arrays_) {
      add_prover(pdr_for_one_cell(CellUses::few), 10);
      add_prover(pdr_for_one_cell(CellUses::all), 4, 2);
      add_prover(pdr_over_arrays(false), 4, 1);
      add_prover(pdr_over_arrays(true), 4, 1);
    } else {
      add_prover(pdr({}), 12);
      add_prover(solve_by_control, 3, 2);
      add_prover(solve_by_candidates, 3, 2);
      add_prover(pdr({.interpolate = false}), 3, 3);
    }
    schedule_.add(Engine::bmc, solve_goals_by_bmc, truest_refutation_, truest_problem_, 3, 1);
    constexpr unsigned highest_degree = 3;
    const bool has_polynomials = is_approximated_ && !has_arrays_ && has_products(store_, truest_proof);
    if (has_polynomials) schedule_.add(Engine::pdr, pdr_over_products(std::nullopt), truest_proof, exact_proof, 10);
    for (unsigned degree = 2; has_polynomials && degree <= highest_degree; ++degree) {
      schedule_.add(Engine::pdr, pdr_over_products(degree), truest_proof, exact_proof, 4, degree);
    }
    if (is_approximated_ && !has_arrays_ && !has_polynomials) add_prover(pdr({}), 3, 3, exact_proof);
  }

  Store& store_;
  const CodeSystems& systems_;
  bool is_approximated_;
  const System& truest_refutation_;
  CodeProblem truest_problem_;
  bool has_arrays_;
  bool has_calls_;
  Schedule schedule_;
};

}  // namespace

Outcome solve_for_code(Context& context, const CodeSystems& systems, SolveOptions options) {
  return CodeSchedule(context, systems, options).run(options.engine);
}

}  // namespace ctlfo::core::horn
