// The entry points of the Horn layer: which engines run on what, and the check that every answer must pass.
#pragma once

#include "horn/scheduling/portfolio.hpp"

namespace ctlfo::core::horn {

enum class Engine { automatic, fixpoint, cegar, pdr, bmc, simulation, diagrams, execution };
inline constexpr std::array<std::string_view, 8> engine_names = {"auto", "fixpoint",   "cegar",    "pdr",
                                                                 "bmc",  "simulation", "diagrams", "execution"};

// Where the finite control of a program is, which decides what is likely to work.
enum class Control {
  in_predicates,  // there is one for each location
  in_statements,  // the same, but most locations have one small step, as in C
  in_actions,     // in the parameters, and each of many small steps changes a few of them
  in_relation,    // in the parameters, and a step may be any formula
};

struct SolveOptions {
  Engine engine = Engine::automatic;
  unsigned threads = 1;
  Control control = Control::in_predicates;
  std::optional<std::uint64_t> quota;  // the work after which an engine gives up, if it has a large share
  ExplorationMemo* memo = nullptr;     // from earlier questions about the same program
};

struct Outcome {
  Finding finding;         // checked; or else GaveUp
  std::size_t system = 0;  // which of the given systems it is for
  std::string engine;
  std::unique_ptr<Context> context;  // a fork of the given one, in which the finding's terms live
};

// A solution of the system, or a refutation.
Outcome solve(Context& context, const System& system, SolveOptions options);
// A solution of either system, of which at most one has one.
Outcome solve_either(Context& context, const System& first, const System& second, SolveOptions options);
// The constraints for a question about a C program and for its negation. In the exact ones, products and bit operations
// have their true values. The outcome counts the systems in this order.
struct CodeSystems {
  const System& proof;
  const System& refutation;
  const System* exact_proof = nullptr;
  const System* exact_refutation = nullptr;
};
Outcome solve_for_code(Context& context, const CodeSystems& systems, SolveOptions options);

// Fills in the witnesses, and then turns a finding that the checker refuses into GaveUp.
Finding checked(Context& context, const System& system, Finding finding);

}  // namespace ctlfo::core::horn
