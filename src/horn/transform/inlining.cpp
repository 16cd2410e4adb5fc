// Inlining. The way back for a model is an interpolant between what a predicate's rules derive and what its users
// cannot allow; for a trace it is the resolution step in reverse.
#include "horn/transform/transformation.hpp"

#include "lia/elimination/interpolation.hpp"

namespace ctlfo::core::horn {
namespace {

class Inliner {
 public:
  Inliner(Context& context, const Rules& rules)
      : context_(context),
        store_(context.store),
        all_(rules),
        origins_(rules.rules.size()),
        alive_(rules.rules.size(), true),
        weights_(rules.rules.size(), 1),
        definitions_(rules.parameters.size()),
        uses_(rules.parameters.size()) {
    for (const RuleId id : all_.rules.ids()) index(id);
  }

  Rules run() {
    for (const bool merging : {false, true}) {
      for (bool changed = true; changed;) {
        changed = false;
        first_of_sweep_ = RuleId(all_.rules.size());
        for (const PredicateId id : all_.parameters.ids()) changed = try_inline(id, merging) || changed;
      }
    }
    Rules result{all_.parameters, {}};
    for (const RuleId id : all_.rules.ids()) {
      if (!alive_[id]) continue;
      result.rules.add(all_.rules[id]);
      survivors_.add(id);
    }
    return result;
  }

  Safety back(Safety answer) {
    if (const auto* trace = std::get_if<Trace>(&answer)) return expand(*trace);
    auto& model = std::get<Interpretation>(answer);
    for (auto step = eliminations_.rbegin(); step != eliminations_.rend(); ++step) {
      model[step->predicate] = definition_of(*step, model);
    }
    return answer;
  }

 private:
  struct Resolvent {
    RuleId outer;
    RuleId inner;
    std::size_t position;
    Terms link;  // the arguments of the premise that was resolved
  };
  using Alternatives = std::vector<RuleId>;
  using Origin = std::variant<std::monostate, Resolvent, Alternatives>;
  struct Elimination {
    PredicateId predicate;
    std::vector<RuleId> definitions;
    std::vector<RuleId> uses;
  };

  void index(RuleId id) {
    const Rule& rule = all_.rules[id];
    if (rule.head) definitions_[rule.head->predicate].push_back(id);
    for (const Atom& premise : rule.body) uses_[premise.predicate].push_back(id);
  }

  void add(Rule rule, Origin origin) {
    if (rule.guard.is_false()) return;
    const auto* const resolvent = std::get_if<Resolvent>(&origin);
    std::size_t weight = 0;
    for (const RuleId part :
         resolvent != nullptr ? Alternatives{resolvent->outer, resolvent->inner} : std::get<Alternatives>(origin)) {
      weight = std::min(weight + weights_[part], all_.rules.size());
    }
    weights_.add(weight);
    origins_.add(std::move(origin));
    alive_.add(true);
    index(all_.rules.add(std::move(rule)));
  }

  std::vector<RuleId>& living(std::vector<RuleId>& ids) {
    context_.budget.charge(2 + ids.size());
    std::erase_if(ids, [&](RuleId id) { return !alive_[id]; });
    return ids;
  }

  static std::size_t position_in(const Rule& rule, PredicateId predicate) {
    return static_cast<std::size_t>(
        std::find_if(rule.body.begin(), rule.body.end(), [&](const Atom& a) { return a.predicate == predicate; }) -
        rule.body.begin());
  }

  void resolve(RuleId outer_id, RuleId inner_id, PredicateId predicate) {
    const Rule inner = renamed(store_, all_.rules[inner_id]);
    Rule rule = all_.rules[outer_id];
    const std::size_t position = position_in(rule, predicate);
    Terms link = rule.body[position].arguments;
    Vars locals = joined(variables_of(store_, link), variables_of(store_, inner.head->arguments));
    const auto place = rule.body.erase(rule.body.begin() + static_cast<std::ptrdiff_t>(position));
    rule.body.insert(place, inner.body.begin(), inner.body.end());
    Terms kept;
    for (const Atom& premise : rule.body) append(kept, premise.arguments);
    std::erase_if(locals, [&](Var variable) { return contains(kept, Term(variable)); });

    Formula equalities = store_.pairwise_same(link, inner.head->arguments);
    const Vars solved = locals;
    Terms values = as_terms(solved);
    solve_for_locals(store_, locals, equalities, values);
    Substitution solution(store_, solved, values);
    rule.guard = store_.both(rule.guard, inner.guard);
    rule = substituted(rule, solution);
    rule.guard = store_.both(rule.guard, equalities);
    add(std::move(rule), Resolvent{outer_id, inner_id, position, solution(link)});
  }

  static std::vector<PredicateId> shape_of(const Rule& rule) {
    return joined(mapped(rule.body, [](const Atom& premise) { return premise.predicate; }),
                  std::array{rule.head ? rule.head->predicate : PredicateId()});
  }

  void merge(const Alternatives& ids) {
    Rule merged = all_.rules[ids[0]];
    const auto generalise = [&](Atom& atom) {
      atom.arguments = as_terms(copies_of(store_, all_.parameters[atom.predicate]));
    };
    std::for_each(merged.body.begin(), merged.body.end(), generalise);
    if (merged.head) generalise(*merged.head);
    Terms cases;
    for (const RuleId id : ids) {
      const Rule rule = renamed(store_, all_.rules[id]);
      Terms conjuncts{rule.guard,
                      rule.head ? store_.pairwise_same(merged.head->arguments, rule.head->arguments) : always};
      for (std::size_t i = 0; i < rule.body.size(); ++i) {
        conjuncts.push_back(store_.pairwise_same(merged.body[i].arguments, rule.body[i].arguments));
      }
      cases.push_back(without_defined_locals(store_, variables_of(store_, rule), store_.all(conjuncts)));
      alive_[id] = false;
    }
    merged.guard = store_.any(cases);
    add(std::move(merged), ids);
  }

  std::map<std::vector<PredicateId>, Alternatives> by_shape(const std::vector<RuleId>& ids) const {
    std::map<std::vector<PredicateId>, Alternatives> groups;
    for (const RuleId id : ids) groups[shape_of(all_.rules[id])].push_back(id);
    return groups;
  }

  bool try_inline(PredicateId predicate, bool merging) {
    std::vector<RuleId> definitions = living(definitions_[predicate]);
    std::vector<RuleId> uses = living(uses_[predicate]);
    const bool recursive = any_of(definitions, [&](RuleId id) { return contains(uses, id); });
    if (definitions.empty() || uses.empty() || recursive ||
        std::adjacent_find(uses.begin(), uses.end()) != uses.end()) {
      return false;
    }
    // A heavy rule grows once in a sweep, so that a long chain is joined in halves and not copied for each link.
    constexpr std::size_t heavy = 24;
    const auto has_grown = [&](RuleId id) { return id >= first_of_sweep_ && weights_[id] > heavy; };
    if (any_of(definitions, has_grown) || any_of(uses, has_grown)) return false;
    // Copying a rule with several premises, or one into many users, would repeat the work of summarising it.
    const auto is_branching = [&](RuleId id) { return all_.rules[id].body.size() > 1; };
    const auto definition_groups = by_shape(definitions);
    const auto use_groups = by_shape(uses);
    const std::size_t inputs = merging ? definition_groups.size() : definitions.size();
    const std::size_t outputs = merging ? use_groups.size() : uses.size();
    if (inputs * outputs > inputs + outputs || (outputs > 1 && any_of(definitions, is_branching)) ||
        (inputs > 1 && any_of(uses, is_branching))) {
      return false;
    }
    for (const auto* groups : {&definition_groups, &use_groups}) {
      for (const auto& [shape, ids] : *groups) {
        if (merging && ids.size() > 1) merge(ids);
      }
    }
    definitions = living(definitions_[predicate]);
    uses = living(uses_[predicate]);
    for (const RuleId id : joined(definitions, uses)) alive_[id] = false;
    for (const RuleId use : uses) {
      for (const RuleId definition : definitions) resolve(use, definition, predicate);
    }
    eliminations_.push_back({predicate, std::move(definitions), std::move(uses)});
    return true;
  }

  Formula definition_of(const Elimination& step, const Interpretation& model) {
    const Vars& parameters = all_.parameters[step.predicate];
    const auto side = [&](RuleId id) {
      const Rule rule = renamed(store_, all_.rules[id]);
      const auto meaning = [&](const Atom& atom) {
        return atom.predicate == step.predicate ? store_.pairwise_same(as_terms(parameters), atom.arguments)
                                                : instantiate(store_, all_, atom, model[atom.predicate]);
      };
      Terms conjuncts = joined(mapped(rule.body, meaning), std::array{rule.guard});
      if (rule.head) conjuncts.push_back(meaning(*rule.head).negated_if(rule.head->predicate != step.predicate));
      return without_defined_locals(store_, variables_of(store_, rule), store_.all(conjuncts));
    };
    return interpolate(context_, store_.any(mapped(step.definitions, side)), store_.any(mapped(step.uses, side)),
                       parameters)
        .value();
  }

  // A pending step whose premise at `awaited` is the step that will be finished next.
  struct Pending {
    TraceStep step;
    std::optional<std::size_t> awaited;
  };

  void unfold(TraceStep step, const Trace& done, std::vector<Pending>& stack) {
    const auto instance = [&](RuleId id) {
      return find_model(context_, instance_of(store_, all_.rules[id], done, step.premises, step.values));
    };
    if (const auto* alternatives = std::get_if<Alternatives>(&origins_[step.rule])) {
      step.rule = *std::find_if(alternatives->begin(), alternatives->end() - 1,
                                [&](RuleId id) { return instance(id).has_value(); });
      return stack.push_back({std::move(step), {}});
    }
    const auto& [outer, inner, position, link] = std::get<Resolvent>(origins_[step.rule]);
    Model model = instance(step.rule).value();
    const auto first = step.premises.begin() + static_cast<std::ptrdiff_t>(position);
    const auto last = first + static_cast<std::ptrdiff_t>(all_.rules[inner].body.size());
    TraceStep before{
        inner, {first, last}, mapped(link, [&](Term argument) { return model.constant(argument, store_); })};
    step.premises.insert(step.premises.erase(first, last), 0);
    step.rule = outer;
    stack.push_back({std::move(step), position});
    stack.push_back({std::move(before), {}});
  }

  Trace expand(const Trace& trace) {
    Trace done;
    std::vector<std::size_t> places;
    for (const TraceStep& step : trace) {
      std::vector<Pending> stack{
          {{survivors_[step.rule], mapped(step.premises, [&](std::size_t i) { return places[i]; }), step.values}, {}}};
      while (!stack.empty()) {
        Pending next = std::move(stack.back());
        stack.pop_back();
        if (next.awaited) next.step.premises[*next.awaited] = done.size() - 1;
        if (std::holds_alternative<std::monostate>(origins_[next.step.rule])) {
          done.push_back(std::move(next.step));
        } else {
          unfold(std::move(next.step), done, stack);
        }
      }
      places.push_back(done.size() - 1);
    }
    return done;
  }

  Context& context_;
  Store& store_;
  Rules all_;  // the given rules, then all that were made from them
  IndexVector<RuleId, Origin> origins_;
  IndexVector<RuleId, bool> alive_;
  IndexVector<RuleId, std::size_t> weights_;  // how many of the given rules have gone into each
  RuleId first_of_sweep_;
  IndexVector<RuleId, RuleId> survivors_;
  IndexVector<PredicateId, std::vector<RuleId>> definitions_;
  IndexVector<PredicateId, std::vector<RuleId>> uses_;
  std::vector<Elimination> eliminations_;
};

}  // namespace

Transformed inline_predicates(Context& context, const Rules& rules) {
  const auto inliner = std::make_shared<Inliner>(context, rules);
  return {inliner->run(), [inliner](Safety answer) { return inliner->back(std::move(answer)); }};
}

}  // namespace ctlfo::core::horn
