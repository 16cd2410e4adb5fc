// The `simulation` engine, for games with much finite control, such as those of n processes. It guesses from concrete
// plays, and has the solver check each guess (as in ICE learning; Garg, Löding, Madhusudan and Neider, 2014).
//
// Each move of the universal part (parts.hpp) has an obligation: to keep the invariants, or to lead into a piece of the
// existential part; and to do to the rank what its progress demands. A turn that breaks an obligation is answered by a
// new piece, by a lemma that excludes the turn, or by believing the turn, which refutes a lemma or a rank. The engine
// ends when the solver finds no such turn, so no guess goes into its answer unproved.
#include "horn/scheduling/engine.hpp"
#include "horn/game/marked_game.hpp"

#include "horn/simulation/invariant.hpp"
#include "horn/simulation/play_search.hpp"
#include "horn/simulation/rank_guesser.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {
namespace simulation {
namespace {

// How the check of some obligations has ended, from the best to the worst.
enum class Check { passed, guesses_changed, stuck };

// Moves of one group that have the same effect, and differ only in their guards and in the nodes that they link.
struct Bundle {
  GroupId source;
  std::vector<std::pair<NodeId, std::size_t>> moves;
  Terms guards;  // over the choices of the first move
};

// What all attempts share.
struct Analysis {
  Analysis(Context& context, const Game& game)
      : simulator(context, game),
        parts(game),
        groups(game, parts),
        roles(context.store, game),
        plays(simulator, parts) {}

  Simulator simulator;
  Parts parts;
  Groups groups;
  Roles roles;
  PlayFinder plays;
};

std::vector<Bundle> bundles_of(Store& store, const Game& game, const Groups& groups) {
  // The group of the source, that of the target or else the target itself, the arguments, and the number of choices.
  using Effect = std::tuple<GroupId, GroupId, NodeId, Terms, std::size_t>;
  std::map<Effect, std::size_t> numbers;
  std::map<std::size_t, const Move*> first_with;  // by the number of choices
  std::vector<Bundle> bundles;
  for (const NodeId id : game.nodes.ids()) {
    for (std::size_t i = 0; groups.of_node[id].valid() && i < game.nodes[id].moves.size(); ++i) {
      const Move& move = game.nodes[id].moves[i];
      const GroupId target = groups.of_node[move.target];
      const Move& pattern = *first_with.try_emplace(move.choices.size(), &move).first->second;
      const Effect effect{groups.of_node[id], target, target.valid() ? NodeId() : move.target,
                          as_chosen_by(store, move, pattern)(move.arguments), move.choices.size()};
      const auto [entry, is_new] = numbers.try_emplace(effect, bundles.size());
      if (is_new) bundles.push_back({groups.of_node[id], {}, {}});
      Bundle& bundle = bundles[entry->second];
      bundle.moves.emplace_back(id, i);
      const auto [first_node, first_move] = bundle.moves[0];
      bundle.guards.push_back(as_chosen_by(store, move, game.nodes[first_node].moves[first_move])(move.guard));
    }
  }
  return bundles;
}

class Attempt {
 public:
  Attempt(Analysis& analysis, const std::vector<Bundle>& bundles, std::size_t number)
      : analysis_(analysis),
        simulator_(analysis.simulator),
        context_(simulator_.context()),
        store_(context_.store),
        game_(simulator_.game()),
        groups_(analysis.groups),
        bundles_(bundles),
        number_(number),
        samples_(simulator_, groups_, analysis.roles),
        ranks_(game_.nodes.size()) {}

  // False if the prover is seen to lose.
  bool sample() { return samples_.collect(context_.option(Option::simulation_samples) << number_); }

  std::optional<Strategy> run() {
    start_invariants();
    Check check = Check::guesses_changed;
    while (check == Check::guesses_changed) {
      check = check_bundles();
      if (check == Check::passed) check = check_ranks();
    }
    return check == Check::passed ? std::optional(strategy()) : std::nullopt;
  }

 private:
  void start_invariants() {
    IndexVector<GroupId, Terms> guards(groups_.parameters.size());
    for (const Bundle& bundle : bundles_) append(guards[bundle.source], bundle.guards);
    for (const GroupId group : groups_.parameters.ids()) {
      const Vars& parameters = groups_.parameters[group];
      invariants_.emplace_back(simulator_, analysis_.roles, parameters, samples_.of(group),
                               atoms_over(store_, guards[group], parameters));
    }
  }

  Invariant& invariant_at(NodeId node) { return invariants_[groups_.of_node[node].raw()]; }

  // The move with the model's values, which are for the choices of `pattern`. Nothing if they are too large.
  std::optional<Turn> turn_in(Model& model, NodeId node, std::size_t move, const Move& pattern) {
    std::optional<Values> values = simulator_.values_in(model, game_.nodes[node].parameters);
    std::optional<Values> choices = simulator_.values_in(model, pattern.choices);
    if (!values || !choices) return std::nullopt;
    return Turn{{node, std::move(*values)}, move, std::move(*choices)};
  }

  // Guesses can be wrong in infinitely many ways, so an attempt has only so many.
  bool may_guess_again() {
    constexpr std::size_t guesses_for_each_bundle = 40;
    return ++guesses_ <= ((10 + bundles_.size()) * guesses_for_each_bundle) << number_;
  }

  Check check_bundles() {
    Check worst = Check::passed;
    for (const Bundle& bundle : bundles_) {
      Check check = Check::guesses_changed;
      while (check == Check::guesses_changed) {
        check = check_bundle(bundle);
        worst = std::max(worst, check);
      }
      if (check == Check::stuck) break;
    }
    return worst;
  }

  // What must hold after the move, over its source's parameters and its choices. A lemma that it leaves alone is left
  // out.
  Terms demands_of(NodeId source, const Move& move) {
    if (!analysis_.parts.is_universal[move.target]) {
      return {after(store_, game_, move, analysis_.plays.pieces().region(move.target))};
    }
    Substitution effect(store_, game_.nodes[move.target].parameters, move.arguments);
    const Invariant& known = invariant_at(source);
    return filtered(effect(invariant_at(move.target).lemmas()), [&](Formula lemma) { return !known.has(lemma); });
  }

  Check check_bundle(const Bundle& bundle) {
    const Move& pattern = game_.nodes[bundle.moves[0].first].moves[bundle.moves[0].second];
    const Terms demands = demands_of(bundle.moves[0].first, pattern);
    std::optional<Model> model =
        invariants_[bundle.source.raw()].find(store_.both(store_.any(bundle.guards), !store_.all(demands)));
    if (!model) return Check::passed;
    const auto guard = std::ranges::find_if(bundle.guards, [&](Formula each) { return model->holds(each); });
    assert(guard != bundle.guards.end());
    const auto [node, move] = bundle.moves[static_cast<std::size_t>(guard - bundle.guards.begin())];
    const std::optional<Turn> turn = turn_in(*model, node, move, pattern);
    if (!turn || !may_guess_again()) return Check::stuck;
    const bool is_answered =
        analysis_.parts.is_universal[pattern.target] ? answer_broken_lemma(*turn) : answer_missing_piece(*turn);
    return is_answered ? Check::guesses_changed : Check::stuck;
  }

  // Excludes the turn by a lemma. If it cannot be, returns it, or a turn from a sample that shows the same violation.
  std::optional<Turn> unless_excluded(const Turn& turn, Formula violation, Evidence evidence,
                                      Formula purpose = always) {
    const std::optional<Terms> reason = simulator_.needs_of(turn, violation);
    if (!reason) return turn;
    Invariant& invariant = invariant_at(turn.from.node);
    const Move& move = simulator_.move_of(turn);
    if (std::optional<Model> model = invariant.find_sample(*reason, store_.both(move.guard, violation))) {
      return turn_in(*model, turn.from.node, turn.move, move).value_or(turn);
    }
    return invariant.exclude(turn.from.values, *reason, evidence, purpose) ? std::nullopt : std::optional(turn);
  }

  bool believe(const Turn& turn) {
    const std::optional<Position> to = simulator_.after(turn);
    if (!to) return false;
    samples_.add(turn.from);
    samples_.add_with_successors(*to);
    for (Invariant& invariant : invariants_) invariant.weaken();
    return true;
  }

  bool answer_broken_lemma(const Turn& turn) {
    const Move& move = simulator_.move_of(turn);
    const std::optional<Position> to = simulator_.after(turn);
    const std::optional<Formula> broken = to ? invariant_at(move.target).first_broken(to->values) : std::nullopt;
    if (!broken) return false;
    const std::optional<Turn> real =
        unless_excluded(turn, !after(store_, game_, move, *broken), Evidence::any, *broken);
    return !real || believe(*real);
  }

  // Unreachable positions may need ever new plays, so a convincing lemma comes first. After that, a short search is
  // cheaper than a wrong lemma, and a lemma is cheaper than a long search in vain.
  bool answer_missing_piece(const Turn& turn) {
    const Move& move = simulator_.move_of(turn);
    const Formula violation = !after(store_, game_, move, analysis_.plays.pieces().region(move.target));
    const std::size_t short_search = context_.option(Option::simulation_positions);
    const auto can_win_after = [&](const Turn& played, std::size_t most_positions) {
      const std::optional<Position> to = simulator_.after(played);
      return to && analysis_.plays.win(*to, most_positions);
    };
    std::optional<Turn> real = unless_excluded(turn, violation, Evidence::surprising);
    if (!real || can_win_after(*real, short_search)) return true;
    real = unless_excluded(*real, violation, Evidence::any);
    return !real || can_win_after(*real, short_search << (2 * number_ + 2));
  }

  Check check_ranks() {
    for (const std::vector<NodeId>& component : analysis_.parts.components) {
      const Parts& parts = analysis_.parts;
      if (!parts.is_universal[component[0]] || !parts.has_inner_move(game_, component, Progress::strict)) continue;
      if (const Check check = check_ranks_of(component); check != Check::passed) return check;
    }
    return Check::passed;
  }

  Check check_ranks_of(const std::vector<NodeId>& component) {
    RankGuesser& guesser =
        guessers_.try_emplace(component[0], simulator_, analysis_.roles, samples_, component).first->second;
    const std::optional<RankGuesser::Ranks> ranks = guesser.guess();
    if (!ranks) return Check::stuck;
    for (const auto& [node, rank] : *ranks) ranks_[node] = rank;
    for (const Term term : ranks_[component[0]]) {
      context_.log([&] { return "  rank " + smtlib::to_text(store_, term); });
    }
    // One wrong guess fails on many moves in the same way, so a few of them are enough to learn from.
    constexpr std::size_t most_refutations = 64;
    std::size_t refutations = 0;
    for (const NodeId node : component) {
      for (std::size_t i = 0; i < game_.nodes[node].moves.size() && refutations < most_refutations; ++i) {
        if (!guesser.concerns(game_.nodes[node].moves[i])) continue;
        const Check check = check_rank_on(node, i, guesser);
        if (check == Check::stuck) return check;
        refutations += static_cast<std::size_t>(check == Check::guesses_changed);
      }
    }
    return refutations == 0 ? Check::passed : Check::guesses_changed;
  }

  // Whether the move lowers the first measures of the rank, which all nodes share. That is cheap to ask, and the same
  // question at every node.
  bool falls_early(NodeId node, const Move& move, const Terms& next) {
    const Terms& here = ranks_[node];
    const auto is_shared = [&](std::size_t i) {
      return here[i] == ranks_[move.target][i] && !store_.is_number(here[i]);
    };
    std::size_t shared = 0;
    while (shared + 1 < here.size() && is_shared(shared)) ++shared;
    const auto start_of = [&](const Terms& rank) {
      return Terms(rank.begin(), rank.begin() + static_cast<std::ptrdiff_t>(shared));
    };
    const Formula falls = descends(store_, start_of(here), start_of(next));
    return !falls.is_false() && !invariant_at(node).find(store_.both(move.guard, !falls));
  }

  Check check_rank_on(NodeId node, std::size_t number, RankGuesser& guesser) {
    const Move& move = game_.nodes[node].moves[number];
    const Terms next = Substitution(store_, game_.nodes[move.target].parameters, move.arguments)(ranks_[move.target]);
    if (falls_early(node, move, next)) return Check::passed;
    const Formula violation =
        !(move.progress == Progress::strict ? descends : does_not_rise)(store_, ranks_[node], next);
    std::optional<Model> model = invariant_at(node).find(store_.both(move.guard, violation));
    if (!model) return Check::passed;
    const std::optional<Turn> turn = turn_in(*model, node, number, move);
    if (!turn || !may_guess_again()) return Check::stuck;
    if (const std::optional<Turn> real = unless_excluded(*turn, violation, Evidence::surprising)) {
      guesser.add_refutation(*real);
    }
    return Check::guesses_changed;
  }

  // A move to another component lowers the first number of the rank.
  Strategy strategy() {
    const Pieces& pieces = analysis_.plays.pieces();
    Strategy result;
    for (const NodeId id : game_.nodes.ids()) {
      const bool is_universal = analysis_.parts.is_universal[id];
      const Term level = store_.sum(pieces.levels() + 1 + static_cast<int>(analysis_.parts.component[id]));
      result.winning.add(is_universal ? store_.all(invariant_at(id).lemmas()) : pieces.region(id));
      result.ranks.add(is_universal ? joined(Terms{level}, ranks_[id]) : pieces.rank(id));
    }
    return result;
  }

  Analysis& analysis_;
  Simulator& simulator_;
  Context& context_;
  Store& store_;
  const Game& game_;
  const Groups& groups_;
  const std::vector<Bundle>& bundles_;
  std::size_t number_;
  std::size_t guesses_ = 0;
  Samples samples_;
  std::deque<Invariant> invariants_;        // by group
  std::map<NodeId, RankGuesser> guessers_;  // by the first node of a component
  IndexVector<NodeId, Terms> ranks_;
};

}  // namespace
}  // namespace simulation

Finding solve_by_simulation(Context& context, const System& system) {
  auto marked = marked_game_of(context, system);
  if (const auto* failure = std::get_if<GaveUp>(&marked)) return *failure;
  const Scopes& scopes = std::get<MarkedGame>(marked).scopes;
  const Game game = without_idle_choices(context, std::move(std::get<MarkedGame>(marked).game));
  if (!simulation::can_be_simulated(context.store, game)) return GaveUp{"it needs integers of moderate size"};
  simulation::Analysis analysis(context, game);
  const std::vector<simulation::Bundle> bundles = simulation::bundles_of(context.store, game, analysis.groups);
  for (std::size_t number = 0; number < context.option(Option::simulation_attempts); ++number) {
    context.log([&] { return "simulation: attempt " + std::to_string(number + 1); });
    simulation::Attempt attempt(analysis, bundles, number);
    if (!attempt.sample()) return Hopeless();
    if (const std::optional<Strategy> strategy = attempt.run()) {
      context.log([] { return "simulation: all guesses are proved"; });
      return scopes.solution(context.store, system, *strategy);
    }
  }
  return GaveUp{"its guesses could not be proved"};
}

}  // namespace ctlfo::core::horn
