// The one table of the constants that tune the search. None of them can make an answer wrong. `--set NAME=VALUE` and
// Options::tuning reach them, but they are no part of the stable interface.
//
// A *quota* is an amount of work, in the units of Budget, after which an attempt is given up.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

// The name, the default, the least and the greatest value, and what it is.
// clang-format off
#define CTLFO_OPTIONS(OPTION) \
  OPTION(sat_reduction_interval, 2000, 10, 1'000'000, "conflicts between two reductions of the learned clauses, at least") \
  OPTION(sat_restart_interval, 50, 1, 1'000'000, "conflicts between two restarts, at least") \
  OPTION(sat_restart_percent, 115, 100, 1000, "restart when recent glue is this much of the usual glue") \
  OPTION(sat_minimisation_depth, 100, 0, 200, "how far back a learned literal is shown to be redundant") \
  OPTION(sat_mode_conflicts, 1000, 1, 1'000'000'000, "conflicts of one search after which the order of decisions first changes") \
  OPTION(sat_shared_length, 8, 0, 1000, "literals of the longest learned clause that is passed to other threads") \
  OPTION(solver_stale_propositions, 64, 0, 1'000'000, "stale propositions that are tolerated, beyond as many as are live") \
  OPTION(simplex_heuristic_pivots, 100, 0, 1'000'000, "pivots in one check, beyond one for each row, before the rule changes") \
  OPTION(arithmetic_lifts, 4, 0, 1'000'000, "copies of a choice that moving comparisons into it may make") \
  OPTION(arithmetic_lifts_against_constant, 256, 0, 1'000'000, "the same where the choice is compared with a constant") \
  OPTION(arithmetic_propagation_decisions, 10, 0, 1'000'000, "decisions after a conflict for which bounds are propagated") \
  OPTION(arithmetic_propagation_row, 12, 0, 1'000'000, "entries of the longest row along which bounds are propagated") \
  OPTION(arithmetic_combinations, 64, 0, 1'000'000, "Farkas sums that one check keeps for interpolation") \
  OPTION(integer_omega_quota, 40'000, 1, 1'000'000'000, "work for the Omega test's first attempt; it doubles with each failure") \
  OPTION(integer_cube_interval, 64, 5, 1'000'000, "rounds of the integer ladder between two cube tests") \
  OPTION(integer_cut_interval, 4, 1, 1'000'000, "rounds of the integer ladder between two cuts") \
  OPTION(product_rounds, 400, 0, 1'000'000'000, "rounds of lemmas about products in one check, after which the answer is unknown") \
  OPTION(preprocess_rounds, 6, 0, 1000, "rounds of solving equalities") \
  OPTION(preprocess_definition_length, 4, 1, 1'000'000, "variables of the longest equality that is solved before a search") \
  OPTION(preprocess_cycle_visits, 200, 1, 1'000'000, "terms visited to show that a definition is not circular") \
  OPTION(preprocess_least_modulus, 16, 2, 1'000'000, "least difference between two cases that counts as a wrap-around") \
  OPTION(preprocess_choice_constants, 48, 0, 1'000'000, "different constants in choices from which those become Boolean structure") \
  OPTION(preprocess_choice_cases, 2000, 0, 1'000'000, "cases into which that may split one comparison") \
  OPTION(preprocess_tables, 8, 1, 1'000'000, "variables with tables of values from which the tables become sums") \
  OPTION(rival_delay, 2'000'000, 0, 1'000'000'000'000'000, "work in one check before rival searches join it, at most") \
  OPTION(rival_turn, 2'000'000, 1, 1'000'000'000, "work in one turn of a rival, or of the solver beside it, at most") \
  OPTION(local_search_quota, 300'000'000, 0, 1'000'000'000'000, "work after which local search gives up") \
  OPTION(local_search_smoothing, 50, 1, 1'000'000, "increases of a weight between two decreases of all") \
  OPTION(domain_values, 64, 1, 100'000, "values up to which all those of a variable get a proposition") \
  OPTION(domain_clauses, 3'000'000, 0, 1'000'000'000, "clauses beyond which finite domains are given up") \
  OPTION(domain_first_quota, 50'000'000, 1, 1'000'000'000'000, "work for each size of window in the first round; it is four times as much in each further one") \
  OPTION(lattice_variables, 100, 0, 10'000, "integers up to which a reduced basis is tried") \
  OPTION(lattice_quota, 100'000'000, 0, 1'000'000'000'000, "work to reduce a basis") \
  OPTION(region_inspected_literals, 200, 0, 1'000'000, "literals of the longest cube that is decided without a solver") \
  OPTION(invariant_thresholds, 120, 0, 1'000'000, "bounds of one predicate that widening may fall back on") \
  OPTION(invariant_octagon_variables, 8, 0, 1000, "parameters up to which rich invariants have octagons") \
  OPTION(invariant_template_cases, 60, 0, 1'000'000, "convex cases of the rules up to which Farkas templates are tried") \
  OPTION(invariant_quota, 1'000'000, 0, 1'000'000'000'000, "work for cheap invariants before PDR; rich ones get eight times as much") \
  OPTION(invariant_linearisation_quota, 50'000'000, 0, 1'000'000'000'000, "work for the invariants that stand in for premises") \
  OPTION(invariant_summary_depth, 2, 0, 100, "rules by which the invariants that stand in for premises are split into cases") \
  OPTION(invariant_monomials, 100, 1, 10'000, "monomials in the polynomial invariants of one predicate") \
  OPTION(attractor_cycles, 3, 0, 1000, "cycles in a piece's history that are offered for acceleration") \
  OPTION(attractor_history, 64, 0, 1'000'000, "steps of history that are searched for cycles") \
  OPTION(attractor_loop_cubes, 24, 0, 1'000'000, "cubes that the pre-image of an accelerated loop may have") \
  OPTION(attractor_loop_quota, 400'000, 0, 1'000'000'000'000, "work for the pre-image of an accelerated loop") \
  OPTION(attractor_widening_pieces, 12, 1, 1'000'000, "pieces at one point in each round of widening") \
  OPTION(attractor_widening_rounds, 5, 0, 1000, "rounds of widening before a point is given up") \
  OPTION(acceleration_period, 32, 1, 10'000, "longest period of the congruences in the distance along a loop") \
  OPTION(ranking_guard_candidates, 8, 0, 1'000'000, "guards that are tried as ranking functions before a linear program") \
  OPTION(termination_large_system, 24, 0, 1'000'000, "transitions from which recurrent sets are sought before ranks") \
  OPTION(termination_splitters, 2, 1, 100, "conditions by which one cell is split in one round") \
  OPTION(recurrence_preimages, 3, 0, 1000, "pre-images by which a cycle's guard is strengthened") \
  OPTION(recurrence_divergence_rounds, 4, 0, 1000, "rounds of asking that the bounds of a cycle recede") \
  OPTION(checker_alike_constraints, 300, 0, 1'000'000'000, "constraints from which those that are alike are checked once") \
  OPTION(fixpoint_sharing_ratio, 8, 0, 1'000'000, "how many times as many variables as one predicate needs make them share names") \
  OPTION(fixpoint_merged_paths, 12, 1, 1'000'000, "paths from a node up to which it is merged into them") \
  OPTION(fixpoint_idle_choice_quota, 100'000, 0, 1'000'000'000'000, "work to eliminate a choice that only a guard mentions") \
  OPTION(fixpoint_first_quota, 2'000'000, 1, 1'000'000'000, "work for the first attempt; it is four times as much for each further one") \
  OPTION(fixpoint_phase_conditions, 8, 0, 32, "conditions by which a loop is split into phases") \
  OPTION(cegar_first_quota, 20'000'000, 1, 1'000'000'000'000, "work for refining guards at the first level of effort; it doubles with each level") \
  OPTION(cegar_refinements, 100, 1, 1'000'000, "refinements of the first template of functions; it doubles with each template") \
  OPTION(cegar_sweeps, 3, 1, 8, "sweeps through the templates of functions; the first goes up to three cases, and each further one adds a case") \
  OPTION(cegar_cycle_tries, 2000, 0, 1'000'000, "moves that are tried to close the cycle of a lasso") \
  OPTION(pdr_samples, 100, 1, 1'000'000, "earlier steps that each predicate keeps to answer queries") \
  OPTION(pdr_generalisation_failures, 12, 0, 1'000'000, "literals in a row that cannot be dropped before a lemma is kept") \
  OPTION(pdr_compared_lemmas, 200, 0, 1'000'000, "recent lemmas among which global guidance looks for a pattern") \
  OPTION(pdr_steps_per_guess, 30, 0, 1'000'000, "obligations that one guess of global guidance may cause") \
  OPTION(pdr_guesses_per_pattern, 12, 0, 1'000'000, "guesses about one pattern before they become rare") \
  OPTION(simulation_samples, 256, 1, 100'000, "positions that the first attempt samples for each parameter of an invariant; each further one doubles them") \
  OPTION(simulation_positions, 10'000, 1, 10'000'000, "positions that a short search for a play keeps; a long one keeps four times as many for each attempt") \
  OPTION(simulation_attempts, 4, 1, 10, "attempts after which the simulation engine gives up") \
  OPTION(simulation_surprise, 4, 0, 1'000'000, "samples that would refute a long clause if its literals were independent, for it to be conjectured") \
  OPTION(diagram_nodes, 16'000'000, 1000, 1'000'000'000, "nodes beyond which decision diagrams are given up") \
  OPTION(diagram_values, 4096, 2, 1'000'000, "values of one variable beyond which decision diagrams are not tried") \
  OPTION(diagram_cluster, 1500, 1, 1'000'000'000, "nodes up to which parts of a transition relation are joined") \
  OPTION(diagram_play_positions, 4000, 0, 1'000'000'000, "positions up to which a strategy is cut down to one play") \
  OPTION(diagram_sifting_nodes, 250, 1, 1'000'000'000, "nodes of the reachable positions at which variables are first reordered; it doubles each time") \
  OPTION(bmc_waypoint_moves, 6, 1, 1000, "moves in which a guided play must reach the next state of a derivation") \
  OPTION(bmc_guided_quota, 200'000'000, 0, 1'000'000'000'000, "work to make a play of a derivation") \
  OPTION(execution_path_steps, 400'000, 1, 1'000'000'000, "steps after which symbolic execution abandons a path") \
  OPTION(execution_steps_per_fork, 256, 1, 1'000'000'000, "steps without a choice that delay a path as much as one choice does") \
  OPTION(execution_cases, 1500, 1, 1'000'000'000, "cases that one predicate may have in a definition that lists them") \
  OPTION(values_states, 40'000, 1, 1'000'000'000, "states after which the analysis of values gives up") \
  OPTION(cells_first_quota, 10'000'000, 1, 1'000'000'000'000, "work for each choice of tracked cells in the first round; it is four times as much in each further one") \
  OPTION(cells_guesses, 6, 0, 1000, "constant indices at which a failure is sought") \
  OPTION(harness_steps, 20'000'000, 1, 1'000'000'000'000, "steps of a failing run that are followed to collect its inputs") \
  OPTION(model_listed_locations, 48, 1, 1'000'000, "locations up to which those of a model are listed from the start") \
  OPTION(model_unlisted_quota, 150'000'000, 0, 1'000'000'000'000, "work for each engine on a model whose locations are not listed, after which they are if they can be") \
  OPTION(schedule_turn, 250'000, 1000, 1'000'000'000, "work in one turn of an engine, for each unit of its weight") \
  OPTION(schedule_short_rounds, 5, 0, 20, "rounds in which turns are short; each is twice the one before") \
  OPTION(schedule_wide_predicate, 30, 0, 1'000'000, "parameters beyond which PDR gets the share of the fixpoint engine") \
  OPTION(certificate_simplification_quota, 3'000'000, 0, 1'000'000'000'000, "work to simplify definitions, beyond a quarter of the work to find them") \
  OPTION(hint_quota, 200'000'000, 0, 1'000'000'000'000, "work to prove the hints") \
  OPTION(infer_efforts, 12, 1, 20, "levels of effort after which infer settles for a sufficient condition") \
  OPTION(explain_run_length, 20'000, 1, 100'000'000, "steps after which a run without a pattern is cut off") \
  OPTION(explain_loop_length, 5000, 1, 1'000'000, "steps of the longest loop that a run folds") \
  OPTION(explain_fairness_quota, 600'000, 0, 1'000'000'000'000, "work to show that more fairness would make a property hold, or that no computation is fair") \
  OPTION(explain_deadlock_quota, 400'000, 0, 1'000'000'000'000, "work to find a state without a successor, where such states do not count") \
  OPTION(explain_simplify_quota, 3'000'000, 0, 1'000'000'000'000, "work to simplify one invariant before it is shown") \
  OPTION(explain_work_per_step, 1000, 0, 1'000'000, "work that a proof takes for each step of a program; a check for vacuity that cannot afford it is not begun") \
  OPTION(explain_vacuity_checks, 4, 0, 1000, "implications that are checked for vacuity")
// clang-format on

namespace ctlfo::core::logic {

enum class Option {
#define CTLFO_NAME(name, ...) name,
  CTLFO_OPTIONS(CTLFO_NAME)
#undef CTLFO_NAME
};

struct OptionDescription {
  std::string_view name;
  std::uint64_t standard;
  std::uint64_t least;
  std::uint64_t greatest;
  std::string_view help;
};

// In the order of Option.
inline constexpr std::array option_descriptions{
#define CTLFO_DESCRIPTION(name, ...) OptionDescription{#name, __VA_ARGS__},
    CTLFO_OPTIONS(CTLFO_DESCRIPTION)
#undef CTLFO_DESCRIPTION
};

class OptionValues {
 public:
  constexpr OptionValues() {
    for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = option_descriptions[i].standard;
  }

  std::uint64_t operator[](Option option) const { return values_[static_cast<std::size_t>(option)]; }
  // Throws std::invalid_argument, which says what is wrong.
  void set(std::string_view name, std::int64_t value);

 private:
  std::array<std::uint64_t, option_descriptions.size()> values_{};
};

}  // namespace ctlfo::core::logic
