// The `diagrams` engine: a game over finite variables is solved exactly with decision diagrams, and these are written
// out as formulas.
#include "horn/analysis/transitions.hpp"
#include "horn/diagrams/finite_game.hpp"
#include "horn/diagrams/game_solver.hpp"
#include "horn/diagrams/recall.hpp"
#include "horn/diagrams/sifting.hpp"
#include "horn/diagrams/witnesses.hpp"
#include "horn/game/marked_game.hpp"
#include "logic/source.hpp"

namespace ctlfo::core::horn {
namespace diagrams {
namespace {

// The game under one order of its variables.
class Attempt {
 public:
  Attempt(Context& context, const FiniteGame& finite, ExplorationMemo& memo)
      : context_(context),
        store_(context.store),
        finite_(finite),
        game_(finite.game),
        memo_(memo),
        diagrams_(context.budget),
        encoding_(encoding_of(finite)),
        solver_(context, diagrams_, encoding_, game_) {}

  GameSolver& solver() { return solver_; }

  // Sets pass from one order to the next as formulas.
  GameSolver::Exploration explore(const IndexVector<NodeId, Formula>& known, std::size_t most_nodes) {
    GameSolver::Sets sets;
    for (const Formula formula : known) sets.add(encoding_.diagram_of(formula));
    encoding_.care_only_for(Diagram::truth(true));
    const NodeId main = node_of_reachable_states(game_);
    const Vars state = main.valid() ? game_.nodes[main].parameters : Vars();
    if (main.valid() && sets[main].is_false()) sets[main] = recall_states(store_, diagrams_, encoding_, state, memo_);
    for (const NodeId id : sets.ids()) {
      for (const Var parameter : game_.nodes[id].parameters) {
        sets[id] = sets[id] & encoding_.is_valid(parameter, Time::now);
      }
    }
    const GameSolver::Exploration exploration = solver_.explore(std::move(sets), most_nodes);
    if (main.valid()) remember(store_, diagrams_, encoding_, finite_, state, solver_.reachable()[main], memo_);
    return exploration;
  }

  IndexVector<NodeId, Formula> reached() {
    IndexVector<NodeId, Formula> formulas;
    for (const Diagram& set : solver_.reachable()) formulas.add(encoding_.formula_of(set));
    return formulas;
  }

  const Diagram& largest_reached() {
    return *std::ranges::max_element(solver_.reachable(), {}, [&](const Diagram& set) { return diagrams_.size(set); });
  }
  std::size_t largest_size() { return diagrams_.size(largest_reached()); }
  Vars better_order() { return sifted_order(context_.budget, diagrams_, encoding_, largest_reached()); }

  // Over the parameters of `given`, whose nodes are those of the finite game.
  Strategy strategy(const Game& given) {
    Strategy strategy;
    for (const NodeId id : game_.nodes.ids()) {
      const Vars& parameters = game_.nodes[id].parameters;
      Substitution to_given(store_, parameters, as_terms(given.nodes[id].parameters));
      const Diagram& winning = solver_.winning(id);
      strategy.winning.add(to_given(store_.both(encoding_.within_domains(parameters), encoding_.formula_of(winning))));
      strategy.ranks.add({store_.sum(solver_.level(id)), to_given(rank_of(solver_.rings(id), winning))});
    }
    return strategy;
  }

 private:
  Encoding encoding_of(const FiniteGame& finite) {
    Encoding encoding(store_, diagrams_);
    for (const auto& [variable, domain] : finite.order) encoding.add(variable, domain);
    for (const auto& [next, variable] : finite.next_values) encoding.add_next(next, variable);
    return encoding;
  }

  // The test for a ring need only be right for the winning positions that are in no earlier one.
  Term rank_of(const std::vector<Ring>& rings, Diagram open) {
    std::vector<RankCase> cases;
    for (const Ring& ring : rings) {
      if (!diagrams_.intersect(ring.positions, open)) continue;
      cases.push_back(
          {encoding_.formula_of(diagrams_.restricted(ring.positions & open, open)), {store_.sum(ring.rank)}});
      open = open - ring.positions;
    }
    return cases.empty() ? store_.sum(0) : piecewise(store_, cases)[0];
  }

  Context& context_;
  Store& store_;
  const FiniteGame& finite_;
  const Game& game_;
  ExplorationMemo& memo_;
  Diagrams diagrams_;
  Encoding encoding_;
  GameSolver solver_;
};

// Each of the other variables stays in front of the sifted one that came next.
void reorder(FiniteGame& finite, const Vars& sifted) {
  IndexMap<Var, std::size_t> places;
  for (const Var variable : sifted) places.insert(variable, places.size());
  std::size_t next_place = places.size();
  for (auto entry = finite.order.rbegin(); entry != finite.order.rend(); ++entry) {
    places.insert(entry->first, next_place);
    next_place = places.at(entry->first);
  }
  std::ranges::stable_sort(finite.order, {}, [&](const auto& entry) { return places.at(entry.first); });
}

// Leaves the order in which the game was solved.
std::variant<Strategy, Hopeless, GaveUp> solve_finite(Context& context, FiniteGame& finite, const Game& given,
                                                      ExplorationMemo& memo) {
  reorder(finite, recall_order(context.store, finite, memo));
  IndexVector<NodeId, Formula> known(finite.game.nodes.size(), never);
  for (std::size_t most_nodes = context.option(Option::diagram_sifting_nodes) + memo.states.size();; most_nodes *= 2) {
    Attempt attempt(context, finite, memo);
    const GameSolver::Exploration exploration = attempt.explore(known, most_nodes);
    context.log([&] { return "diagrams: the reachable positions take " + counted(attempt.largest_size(), "node"); });
    if (exploration == GameSolver::Exploration::leaves_domains) return GaveUp();
    if (exploration == GameSolver::Exploration::complete) {
      if (!attempt.solver().solve()) return Hopeless();
      attempt.solver().narrow_to_play();
      return attempt.strategy(given);
    }
    known = attempt.reached();
    reorder(finite, attempt.better_order());
  }
}

}  // namespace
}  // namespace diagrams

Finding solve_by_diagrams(Context& context, const System& system, ExplorationMemo* memo) {
  Store& store = context.store;
  const auto marked = marked_game_of(context, system);
  if (const auto* failure = std::get_if<GaveUp>(&marked)) return *failure;
  const auto& [game, scopes] = std::get<MarkedGame>(marked);
  std::optional<diagrams::FiniteGame> finite = diagrams::finite_game_of(store, game, system.domains);
  if (!finite) return GaveUp();
  try {
    ExplorationMemo own;
    const auto outcome = diagrams::solve_finite(context, *finite, game, memo != nullptr ? *memo : own);
    if (std::holds_alternative<Hopeless>(outcome)) return Hopeless();
    if (std::holds_alternative<GaveUp>(outcome)) return GaveUp();
    Solution solution = scopes.solution(store, system, std::get<Strategy>(outcome));
    const auto names = mapped(finite->order, [&](const auto& entry) { return store.name(entry.first); });
    diagrams::add_finite_witnesses(context, system, names, solution);
    return solution;
  } catch (const diagrams::NotFinite&) {
    return GaveUp();
  } catch (const diagrams::TooLarge&) {
    return GaveUp{"the decision diagrams grew too large"};
  }
}

}  // namespace ctlfo::core::horn
