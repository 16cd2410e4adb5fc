// The `cegar` engine (Beyene, Popeea and Rybalchenko, 2013). A *candidate* fixes the prover's choices by a Skolem
// relation. That leaves universal clauses with well-foundedness, which instance_checker.hpp decides. Each
// counterexample refines the candidate: the guards of a relation (skolem_relation.hpp), or the coefficients of a
// function (skolem_template.hpp). Running out of candidates proves nothing.
#include "horn/scheduling/engine.hpp"
#include "horn/cegar/instance_checker.hpp"
#include "horn/cegar/skolem_relation.hpp"
#include "horn/cegar/skolem_template.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {
namespace {

class Rounds {
 public:
  Rounds(Context& context, const System& system) : context_(context), system_(system) {}

  std::variant<Solution, Counterexample> check(const Game& candidate, const KnownRanks& known, Effort effort) {
    context_.log([&] { return "cegar: round " + std::to_string(++round_) + describe_candidate(candidate); });
    auto outcome = check_instance(context_, system_, candidate, known, effort);
    context_.log([&] {
      auto* counterexample = std::get_if<Counterexample>(&outcome);
      if (counterexample == nullptr) return std::string("  no counterexample");
      return "  counterexample: " + describe(context_.store, system_, candidate, *counterexample);
    });
    return outcome;
  }

 private:
  // Only what has changed since the last round.
  std::string describe_candidate(const Game& candidate) {
    std::string text;
    for (const NodeId id : candidate.nodes.ids()) {
      const Node& node = candidate.nodes[id];
      if (node.owner != Player::prover) continue;
      for (const Move& move : node.moves) {
        if (move.target == candidate.lost) continue;
        std::string line = "\n  candidate: from " + node_name(system_, id) + " to ";
        line += move.target == candidate.won ? "a win" : node_name(system_, move.target);
        for (const Term argument : move.arguments) line += " " + smtlib::to_text(context_.store, argument);
        line += " if " + smtlib::to_text(context_.store, move.guard);
        if (std::exchange(shown_[{id, &move - node.moves.data()}], line) != line) text += line;
      }
    }
    return text;
  }

  Context& context_;
  const System& system_;
  std::size_t round_ = 0;
  std::map<std::pair<NodeId, std::ptrdiff_t>, std::string> shown_;
};

bool is_lost_without_a_choice(const Game& game, const Counterexample& counterexample) {
  const auto is_refuters = [&](const PlayStep& step) { return game.nodes[step.node].owner == Player::refuter; };
  return !counterexample.cycle_start && all_of(counterexample.play, is_refuters);
}

// Tries the instances of one template. Nothing if none is left, or after `most_refinements`.
std::optional<Finding> search_template(Context& context, Rounds& rounds, const Game& game, std::size_t cases,
                                       std::size_t most_refinements, Effort effort) {
  SkolemTemplate skolem(context, game, cases);
  for (std::size_t refinements = 0; refinements < most_refinements && skolem.next_instance(); ++refinements) {
    auto outcome = rounds.check(skolem.instance(), {}, effort);
    if (auto* solution = std::get_if<Solution>(&outcome)) return std::move(*solution);
    auto& counterexample = std::get<Counterexample>(outcome);
    if (is_lost_without_a_choice(game, counterexample)) return Hopeless();
    skolem.exclude(counterexample.play);
    context.log([] { return std::string("  learnt: the coefficients must make the prover deviate from this play"); });
  }
  return std::nullopt;
}

// Nothing if the guards cannot be refined any further.
std::optional<Solution> refine_guards(Store& store, const System& system, Rounds& rounds, SkolemRelation& relation,
                                      const std::optional<Scopes>& scopes, Effort effort) {
  while (!relation.is_lost()) {
    const KnownRanks known = scopes ? known_ranks(store, system, *scopes, relation.ways_out()) : KnownRanks();
    auto outcome = rounds.check(relation.instance(), known, effort);
    if (auto* solution = std::get_if<Solution>(&outcome)) return std::move(*solution);
    if (!relation.refine(std::get<Counterexample>(outcome))) break;
  }
  return std::nullopt;
}

}  // namespace

Finding solve_by_skolem_functions(Context& context, const System& system) {
  const std::optional<Game> game = game_of(context, system);
  if (!game) return GaveUp{std::string(no_game)};
  Rounds rounds(context, system);
  // Each sweep starts again from one case, with more effort, and goes one case further than the sweep before.
  for (std::size_t sweep = 0; sweep < context.option(Option::cegar_sweeps); ++sweep) {
    for (std::size_t cases = 1; cases <= 3 + sweep; ++cases) {
      const std::size_t size = 3 * sweep + cases - 1;
      const std::size_t most_refinements = context.option(Option::cegar_refinements) << size;
      const Effort effort{static_cast<int>(size / 2)};
      if (auto finding = search_template(context, rounds, *game, cases, most_refinements, effort)) return *finding;
    }
  }
  return GaveUp{"no template fits"};
}

Finding solve_by_skolem_relations(Context& context, const System& system) {
  std::optional<Game> game = game_of(context, system);
  if (!game) return GaveUp{std::string(no_game)};
  const std::optional<Scopes> scopes = Scopes::mark(context.store, system, *game);
  Regions regions(context);
  Rounds rounds(context, system);
  for (Effort effort;; ++effort.level) {
    const std::uint64_t quota = context.option(Option::cegar_first_quota) << std::min(effort.level, 20);
    SkolemRelation relation(regions, system, *game, effort);
    std::optional<Finding> finding;
    context.budget.within(quota,
                          [&] { finding = refine_guards(context.store, system, rounds, relation, scopes, effort); });
    if (finding) return *finding;
    if (relation.is_lost() && !relation.has_guessed()) return Hopeless();
    if (relation.is_lost()) continue;
    // Where guards alone do not do it, a function may, among the moves that they leave.
    const Game restricted = relation.restricted();
    const auto cases = 1 + static_cast<std::size_t>(effort.level) / 2;
    context.budget.within(quota / 4, [&] {
      finding = search_template(context, rounds, restricted, cases, context.option(Option::cegar_refinements), effort);
    });
    if (finding) return *finding;
  }
}

}  // namespace ctlfo::core::horn
