// The `fixpoint` engine: the weakest solution of a system, inside its forward invariants, with ever more effort.
#include "horn/fixpoint/engine.hpp"

#include "horn/fixpoint/game_solver.hpp"
#include "horn/game/dual.hpp"

namespace ctlfo::core::horn {
namespace {

// Solves one game again and again, each time with more effort.
class Deepening {
 public:
  Deepening(Context& context, Game game)
      : regions_(context), game_(std::move(game)), reachability_(reachability_of(game_)) {}

  GameSolver& next() {
    regions_.context().log([&] { return "fixpoint: effort " + std::to_string(effort_.level); });
    if (effort_.level <= 1) {
      solver_ = std::make_unique<GameSolver>(
          regions_, game_,
          forward_invariants(regions_, reachability_, effort_.level == 0 ? Precision::cheap : Precision::rich));
    }
    solver_->solve(effort_);
    ++effort_.level;
    return *solver_;
  }

  // Nothing if the prover is known to lose.
  std::optional<Strategy> win() {
    while (true) {
      const GameSolver& solver = next();
      if (solver.value(game_.root).winning.is_true()) return solver.strategy();
      if (solver.value(game_.root).exact) return std::nullopt;
    }
  }

 private:
  Regions regions_;
  Game game_;
  Rules reachability_;
  Effort effort_;
  std::unique_ptr<GameSolver> solver_;
};

}  // namespace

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
  if (game && scopes)
    state_ = std::make_unique<State>(context, system, std::move(*scopes), sliced(context.store, *game));
}

WeakestSolution::~WeakestSolution() = default;

std::optional<Solution> WeakestSolution::next_bound() {
  if (!state_) return std::nullopt;
  return state_->scopes.solution(state_->context.store, state_->system, state_->deepening.next().strategy());
}

Finding solve_by_fixpoints(Context& context, const System& system) {
  std::optional<Game> game = game_of(context, system);
  if (!game) return GaveUp{std::string(no_game)};
  const std::optional<Scopes> scopes = Scopes::mark(context.store, system, *game);
  if (!scopes) return GaveUp{"a well-founded predicate does not follow the state of one predicate"};
  const std::optional<Strategy> strategy = Deepening(context, sliced(context.store, *game)).win();
  if (!strategy) return Hopeless();
  return scopes->solution(context.store, system, *strategy);
}

Finding refute_by_fixpoints(Context& context, const System& system) {
  std::optional<Dual> dual = dual_of(context, system);
  if (!dual) return GaveUp{std::string(no_game)};
  const std::optional<Strategy> strategy = Deepening(context, dual->game).win();
  if (!strategy) return Hopeless();
  Solution solution = dual_solution(context.store, *dual, *strategy);
  return DualSolution{std::move(dual->system), std::move(solution)};
}

}  // namespace ctlfo::core::horn
