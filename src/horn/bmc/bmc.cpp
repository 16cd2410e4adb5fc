#include "horn/bmc/bmc.hpp"

#include "lia/core/solver.hpp"

namespace ctlfo::core::horn {
namespace {

class Unrolling {
 public:
  Unrolling(Context& context, const Rules& rules) : store_(context.store), rules_(rules), solver_(context) {}

  std::optional<Trace> run() {
    while (true) {
      Layer layer;
      State goal;
      for (const RuleId id : rules_.rules.ids()) {
        const Rule& rule = rules_.rules[id];
        const State* source =
            rule.body.size() == 1 && !layers_.empty() ? layers_.back().find(rule.body[0].predicate) : nullptr;
        if (source == nullptr && (!rule.body.empty() || !layers_.empty())) continue;
        if (rule.head && !layer.contains(rule.head->predicate)) {
          layer[rule.head->predicate].variables = copies_of(store_, rules_.parameters[rule.head->predicate]);
        }
        State& target = rule.head ? layer[rule.head->predicate] : goal;
        target.ways.emplace_back(id, step(rule, source, target));
      }
      if (solver_.check(derived(goal))) return trace(goal);
      if (layer.empty()) return std::nullopt;
      for (const auto& entry : layer) {
        if (layer.size() == 1) solver_.add(derived(entry.second));
      }
      layers_.push_back(std::move(layer));
    }
  }

 private:
  // A predicate at one depth, and for each rule that may derive it there, the formula that says that it does.
  struct State {
    Vars variables;
    std::vector<std::pair<RuleId, Formula>> ways;
  };
  using Layer = IndexMap<PredicateId, State>;

  Formula derived(const State& state) {
    return store_.any(mapped(state.ways, [](const auto& way) { return way.second; }));
  }

  Formula step(const Rule& original, const State* source, const State& target) {
    const Rule rule = renamed(store_, original);
    Terms conjuncts{rule.guard};
    if (source != nullptr) conjuncts.push_back(store_.pairwise_same(source->variables, rule.body[0].arguments));
    if (rule.head) conjuncts.push_back(store_.pairwise_same(target.variables, rule.head->arguments));
    const Formula formula = without_defined_locals(store_, variables_of(store_, rule), store_.all(conjuncts));
    if (source == nullptr || layers_.back().size() == 1) return formula;
    const Formula reached = store_.fresh(Sort::boolean);
    solver_.add(store_.implies(reached, derived(*source)));
    return store_.both(formula, reached);
  }

  Trace trace(const State& goal) {
    Model model = solver_.model();
    Trace steps(layers_.size() + 1);
    const State* state = &goal;
    for (std::size_t depth = layers_.size();; --depth) {
      const RuleId rule = std::find_if(state->ways.begin(), state->ways.end(), [&](const auto& way) {
                            return model.holds(way.second);
                          })->first;
      steps[depth] = {
          rule, {}, mapped(state->variables, [&](Var variable) { return model.constant(variable, store_); })};
      if (depth == 0) return steps;
      steps[depth].premises = {depth - 1};
      state = &layers_[depth - 1].at(rules_.rules[rule].body[0].predicate);
    }
  }

  Store& store_;
  const Rules& rules_;
  Solver solver_;
  std::vector<Layer> layers_;
};

}  // namespace

std::optional<Trace> find_trace(Context& context, const Rules& rules) { return Unrolling(context, rules).run(); }

}  // namespace ctlfo::core::horn
