// Safety comes first, by PDR, whose abstraction is refined by interpolants. Its invariants bound each well-founded
// predicate by a transition system, whose states are either ranked or not; that no rank atom touches an unranked state
// is then one more question of safety.
#include "horn/cegar/instance_checker.hpp"

#include "horn/pdr/safety.hpp"
#include "horn/termination/liveness.hpp"

namespace ctlfo::core::horn {
namespace {

class InstanceChecker {
 public:
  InstanceChecker(Context& context, const System& system, const Game& game, const KnownRanks& known, Effort effort)
      : context_(context),
        store_(context.store),
        system_(system),
        game_(game),
        known_(known),
        effort_(effort),
        component_(numbered(components_of(graph_of(game)), game.nodes.size())),
        regions_(context),
        solution_(system) {
    solution_.rankings = empty_rankings(store_, system);
    add_rule({{}, always, Atom{game.root, {}}}, {}, 0);
    for (const NodeId id : game.nodes.ids()) {
      const Node& node = game.nodes[id];
      rules_.parameters.add(node.parameters);
      for (std::size_t i = 0; i < node.moves.size(); ++i) {
        const Move& move = node.moves[i];
        if (move.target != game.won) {
          add_rule({{premise(id)},
                    move.guard,
                    move.target == game.lost ? std::nullopt : std::optional(Atom{move.target, move.arguments})},
                   id, i);
        }
        for (const Formula atom : move.ranks) firings_.push_back({id, i, atom});
      }
    }
  }

  std::variant<Solution, Counterexample> run() {
    Safety safety = solve_safety(context_, rules_);
    if (const auto* trace = std::get_if<Trace>(&safety)) return Counterexample{play_of(*trace), std::nullopt};
    invariants_ = std::get<Interpretation>(safety);
    if (!firings_.empty()) {
      conjoin(interpretation_of(
          store_, forward_invariants(regions_, rules_, effort_.level == 0 ? Precision::cheap : Precision::rich)));
      if (rank_and_query_the_rest()) {
        safety = solve_safety(context_, rules_);
        if (const auto* trace = std::get_if<Trace>(&safety)) return with_cycle(play_of(*trace));
        conjoin(std::get<Interpretation>(safety));
      }
    }
    for (const PredicateId id : system_.predicates.ids()) {
      solution_.definitions[id] = invariants_[id];
      pad(store_, solution_.rankings[id]);
    }
    return solution_;
  }

 private:
  struct Firing {
    NodeId node;
    std::size_t move;
    Formula atom;
  };

  Atom premise(NodeId node) const { return {node, as_terms(game_.nodes[node].parameters)}; }

  bool must_fall(Formula atom) const { return system_.predicates[store_.predicate(atom)].well_founded; }

  void add_rule(Rule rule, NodeId node, std::size_t move) {
    rules_.rules.add(std::move(rule));
    origins_.add({node, move});
  }

  void conjoin(const Interpretation& more) {
    for (const NodeId id : more.ids()) invariants_[id] = store_.both(invariants_[id], more[id]);
  }

  Play play_of(const Trace& trace) {
    Play play;
    for (const TraceStep& step : trace) {
      const auto [node, move] = origins_[step.rule];
      if (!node.valid()) continue;
      play.push_back(
          {node, move,
           find_model(context_, instance_of(store_, rules_.rules[step.rule], trace, step.premises, step.values))
               .value()});
    }
    return play;
  }

  std::array<std::pair<PointId, Terms>, 2> ends_of(Formula atom) {
    const PredicateId rank = ranked_by(system_, store_.predicate(atom));
    const auto halves = halves_of(store_, solution_.rankings[rank], atom);
    return {{{points_.at({rank, halves[0].location}), halves[0].arguments},
             {points_.at({rank, halves[1].location}), halves[1].arguments}}};
  }

  void build_relations() {
    for (const PredicateId id : system_.predicates.ids()) {
      const auto state = system_.predicates[id].state();
      for (const auto& entry : solution_.rankings[id]) {
        points_[{id, entry.first}] = relations_.points.add({{state.begin(), state.end()}, {}});
        const auto known = known_.find({id, entry.first});
        given_.add(known == known_.end() ? RankCase{never, {}} : known->second);
      }
    }
    for (const Firing& firing : firings_) {
      const auto [from, to] = ends_of(firing.atom);
      const Formula fires =
          store_.all(std::array{invariants_[firing.node], game_.nodes[firing.node].moves[firing.move].guard,
                                !at(from, given_[from.first].region), !at(to, given_[to.first].region)});
      const Vars variables = variables_of(store_, std::array{fires, firing.atom});
      Move move{
          always, copies_of(store_, variables), {}, {}, {}, must_fall(firing.atom) ? Progress::strict : Progress::weak};
      Substitution rename(store_, variables, as_terms(move.choices));
      move.guard = store_.both(rename(fires),
                               store_.pairwise_same(relations_.points[from.first].parameters, rename(from.second)));
      move.arguments = rename(to.second);
      solve_for_locals(store_, move.choices, move.guard, move.arguments);
      for (Transition& transition : convex_cases(regions_, {}, move)) {
        transition.source = from.first;
        transition.target = to.first;
        relations_.transitions.add(std::move(transition));
      }
    }
  }

  Formula at(const std::pair<PointId, Terms>& state, Formula region) {
    return Substitution(store_, relations_.points[state.first].parameters, state.second)(region);
  }

  // States with a known rank lie below all others, so that a step into them needs no further argument.
  Terms whole_rank(PointId point, const Terms& found) {
    if (known_.empty()) return found;
    const RankCase below{given_[point].region, joined(Terms{store_.sum(0)}, given_[point].rank)};
    const RankCase above{always, joined(Terms{store_.sum(1)}, found)};
    return piecewise(store_, std::array{below, above});
  }

  // Where a rank atom might not descend.
  Formula unranked_step(Formula atom) {
    const auto [from, to] = ends_of(atom);
    const auto known_rank = [&](const std::pair<PointId, Terms>& state) {
      return mapped(given_[state.first].rank, [&](Term function) { return at(state, function); });
    };
    const Formula ends_known = at(to, given_[to.first].region);
    const auto compare = must_fall(atom) ? descends : does_not_rise;
    const Formula known_descent = store_.both(ends_known, compare(store_, known_rank(from), known_rank(to)));
    const Formula touches_unranked = store_.either(at(from, unranked_[from.first]), at(to, unranked_[to.first]));
    return store_.choice(at(from, given_[from.first].region), !known_descent,
                         store_.both(!ends_known, touches_unranked));
  }

  // False if everything is ranked.
  bool rank_and_query_the_rest() {
    build_relations();
    Attractor endless(regions_, relations_, Attractor::Ranks::unwanted);
    const Termination termination = analyse_termination(regions_, relations_, endless, effort_);
    for (const auto& [key, point] : points_) {
      solution_.rankings[key.first][key.second] = whole_rank(point, termination.ranked[point].rank);
    }
    for (const RankCase& each : termination.ranked) unranked_.add(!each.region);
    const std::size_t before = rules_.rules.size();
    for (const Firing& firing : firings_) {
      const Formula trouble =
          store_.both(game_.nodes[firing.node].moves[firing.move].guard, unranked_step(firing.atom));
      if (regions_.satisfiable({invariants_[firing.node], trouble})) {
        add_rule({{premise(firing.node)}, trouble, std::nullopt}, firing.node, firing.move);
      }
    }
    return rules_.rules.size() > before;
  }

  std::optional<PlayStep> try_move(NodeId node, std::size_t index, const Terms& state) {
    const Move& move = game_.nodes[node].moves[index];
    if (component_[move.target] != component_[node]) return std::nullopt;
    Terms conjuncts{move.guard, store_.pairwise_same(state, game_.nodes[node].parameters)};
    for (const Formula atom : move.ranks) {
      const auto to = ends_of(atom)[1];
      conjuncts.push_back(at(to, unranked_[to.first]));
    }
    std::optional<Model> model = regions_.model_of(conjuncts);
    if (!model) return std::nullopt;
    return PlayStep{node, index, std::move(*model)};
  }

  // Searches depth first, among unranked states, until the play comes to a node for the third time.
  Counterexample with_cycle(Play play) {
    const auto target_of = [&](const PlayStep& step) { return game_.nodes[step.node].moves[step.move].target; };
    if (target_of(play.back()) == game_.lost) return {std::move(play), std::nullopt};
    const std::size_t stem = play.size();
    std::size_t first_move = 0;
    for (std::size_t tries = 0; tries < context_.option(Option::cegar_cycle_tries); ++tries) {
      PlayStep& last = play.back();
      const Move& taken = game_.nodes[last.node].moves[last.move];
      const auto visits = std::count_if(play.begin() + static_cast<std::ptrdiff_t>(stem), play.end(),
                                        [&](const PlayStep& step) { return step.node == taken.target; });
      if (visits >= 2) break;
      const Terms state = mapped(taken.arguments, [&](Term argument) { return last.model.constant(argument, store_); });
      std::optional<PlayStep> next;
      for (std::size_t i = first_move; i < game_.nodes[taken.target].moves.size() && !next; ++i) {
        next = try_move(taken.target, i, state);
      }
      if (!next && play.size() == stem) break;
      first_move = next ? 0 : last.move + 1;
      if (next) {
        play.push_back(std::move(*next));
      } else {
        play.pop_back();
      }
    }
    return {std::move(play), stem - 1};
  }

  Context& context_;
  Store& store_;
  const System& system_;
  const Game& game_;
  const KnownRanks& known_;
  Effort effort_;
  IndexVector<NodeId, std::size_t> component_;
  Regions regions_;
  Solution solution_;
  Rules rules_;
  IndexVector<RuleId, std::pair<NodeId, std::size_t>> origins_;
  std::vector<Firing> firings_;
  Interpretation invariants_;
  TransitionSystem relations_;
  std::map<std::pair<PredicateId, Location>, PointId> points_;
  IndexVector<PointId, RankCase> given_;  // the known ranks
  IndexVector<PointId, Formula> unranked_;
};

}  // namespace

KnownRanks known_ranks(Store& store, const System& system, const Scopes& scopes, const Strategy& at_nodes) {
  KnownRanks known;
  for (const auto& [key, anchor] : scopes.anchors()) {
    if (at_nodes.winning[anchor.node].is_false()) continue;
    const Predicate& predicate = system.predicates[key.first];
    Substitution to_state = anchor.to_state(store, predicate);
    const RankCase restated{to_state(at_nodes.winning[anchor.node]), to_state(at_nodes.ranks[anchor.node])};
    const Vars mentioned = variables_of(store, joined(restated.rank, std::array{restated.region}));
    if (all_of(mentioned, [&](Var variable) { return contains(predicate.state(), variable); })) known[key] = restated;
  }
  return known;
}

std::variant<Solution, Counterexample> check_instance(Context& context, const System& system, const Game& instance,
                                                      const KnownRanks& known, Effort effort) {
  return InstanceChecker(context, system, instance, known, effort).run();
}

}  // namespace ctlfo::core::horn
