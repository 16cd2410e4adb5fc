#include "horn/pdr/frames.hpp"

#include <set>

#include "lia/elimination/projection.hpp"

namespace ctlfo::core::horn {

Frames::Frames(Context& context, const Rules& rules, const Interpretation& known)
    : context_(context), store_(context.store), rules_(rules), samples_(context.budget, rules.parameters.size() + 1) {
  for (const PredicateId id : rules.parameters.ids()) {
    Summary& summary = summaries_[summaries_.add(Summary(context))];
    summary.parameters = rules.parameters[id];
    summary.known = known[id];
  }
  goal_ = summaries_.add(Summary(context));
  for (const RuleId id : rules.rules.ids()) add_step(id);
  for (Summary& summary : summaries_) load(summary);
}

std::size_t Frames::Summary::step_taken(Model& model) const {
  const auto taken = std::ranges::find_if(steps, [&](const Step& step) { return model.holds(step.tag); });
  assert(taken != steps.end());
  return static_cast<std::size_t>(taken - steps.begin());
}

void Frames::add_step(RuleId id) {
  const Rule rule = renamed(store_, rules_.rules[id]);
  Vars locals = variables_of(store_, rule);
  const PredicateId predicate = rule.head ? rule.head->predicate : goal_;
  Summary& head = summaries_[predicate];
  Step step{id, store_.fresh(Sort::boolean), always, {}, {}};
  Terms bindings;
  for (const Atom& premise : rule.body) {
    std::size_t slot = 0;
    while (slot < head.slots.size() &&
           (head.slots[slot].predicate != premise.predicate || contains(step.slots, slot))) {
      ++slot;
    }
    if (slot == head.slots.size()) {
      const Vars variables = copies_of(store_, rules_.parameters[premise.predicate]);
      head.slots.push_back({premise.predicate, variables, store_.fresh(Sort::boolean),
                            Substitution(store_, rules_.parameters[premise.predicate], as_terms(variables))});
      summaries_[premise.predicate].users.emplace_back(predicate, slot);
    }
    step.slots.push_back(slot);
    bindings.push_back(store_.pairwise_same(head.slots[slot].variables, premise.arguments));
  }
  if (rule.head) bindings.push_back(store_.pairwise_same(head.parameters, rule.head->arguments));
  // The bindings are solved first, so that the rule's own equalities stay as constraints between the shared variables.
  Terms guard{rule.guard};
  Formula binding = store_.all(bindings);
  solve_for_locals(store_, locals, binding, guard);
  step.formula = store_.both(binding, guard[0]);
  Terms nothing;
  solve_for_locals(store_, locals, step.formula, nothing);
  step.variables = joined(locals, head.parameters);
  for (const std::size_t slot : step.slots) append(step.variables, head.slots[slot].variables);
  head.steps.push_back(std::move(step));
}

void Frames::load(Summary& head) {
  head.solver.clear();
  head.solver.keep_consequences();
  head.levels = head.stale = head.live = 0;
  head.solver.add(store_.any(mapped(head.steps, [](const Step& step) { return step.tag; })));
  for (const Step& step : head.steps) {
    head.solver.add(head.steps.size() == 1 ? step.formula : store_.implies(step.tag, step.formula));
    for (const std::size_t slot : step.slots) head.solver.add(store_.implies(step.tag, head.slots[slot].in_use));
  }
  for (Slot& slot : head.slots) {
    head.solver.add(store_.implies(slot.in_use, slot.rename(summaries_[slot.predicate].known)));
    for (const Lemma& lemma : summaries_[slot.predicate].lemmas) {
      if (!lemma.subsumed) assert_lemma(head, slot, lemma);
    }
  }
}

// Assuming it switches on the lemmas of that level and above.
Formula Frames::level_literal(Summary& head, Level level) {
  while (level_literals_.size() <= level) level_literals_.push_back(store_.fresh(Sort::boolean));
  for (; head.levels < level; ++head.levels) {
    head.solver.add(store_.implies(level_literals_[head.levels], level_literals_[head.levels + 1]));
  }
  return level_literals_[level];
}

void Frames::assert_lemma(Summary& head, Slot& slot, const Lemma& lemma) {
  const Formula active = lemma.level == forever ? always : level_literal(head, lemma.level);
  head.solver.add(!store_.all(joined(slot.rename(lemma.blocked), std::array{slot.in_use, active})));
  ++head.live;
}

void Frames::announce(PredicateId predicate, const Lemma& lemma) {
  samples_.announce(predicate, lemma.blocked, lemma.level);
  std::size_t replaced = 0;
  for (Lemma& old : summaries_[predicate].lemmas) {
    if (&old == &lemma || old.subsumed || old.level > lemma.level || !subsumes(store_, old.blocked, lemma.blocked)) {
      continue;
    }
    old.subsumed = true;
    ++replaced;
  }
  for (const auto& [user, slot] : summaries_[predicate].users) {
    Summary& head = summaries_[user];
    head.stale += replaced;
    if (2 * head.stale > head.live + 200) {
      load(head);
    } else {
      assert_lemma(head, head.slots[slot], lemma);
    }
  }
}

bool Frames::meets_reach_fact(PredicateId predicate, const Cube& cube) const {
  return any_of(summaries_[predicate].facts, [&](FactId id) {
    return find_model(context_, store_.both(facts_[id].region, store_.all(cube))).has_value();
  });
}

void Frames::add_lemma(PredicateId predicate, Cube blocked, Level level) {
  // No lemma may exclude what is known to be derivable at every level.
  CTLFO_EXPENSIVE_ASSERT(level != forever || !meets_reach_fact(predicate, blocked));
  context_.statistics.count(Counter::lemmas);
  announce(predicate, summaries_[predicate].lemmas.emplace_back(Lemma{std::move(blocked), level}));
}

bool Frames::push(PredicateId predicate, std::size_t lemma) {
  Lemma& pushed = summaries_[predicate].lemmas[lemma];
  assert(pushed.level != forever);
  if (pushed.obstacle && samples_.applies(*pushed.obstacle, pushed.level + 1)) return false;
  if (!blocks(predicate, pushed.blocked, pushed.level + 1, false)) {
    pushed.obstacle = samples_.latest(predicate);
    return false;
  }
  pushed.obstacle.reset();
  ++pushed.level;
  for (const auto& user : summaries_[predicate].users) ++summaries_[user.first].stale;
  announce(predicate, pushed);
  return true;
}

void Frames::promote(Level level) {
  for (const PredicateId id : summaries_.ids()) {
    for (Lemma& lemma : summaries_[id].lemmas) {
      if (lemma.subsumed || lemma.level <= level || lemma.level == forever) continue;
      lemma.level = forever;
      announce(id, lemma);
    }
  }
}

std::optional<Level> Frames::blocked_until(PredicateId predicate, const Cube& cube) const {
  std::optional<Level> highest;
  for (const Lemma& lemma : summaries_[predicate].lemmas) {
    if (!lemma.subsumed && highest < lemma.level && subsumes(store_, cube, lemma.blocked)) highest = lemma.level;
  }
  return highest;
}

Terms Frames::assumptions(PredicateId predicate, const Cube& cube, Level level, bool inductively) {
  Summary& head = summaries_[predicate];
  Terms assumed;
  if (level > 0) assumed.push_back(level_literal(head, level - 1));
  for (Slot& slot : head.slots) {
    if (level == 0) {
      assumed.push_back(!slot.in_use);
    } else if (inductively && slot.predicate == predicate) {
      assumed.push_back(!store_.all(joined(slot.rename(cube), std::array{slot.in_use})));
    }
  }
  return joined(std::move(assumed), cube);
}

bool Frames::blocks(PredicateId predicate, const Cube& cube, Level level, bool inductively) {
  if (samples_.find(predicate, cube, level, inductively)) return false;
  if (!summaries_[predicate].solver.check(assumptions(predicate, cube, level, inductively))) return true;
  take_sample(predicate, level);
  return false;
}

void Frames::take_sample(PredicateId predicate, Level level) {
  const Summary& head = summaries_[predicate];
  Model model = head.solver.model();
  const auto state = [&](PredicateId owner, const Vars& variables) {
    Model values(store_);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      values.set(summaries_[owner].parameters[i], model.value(variables[i]));
    }
    return values;
  };
  const auto premise = [&](std::size_t number) {
    const Slot& slot = head.slots[number];
    return samples_.premise(slot.predicate, state(slot.predicate, slot.variables), level - 1);
  };
  samples_.add(predicate,
               {state(predicate, head.parameters), mapped(head.steps[head.step_taken(model)].slots, premise)});
}

Cube Frames::core(PredicateId predicate, const Cube& cube) const {
  return filtered(summaries_[predicate].solver.core(), [&](Formula literal) { return contains(cube, literal); });
}

Formula Frames::reached(Slot& slot) {
  return store_.any(
      mapped(summaries_[slot.predicate].facts, [&](FactId id) { return slot.rename(facts_[id].region); }));
}

Formula Frames::frame(Slot& slot, Level level) {
  Terms conjuncts{summaries_[slot.predicate].known};
  for (const Lemma& lemma : summaries_[slot.predicate].lemmas) {
    if (!lemma.subsumed && lemma.level >= level) conjuncts.push_back(!store_.all(lemma.blocked));
  }
  return store_.all(slot.rename(conjuncts));
}

Frames::Expansion Frames::expand(PredicateId predicate, const Cube& cube, Level level) {
  Summary& head = summaries_[predicate];
  const Terms assumed = assumptions(predicate, cube, level, false);
  // After a premise was reached, the rule that asked for it is the one to go on with.
  const std::size_t resumed = std::exchange(head.fruitful_step, head.steps.size());
  if (head.steps.size() > 1 && resumed < head.steps.size() &&
      head.solver.check(joined(assumed, std::array{head.steps[resumed].tag}))) {
    return descend(predicate, resumed, cube, level, assumed);
  }
  if (!head.solver.check(assumed)) return Blocked();
  Model model = head.solver.model();
  return descend(predicate, head.step_taken(model), cube, level, assumed);
}

// Takes as many premises as it can from their reach facts. The first that it cannot is the predecessor.
Frames::Expansion Frames::descend(PredicateId predicate, std::size_t step, const Cube& cube, Level level,
                                  Terms assumed) {
  Summary& head = summaries_[predicate];
  const Step& taken = head.steps[step];
  Model model = head.solver.model();
  assumed.push_back(taken.tag);
  std::size_t settled = 0;
  for (; settled < taken.slots.size(); ++settled) {
    assumed.push_back(reached(head.slots[taken.slots[settled]]));
    if (model.holds(assumed.back())) continue;
    if (assumed.back().is_false() || !head.solver.check(assumed)) break;
    model = head.solver.model();
  }
  Terms conjuncts{taken.formula};
  Fact fact{predicate, always, step, {}};
  for (std::size_t i = 0; i < settled; ++i) {
    Slot& slot = head.slots[taken.slots[i]];
    const auto& known = summaries_[slot.predicate].facts;
    fact.premises.push_back(*std::find_if(known.begin(), known.end(),
                                          [&](FactId id) { return model.holds(slot.rename(facts_[id].region)); }));
    conjuncts.push_back(slot.rename(facts_[fact.premises.back()].region));
  }
  const auto project_onto = [&](const Vars& kept) {
    return project(context_, store_.all(conjuncts),
                   filtered(taken.variables, [&](Var variable) { return !contains(kept, variable); }), model);
  };
  if (settled == taken.slots.size()) {
    fact.region = store_.all(project_onto(head.parameters));
    assert(model.holds(fact.region) && model.holds(store_.all(cube)));
    head.facts.push_back(facts_.add(std::move(fact)));
    return Reached();
  }
  // At level 0 only rules without premises may be used.
  assert(level > 0);
  append(conjuncts, cube);
  for (std::size_t i = settled + 1; i < taken.slots.size(); ++i) {
    conjuncts.push_back(frame(head.slots[taken.slots[i]], level - 1));
  }
  const Slot& slot = head.slots[taken.slots[settled]];
  if (!summaries_[slot.predicate].facts.empty() || taken.slots.size() > 1) head.fruitful_step = step;
  const Cube projected =
      Substitution(store_, slot.variables, as_terms(rules_.parameters[slot.predicate]))(project_onto(slot.variables));
  return Predecessor{slot.predicate, split_equalities(store_, merge_bounds(store_, projected).value_or(projected))};
}

Interpretation Frames::invariant() const {
  Interpretation model;
  for (const PredicateId id : rules_.parameters.ids()) {
    Terms conjuncts{summaries_[id].known};
    for (const Lemma& lemma : summaries_[id].lemmas) {
      if (!lemma.subsumed && lemma.level == forever) conjuncts.push_back(!store_.all(lemma.blocked));
    }
    model.add(store_.all(conjuncts));
  }
  return model;
}

// Values for the premises from which the instance follows. They exist, since all of a reach fact is derivable.
std::vector<Frames::Instance> Frames::premises_of(const Instance& instance) {
  const Fact& fact = facts_[instance.fact];
  Summary& head = summaries_[fact.predicate];
  const Step& step = head.steps[fact.step];
  Terms conjuncts{Substitution(store_, head.parameters, instance.values)(step.formula)};
  for (std::size_t i = 0; i < fact.premises.size(); ++i) {
    conjuncts.push_back(head.slots[step.slots[i]].rename(facts_[fact.premises[i]].region));
  }
  Model model = find_model(context_, store_.all(conjuncts)).value();
  const auto value_of = [&](Var variable) { return model.constant(variable, store_); };
  std::vector<Instance> premises;
  for (std::size_t i = 0; i < fact.premises.size(); ++i) {
    assert(fact.premises[i] < instance.fact);
    premises.push_back({fact.premises[i], mapped(head.slots[step.slots[i]].variables, value_of)});
  }
  return premises;
}

// Picks values from the goal down. A fact was found after its premises, so the order of the facts is one in which the
// steps can be listed.
Trace Frames::trace() {
  assert(!summaries_[goal_].facts.empty());
  std::map<Instance, std::vector<Instance>> derived_from;
  for (std::set<Instance> open{{summaries_[goal_].facts[0], {}}}; !open.empty();) {
    const Instance latest = open.extract(std::prev(open.end())).value();
    const std::vector<Instance>& premises = derived_from[latest] = premises_of(latest);
    open.insert(premises.begin(), premises.end());
  }
  Trace trace;
  std::map<Instance, std::size_t> positions;
  const auto position_of = [&](const Instance& instance) { return positions.at(instance); };
  for (const auto& [instance, premises] : derived_from) {
    const Fact& fact = facts_[instance.fact];
    positions[instance] = trace.size();
    trace.push_back({summaries_[fact.predicate].steps[fact.step].rule, mapped(premises, position_of), instance.values});
  }
  return trace;
}

}  // namespace ctlfo::core::horn
