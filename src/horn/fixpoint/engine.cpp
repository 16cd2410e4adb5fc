// The `fixpoint` engine: the weakest solution of a system, inside its forward invariants, with ever more effort.
#include "horn/fixpoint/engine.hpp"

#include "horn/fixpoint/completion.hpp"
#include "horn/game/dual.hpp"
#include "horn/game/marked_game.hpp"
#include "horn/game/shared_parameters.hpp"
#include "horn/game/splitting.hpp"

namespace ctlfo::core::horn {

// Solves one game again and again, each time with more effort. From the second time on, the invariants are rich and
// the control flow is refined.
class Deepening {
 public:
  Deepening(Context& context, Game game)
      : context_(context), regions_(context), given_(without_idle_choices(context, std::move(game))) {}

  // Skips the first attempt, and refines further than the second would. False if the loops have no phases.
  bool start_with_phases() {
    level_ = 1;
    precision_ = Precision::sampled;
    refine(split_by_control);
    return refine(split_by_phases);
  }

  // The first attempt is cut short, since what is hard for it may be easy after the refinement.
  void deepen() {
    if (level_ == 0 && context_.budget.within(quota(), [&] { attempt(); })) return;
    attempt();
  }

  Strategy strategy() const { return for_given(solver_->strategy()); }

  // Nothing if the prover is known to lose.
  std::optional<Strategy> win() {
    while (true) {
      deepen();
      const GameSolver::Value& root = solver_->value(game().root);
      if (root.winning.is_true()) return strategy();
      if (root.exact) return std::nullopt;
      std::optional<Strategy> completed;
      context_.budget.within(quota() / 4, [&] { completed = complete_by_pdr(context_, game(), *solver_); });
      if (completed) return for_given(*completed);
    }
  }

 private:
  const Game& game() const { return splits_.empty() ? given_ : splits_.back().game; }
  std::uint64_t quota() const {
    return (context_.option(Option::fixpoint_first_quota) + 20'000 * given_.nodes.size()) << std::min(2 * level_, 20);
  }
  // Undoes the splits.
  Strategy for_given(Strategy found) const {
    for (std::size_t i = splits_.size(); i-- > 0;) {
      found = splits_[i].joined(context_.store, found, (i == 0 ? given_ : splits_[i - 1].game).nodes.size());
    }
    return found;
  }

  // Splits the game further, if the method finds a way within its quota.
  bool refine(std::optional<SplitGame> (*method)(Context&, const Game&)) {
    std::optional<SplitGame> split;
    context_.budget.within(quota(), [&] { split = method(context_, game()); });
    if (split) splits_.push_back(std::move(*split));
    return split.has_value();
  }

  // The invariants are computed in the first two attempts. Later ones go on from what is exact.
  void attempt() {
    const Effort effort{level_++};
    context_.log([&] { return "fixpoint: effort " + std::to_string(effort.level); });
    if (effort.level == 1 && splits_.empty()) refine(split_by_control);
    if (effort.level <= 1) {
      Invariants invariants = forward_invariants(regions_, reachability_of(context_.store, game()),
                                                 effort.level == 0 ? Precision::cheap : precision_);
      solver_ = std::make_unique<GameSolver>(regions_, game(), std::move(invariants));
    }
    solver_->solve(effort);
  }

  Context& context_;
  Regions regions_;
  Game given_;
  std::vector<SplitGame> splits_;  // each of the one before
  int level_ = 0;
  Precision precision_ = Precision::rich;  // after the first attempt
  std::unique_ptr<GameSolver> solver_;
};

struct WeakestSolution::State {
  State(Context& owner, const System& given, Scopes marks, Game game)
      : context(owner), system(given), scopes(std::move(marks)), deepening(owner, std::move(game)) {}

  Context& context;
  const System& system;
  Scopes scopes;
  Deepening deepening;
};

WeakestSolution::WeakestSolution(Context& context, const System& system) {
  std::optional<Game> game = game_of(context, system);
  std::optional<Scopes> scopes = game ? Scopes::mark(context.store, system, *game) : std::nullopt;
  if (!game || !scopes) return;
  // A fact that is false outright must not end the play before it reaches the predicates of the other facts.
  std::erase_if(game->nodes[game->root].moves, [&](const Move& move) { return move.target == game->lost; });
  state_ = std::make_unique<State>(context, system, std::move(*scopes), sliced(context.store, std::move(*game)));
}

WeakestSolution::~WeakestSolution() = default;

std::optional<Solution> WeakestSolution::next_bound() {
  if (!state_) return std::nullopt;
  state_->deepening.deepen();
  return state_->scopes.solution(state_->context.store, state_->system, state_->deepening.strategy());
}

namespace {

Finding solve_refined(Context& context, const System& system, bool by_phases) {
  auto marked = marked_game_of(context, system);
  if (const auto* failure = std::get_if<GaveUp>(&marked)) return *failure;
  auto& [game, scopes] = std::get<MarkedGame>(marked);
  const SharedParameters shared(context.store, game);
  Deepening deepening(context, std::move(game));
  if (by_phases && !deepening.start_with_phases()) return GaveUp();
  const std::optional<Strategy> strategy = deepening.win();
  if (!strategy) return Hopeless();
  return scopes.solution(context.store, system, shared.for_original(context.store, *strategy));
}

}  // namespace

Finding solve_by_fixpoints(Context& context, const System& system) { return solve_refined(context, system, false); }
Finding solve_by_phases(Context& context, const System& system) { return solve_refined(context, system, true); }

Finding refute_by_fixpoints(Context& context, const System& system) {
  std::optional<Dual> dual = dual_of(context, system);
  if (!dual) return GaveUp{std::string(no_game)};
  const std::optional<Strategy> strategy = Deepening(context, dual->game).win();
  if (!strategy) return Hopeless();
  Solution solution = dual_solution(context.store, *dual, *strategy);
  return DualSolution{std::move(*dual), std::move(solution)};
}

}  // namespace ctlfo::core::horn
