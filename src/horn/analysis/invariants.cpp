#include "horn/analysis/invariants.hpp"

#include <set>

#include "lia/elimination/implicant.hpp"
#include "lia/region/hull.hpp"
#include "lia/region/relaxed_projection.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {
namespace {

class ForwardAnalysis {
 public:
  ForwardAnalysis(Regions& regions, const Rules& rules, Precision precision)
      : regions_(regions),
        store_(regions.context().store),
        rules_(rules),
        rich_(precision != Precision::cheap),
        sampled_(precision == Precision::sampled),
        solver_(regions.context()),
        values_(rules.parameters.size()),
        updates_(rules.parameters.size(), 0),
        users_(rules.parameters.size()),
        ranks_(rules.parameters.size(), 0) {}

  Invariants run() {
    const Graph<PredicateId> graph = dependencies_of(rules_);
    is_cut_ = feedback_of(graph).is_cut;
    const auto components = components_of(graph);
    component_.push_back(components.size());
    for (std::size_t i = components.size(); i-- > 0;) {
      for (auto member = components[i].rbegin(); member != components[i].rend(); ++member) {
        ranks_[*member] = component_.size();
        component_.push_back(i);
      }
    }
    for (const RuleId id : rules_.rules.ids()) {
      const Rule& rule = rules_.rules[id];
      collect_thresholds(rule);
      if (!rule.head) continue;
      for (const Atom& premise : rule.body) users_[premise.predicate].push_back(id);
      if (rule.body.empty()) pending_.emplace(0, id);
    }
    // Sweeping, rather than going back at once, lets a join see all its inputs before it moves on.
    for (auto next = pending_.begin(); !pending_.empty();) {
      if (next == pending_.end()) next = pending_.begin();
      const auto current = *next;
      pending_.erase(next);
      apply(rules_.rules[current.second]);
      next = pending_.lower_bound(current);
      if (next != pending_.end() && next != pending_.begin() && component_[next->first] != component_[current.first]) {
        next = pending_.begin();
      }
    }
    reduce_values();
    return std::move(values_);
  }

 private:
  struct Image {
    Vars parameters;
    std::optional<Cube> cube;
  };

  void reduce_values() {
    IndexMap<Formula, std::optional<Cube>> reduced;
    for (std::optional<Cube>& value : values_) {
      if (!value || value->size() <= 1) continue;
      const Formula whole = store_.all(*value);
      if (!reduced.contains(whole)) reduced.insert(whole, regions_.reduce(*value, {}));
      value = reduced.at(whole);
    }
  }

  void collect_thresholds(const Rule& rule) {
    pre_order(store_, joined(Terms{rule.guard}, rule.head ? rule.head->arguments : Terms()), [&](Term node) {
      // A remainder wraps around where its quotient reaches 1.
      if (store_.kind(node) == Kind::floor) {
        add_thresholds(store_.less(store_.linear(store_.child(node)), 1).positive());
      }
      if (store_.is_comparison(node)) add_thresholds(node);
      return true;
    });
  }

  void add_thresholds(Formula atom) {
    if (!is_convex(store_, atom) || store_.has(atom, Feature::floor) || !seen_atoms_.insert(atom)) return;
    const Term form = store_.child(atom);
    Terms& bounds = thresholds_[store_.linear(form).monomials().back().var];
    for (const int shift : {-1, 0, 1}) {
      const Formula bound = store_.atom(Kind::at_most, form, store_.constant(atom) + shift);
      append(bounds, std::array{bound, !bound});
    }
  }

  // The guards' bounds that can be stated over the predicate's parameters.
  Terms thresholds_for(PredicateId predicate) {
    const std::size_t most_thresholds = store_.budget().option(Option::invariant_thresholds);
    const Vars& parameters = rules_.parameters[predicate];
    Terms result;
    for (const Var parameter : parameters) {
      if (store_.is_boolean(parameter)) continue;
      append(result, std::array{store_.nonpositive(parameter), !store_.negative(parameter)});
      const Terms* bounds = thresholds_.find(parameter);
      for (std::size_t i = 0; bounds != nullptr && i < bounds->size() && result.size() < most_thresholds; ++i) {
        const auto& monomials = store_.linear(store_.child((*bounds)[i])).monomials();
        if (all_of(monomials, [&](const Monomial& m) { return contains(parameters, m.var); })) {
          result.push_back((*bounds)[i]);
        }
      }
    }
    return result;
  }

  HullOptions hull_options(PredicateId predicate) {
    const std::size_t most_octagon_variables = store_.budget().option(Option::invariant_octagon_variables);
    HullOptions options{{}, rich_};
    if (!rich_ && !is_cut_[predicate]) return options;
    for (const Formula bound : thresholds_for(predicate)) {
      options.directions.push_back(store_.linear(store_.child(bound)) * (bound.negated() ? -1 : 1));
    }
    const Vars numbers =
        filtered(rules_.parameters[predicate], [&](Var variable) { return !store_.is_boolean(variable); });
    for (std::size_t i = 0; rich_ && numbers.size() <= most_octagon_variables && i < numbers.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Linear sum = Linear(numbers[i]) + numbers[j];
        const Linear difference = Linear(numbers[i]) - numbers[j];
        append(options.directions, std::array{sum, -sum, difference, -difference});
      }
    }
    return options;
  }

  void join(PredicateId predicate, const Cube& image) {
    std::optional<Cube>& value = values_[predicate];
    if (value && regions_.includes(*value, image)) return;
    const int updates = ++updates_[predicate];
    const int joins_at_loop_head = rich_ ? 4 : 2;
    const int exact_joins = is_cut_[predicate] ? joins_at_loop_head : 12;
    if (!value || (!is_cut_[predicate] && regions_.includes(image, *value))) {
      value = image;
    } else if (updates <= exact_joins + 1) {
      value = hull(regions_, *value, image, hull_options(predicate));
    } else {
      const bool patient = updates <= exact_joins + 12;
      value = widen(regions_, *value, image, patient ? thresholds_for(predicate) : Terms(), rich_);
    }
    regions_.context().log([&] {
      return "    invariant " + std::to_string(predicate.raw()) + ": " + smtlib::to_text(store_, store_.all(*value));
    });
    for (const RuleId user : users_[predicate]) pending_.emplace(ranks_[predicate], user);
  }

  Var previous(Var variable) {
    if (!previous_.contains(variable)) previous_.insert(variable, store_.fresh_like(variable));
    return previous_.at(variable);
  }

  // The rule's step as a formula in which the head's parameters stand for its arguments.
  std::optional<Formula> step_of(const Rule& rule, const Atom& head) {
    Terms conjuncts{rule.guard};
    for (const Atom& premise : rule.body) {
      const std::optional<Cube>& value = values_[premise.predicate];
      if (!value) return std::nullopt;
      conjuncts.push_back(instantiate(store_, rules_, premise, store_.all(*value)));
    }
    const Vars& parameters = rules_.parameters[head.predicate];
    Substitution shift(store_);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (head.arguments[i] != parameters[i]) shift.bind(parameters[i], previous(parameters[i]));
    }
    conjuncts = shift(conjuncts);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (head.arguments[i] != parameters[i]) conjuncts.push_back(store_.same(parameters[i], shift(head.arguments[i])));
    }
    return store_.all(conjuncts);
  }

  // The floors that take at most three values, as in a counter that wraps around. Each value is an affine case.
  Terms narrow_floors(Formula step) {
    Terms floors;
    pre_order(store_, std::array{step}, [&](Term node) {
      if (store_.kind(node) == Kind::floor) floors.push_back(node);
      return store_.has(node, Feature::floor);
    });
    std::optional<Model> model = floors.empty() ? std::nullopt : regions_.model_of({step});
    return filtered(floors, [&](Term floor) {
      if (!model) return false;
      const Linear offset = store_.linear(floor) - model->value(floor);
      return regions_.implies({step}, store_.both(store_.less_equal(-1, offset), store_.less_equal(offset, 1)));
    });
  }

  std::optional<Cube> image(PredicateId predicate, const Cube& step) {
    const Vars& parameters = rules_.parameters[predicate];
    Cube projected = relaxed_projection(store_, step, set_of(parameters));
    if (sampled_) {
      const Vars numbers = filtered(parameters, [&](Var variable) { return !store_.is_boolean(variable); });
      append(projected, implied_lattice(regions_, step, numbers, values_[predicate].value_or(Cube())));
    }
    return merge_bounds(store_, projected);
  }

  // Parts of a program that are alike take the same steps. A sampled image also depends on the value so far.
  template <class Compute>
  std::optional<Cube> remembered_image(PredicateId predicate, Formula step, Compute compute) {
    if (sampled_) return compute();
    const Vars& parameters = rules_.parameters[predicate];
    if (const Image* known = images_.find(step); known != nullptr && known->parameters == parameters) {
      return known->cube;
    }
    std::optional<Cube> cube = compute();
    images_[step] = {parameters, cube};
    return cube;
  }

  // The image of the convex case of the step that the solver's model lies in.
  Cube image_of_case(PredicateId predicate, Formula step, const Terms& quotients) {
    Model model = solver_.model();
    const Terms values = mapped(quotients, [&](Term quotient) { return model.constant(quotient, store_); });
    Terms taken{Substitution(store_, mapped(quotients, [](Term quotient) { return quotient.var(); }), values)(step)};
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Linear excess = store_.linear(store_.child(quotients[i])) - store_.linear(values[i]);
      append(taken, std::array{!store_.negative(excess), store_.negative(excess - 1)});
    }
    return image(predicate, implicant(store_, store_.all(taken), model)).value_or(Cube());
  }

  // Joins one case of the step after another, until none leads out of the value.
  void apply_by_cases(PredicateId predicate, Formula step, const Terms& quotients) {
    for (bool solver_has_step = false;;) {
      const Formula outside = values_[predicate] ? !store_.all(*values_[predicate]) : always;
      const std::optional<Cube> part = remembered_image(predicate, store_.both(step, outside), [&] {
        if (!std::exchange(solver_has_step, true)) {
          solver_.clear();
          solver_.add(step);
        }
        return solver_.check(outside) ? std::optional(image_of_case(predicate, step, quotients)) : std::nullopt;
      });
      if (!part) return;
      join(predicate, *part);
    }
  }

  void apply(const Rule& rule) {
    const PredicateId predicate = rule.head->predicate;
    const std::optional<Formula> step = step_of(rule, *rule.head);
    if (!step || step->is_false()) return;
    const Terms quotients = sampled_ ? narrow_floors(*step) : Terms();
    const std::optional<Cube> cube = as_cube(store_, *step);
    if (!cube || !quotients.empty()) return apply_by_cases(predicate, *step, quotients);
    const std::optional<Cube> whole = remembered_image(
        predicate, *step, [&] { return regions_.satisfiable(*cube) ? image(predicate, *cube) : std::nullopt; });
    if (whole) join(predicate, *whole);
  }

  Regions& regions_;
  Store& store_;
  const Rules& rules_;
  bool rich_;
  bool sampled_;
  Solver solver_;
  Invariants values_;
  IndexVector<PredicateId, int> updates_;
  IndexVector<PredicateId, std::vector<RuleId>> users_;
  IndexVector<PredicateId, std::size_t> ranks_;  // places in the order of the analysis, from 1
  IndexVector<PredicateId, bool> is_cut_;
  std::vector<std::size_t> component_;  // by rank
  std::set<std::pair<std::size_t, RuleId>> pending_;
  IndexMap<Var, Terms> thresholds_;  // by the last variable of their form
  IndexSet<Formula> seen_atoms_;
  IndexMap<Var, Var> previous_;
  IndexMap<Formula, Image> images_;  // of a convex step, or of one case of any other
};

}  // namespace

Interpretation interpretation_of(Store& store, const Invariants& invariants) {
  Interpretation model;
  for (const std::optional<Cube>& invariant : invariants) model.add(invariant ? store.all(*invariant) : never);
  return model;
}

Invariants forward_invariants(Regions& regions, const Rules& rules, Precision precision) {
  return ForwardAnalysis(regions, rules, precision).run();
}

}  // namespace ctlfo::core::horn
