// The `cegar` engine (Beyene, Popeea and Rybalchenko, 2013). A *candidate* fixes the prover's choices by a Skolem
// relation. That leaves universal clauses with well-foundedness, which instance_checker.hpp decides. Each
// counterexample refines the candidate: the guards of a relation (skolem_relation.hpp), or the coefficients of a
// function (skolem_template.hpp). Running out of candidates proves nothing.
#include "horn/scheduling/engine.hpp"
#include "horn/cegar/instance_checker.hpp"
#include "horn/cegar/opening.hpp"
#include "horn/cegar/round_log.hpp"
#include "horn/cegar/skolem_relation.hpp"
#include "horn/cegar/skolem_template.hpp"

namespace ctlfo::core::horn {
namespace {

class Search {
 public:
  Search(Context& context, const System& system) : context_(context), system_(system), log_(context, system) {}

  // Tries the instances of one template. Nothing if none is left, or after `most_refinements`.
  std::optional<Finding> refine_coefficients(const Game& game, std::size_t cases, std::size_t most_refinements,
                                             Effort effort) {
    const std::string kind = "functions of " + std::to_string(cases) + (cases == 1 ? " case" : " cases");
    SkolemTemplate skolem(context_, game, cases);
    for (std::size_t refinements = 0; refinements < most_refinements && skolem.next_instance(); ++refinements) {
      auto outcome = check(kind, skolem.instance(), {}, effort);
      if (auto* solution = std::get_if<Solution>(&outcome)) return std::move(*solution);
      auto& [play, cycle_start] = std::get<Counterexample>(outcome);
      const auto is_refuters = [&](const PlayStep& step) { return game.nodes[step.node].owner == Player::refuter; };
      const bool had_no_choice = !cycle_start && all_of(play, is_refuters);
      log_.note(had_no_choice ? "learnt: no choice avoids this" : "learnt: the coefficients must rule this play out");
      log_.end_round();
      if (had_no_choice) return Hopeless();
      skolem.exclude(play);
    }
    return std::nullopt;
  }

  // Nothing if the guards cannot be refined any further.
  std::optional<Finding> refine_guards(SkolemRelation& relation, const std::optional<Scopes>& scopes, Effort effort) {
    for (bool has_learnt = true; has_learnt && !relation.is_lost();) {
      const Strategy ways_out = relation.ways_out();
      const IndexVector<NodeId, Formula> traps = relation.traps();
      const KnownRanks known = scopes ? known_ranks(context_.store, system_, *scopes, ways_out) : KnownRanks();
      auto outcome = check("a relation", relation.instance(), known, effort);
      if (auto* solution = std::get_if<Solution>(&outcome)) return std::move(*solution);
      has_learnt = relation.refine(std::get<Counterexample>(outcome));
      log_.learnt("avoid", traps, relation.traps());
      log_.learnt("head for the way out from", ways_out.winning, relation.ways_out().winning);
      if (!has_learnt) log_.note("learnt: nothing");
      log_.end_round();
    }
    return std::nullopt;
  }

 private:
  std::variant<Solution, Counterexample> check(std::string_view kind, const Game& candidate, const KnownRanks& known,
                                               Effort effort) {
    log_.candidate(kind, candidate);
    auto outcome = check_instance(context_, system_, candidate, known, effort);
    if (auto* counterexample = std::get_if<Counterexample>(&outcome)) {
      log_.counterexample(candidate, *counterexample);
    } else {
      log_.note("no counterexample");
      log_.end_round();
    }
    return outcome;
  }

  Context& context_;
  const System& system_;
  RoundLog log_;
};

}  // namespace

Finding solve_by_skolem_functions(Context& context, const System& system) {
  const std::optional<Game> game = game_of(context, system);
  if (!game) return GaveUp{std::string(no_game)};
  Search search(context, system);
  // Each sweep starts again from one case, with more effort, and goes one case further than the sweep before.
  for (std::size_t sweep = 0; sweep < context.option(Option::cegar_sweeps); ++sweep) {
    for (std::size_t cases = 1; cases <= 3 + sweep; ++cases) {
      const std::size_t size = 3 * sweep + cases - 1;
      const std::size_t most_refinements = context.option(Option::cegar_refinements) << size;
      const Effort effort{static_cast<int>(size / 2)};
      if (auto finding = search.refine_coefficients(*game, cases, most_refinements, effort)) return *finding;
    }
  }
  return GaveUp{"no template fits"};
}

Finding solve_by_skolem_relations(Context& context, const System& system) {
  std::optional<Game> game = game_of(context, system);
  if (!game) return GaveUp{std::string(no_game)};
  const std::optional<Scopes> scopes = Scopes::mark(context.store, system, *game);
  Regions regions(context);
  Search search(context, system);
  std::optional<Game> opening;
  for (Effort effort;; ++effort.level) {
    const std::uint64_t quota = context.option(Option::cegar_first_quota) << std::min(effort.level, 20);
    SkolemRelation relation(regions, *game, effort);
    std::optional<Finding> finding;
    context.budget.within(quota, [&] { finding = search.refine_guards(relation, scopes, effort); });
    if (finding) return *finding;
    if (relation.is_lost() && !relation.has_guessed()) return Hopeless();
    if (effort.level == 0) context.budget.within(quota / 2, [&] { opening = with_fixed_opening(context, *game); });
    if (opening) {
      SkolemRelation after_opening(regions, *opening, effort);
      context.budget.within(quota / 2, [&] { finding = search.refine_guards(after_opening, scopes, effort); });
      if (finding) return *finding;
      if (after_opening.is_lost()) opening.reset();
    }
    if (relation.is_lost()) continue;
    // Where guards alone do not do it, a function may, among the moves that they leave.
    const Game restricted = relation.restricted();
    const auto cases = 1 + static_cast<std::size_t>(effort.level) / 2;
    context.budget.within(quota / 4, [&] {
      finding = search.refine_coefficients(restricted, cases, context.option(Option::cegar_refinements), effort);
    });
    if (finding) return *finding;
  }
}

}  // namespace ctlfo::core::horn
