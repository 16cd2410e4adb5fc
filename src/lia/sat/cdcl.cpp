#include "lia/sat/cdcl.hpp"

namespace ctlfo::core::lia {

Cdcl::Cdcl(Context& context) : context_(context), memory_(context.budget.limits()) { clear(); }

void Cdcl::clear() {
  clauses_.clear();
  watches_.clear();
  values_.clear();
  states_.clear();
  order_.clear();
  activities_.clear();
  is_stable_ = false;
  trail_.clear();
  level_starts_.clear();
  marked_.clear();
  propagated_ = told_to_theories_ = 0;
  contradictory_ = false;
  conflicts_ = last_restart_ = next_import_ = decisions_since_conflict_ = 0;
  next_reduction_ = context_.option(Option::sat_reduction_interval);
  recent_glue_ = usual_glue_ = 0;
  assign(add_proposition(), {});
}

Literal Cdcl::add_proposition() {
  for (int sign = 0; sign < 2; ++sign) {
    values_.push_back(Truth::open);
    watches_.add();
  }
  order_.add();
  if (is_stable_) activities_.reopen(Proposition(states_.size()));
  return Literal(states_.add());
}

Cdcl::Reason Cdcl::attach(std::span<const Literal> literals, std::uint32_t glue) {
  assert(literals.size() >= 2);
  const ClauseRef clause = literals.size() == 2 ? ClauseRef() : clauses_.add(literals, glue);
  for (std::size_t i = 0; i < 2; ++i) {
    auto& watches = watches_[literals[i]];
    if (watches.capacity() == 0) watches.reserve(4);
    watches.push_back({literals[1 - i], clause});
  }
  memory_.set(2 * clauses_.bytes() + 200 * states_.size());
  return clause.valid() ? Reason{Reason::clause, 0, clause.raw()} : Reason{Reason::binary, 0, literals[1].raw()};
}

void Cdcl::add_clause(std::span<const Literal> literals, std::uint32_t glue) {
  assert(level() == 0);
  context_.budget.charge(4 + literals.size());
  learned_.clear();
  for (const Literal literal : literals) {
    if (value(literal) == Truth::yes) return;
    if (value(literal) == Truth::open) learned_.push_back(literal);
  }
  sort_unique(learned_);
  for (std::size_t i = 1; i < learned_.size(); ++i) {
    if (learned_[i] == !learned_[i - 1]) return;
  }
  if (learned_.empty()) {
    contradictory_ = true;
  } else if (learned_.size() == 1) {
    assign(learned_[0], {});
  } else {
    attach(learned_, glue);
  }
}

void Cdcl::add_binary(Literal fresh, Literal other) {
  const Reason reason = attach(std::array{fresh, other}, 0);
  if (value(other) == Truth::no && value(fresh) == Truth::open) assign(fresh, reason);
}

void Cdcl::open_level() {
  level_starts_.push_back(trail_.size());
  for (Theory* theory : theories_) theory->open_level();
}

void Cdcl::backtrack(std::size_t target) {
  if (target >= level()) return;
  const std::size_t kept = level_starts_[target];
  for (std::size_t i = kept; i < trail_.size(); ++i) {
    const Literal literal = trail_[i];
    values_[literal.raw()] = values_[(!literal).raw()] = Truth::open;
    state(literal).saved_phase = !literal.negated();
    order_.reopen(literal.proposition());
    if (is_stable_) activities_.reopen(literal.proposition());
  }
  trail_.resize(kept);
  level_starts_.resize(target);
  propagated_ = std::min(propagated_, kept);
  told_to_theories_ = std::min(told_to_theories_, kept);
  for (Theory* theory : theories_) theory->backtrack(target);
}

bool Cdcl::propagate_watches(Literal falsified) {
  auto& watches = watches_[falsified];
  auto kept = watches.begin();
  auto next = watches.begin();
  bool consistent = true;
  while (next != watches.end() && consistent) {
    const Watch watch = *kept++ = *next++;
    if (value(watch.blocker) == Truth::yes) continue;
    if (!watch.clause.valid()) {
      consistent = value(watch.blocker) == Truth::open;
      if (consistent) assign(watch.blocker, {Reason::binary, 0, falsified.raw()});
      if (!consistent) conflict_ = {watch.blocker, falsified};
      continue;
    }
    const std::span<Literal> literals = clauses_.literals(watch.clause);
    if (literals[0] == falsified) std::swap(literals[0], literals[1]);
    assert(literals[1] == falsified);
    (kept - 1)->blocker = literals[0];
    if (value(literals[0]) == Truth::yes) continue;
    const auto other =
        std::find_if(literals.begin() + 2, literals.end(), [&](Literal l) { return value(l) != Truth::no; });
    if (other != literals.end()) {
      std::swap(literals[1], *other);
      watches_[literals[1]].push_back(*--kept);
    } else if (value(literals[0]) == Truth::open) {
      assign(literals[0], {Reason::clause, 0, watch.clause.raw()});
    } else {
      conflict_.assign(literals.begin(), literals.end());
      consistent = false;
    }
  }
  watches.erase(kept, next);
  return consistent;
}

bool Cdcl::propagate_clauses() {
  std::size_t work = 1;
  bool consistent = true;
  while (consistent && propagated_ < trail_.size()) {
    const Literal falsified = !trail_[propagated_++];
    work += 3 + watches_[falsified].size() / 2;
    consistent = propagate_watches(falsified);
  }
  context_.budget.charge(work);
  return consistent;
}

void Cdcl::take_conflict_of(const Theory& theory) {
  conflict_.clear();
  for (const Literal literal : theory.conflict()) conflict_.push_back(!literal);
}

bool Cdcl::propagate() {
  do {
    if (!propagate_clauses()) return false;
    const std::size_t first = std::exchange(told_to_theories_, trail_.size());
    for (Theory* theory : theories_) {
      // A theory reads all of these before it implies anything, which may move the trail.
      if (theory->propagate(std::span(trail_).subspan(first, told_to_theories_ - first))) continue;
      // The later theories have not seen them. But a conflict takes back this level, or ends the search.
      take_conflict_of(*theory);
      return false;
    }
  } while (propagated_ < trail_.size());
  return true;
}

Theory::Completion Cdcl::complete_theories() {
  assert(trail_.size() == states_.size() && told_to_theories_ == trail_.size());
  for (Theory* theory : theories_) {
    const Theory::Completion completion = theory->complete();
    if (completion == Theory::Completion::conflict) take_conflict_of(*theory);
    if (completion != Theory::Completion::consistent) return completion;
  }
  CTLFO_EXPENSIVE_ASSERT(satisfies_all_clauses());
  return Theory::Completion::consistent;
}

bool Cdcl::satisfies_all_clauses() {
  const auto is_true = [&](Literal literal) { return value(literal) == Truth::yes; };
  for (ClauseRef clause(0); clause != clauses_.end(); clause = clauses_.next(clause)) {
    if (!any_of(clauses_.literals(clause), is_true)) return false;
  }
  return all_of(trail_, [&](Literal literal) {
    return all_of(watches_[!literal],
                  [&](const Watch& watch) { return watch.clause.valid() || is_true(watch.blocker); });
  });
}

bool Cdcl::assume(std::span<const Literal> assumptions) {
  open_level();
  for (const Literal assumption : assumptions) {
    if (value(assumption) == Truth::yes) continue;
    if (value(assumption) == Truth::no) {
      conflict_ = {assumption};
      trace_core();
      core_.push_back(assumption);
      return false;
    }
    assign(assumption, {});
    if (!propagate_clauses()) {
      trace_core();
      return false;
    }
  }
  return true;
}

bool Cdcl::decide() {
  if (trail_.size() == states_.size()) return false;
  const auto is_open = [&](Proposition p) { return value(Literal(p)) == Truth::open; };
  const Proposition proposition = is_stable_ ? activities_.next(is_open) : order_.next(is_open);
  Truth cheap = Truth::open;
  for (auto theory = theories_.begin(); theory != theories_.end() && cheap == Truth::open; ++theory) {
    cheap = (*theory)->cheap_value(proposition);
  }
  const bool phase = cheap == Truth::open ? states_[proposition].saved_phase : cheap == Truth::yes;
  context_.statistics.count(Counter::decisions);
  ++decisions_since_conflict_;
  open_level();
  assign(Literal(proposition).negated_if(!phase), {});
  return true;
}

bool Cdcl::solve(std::span<const Literal> assumptions) {
  backtrack(0);
  core_.clear();
  mode_length_ = context_.option(Option::sat_mode_conflicts);
  set_stable(starts_stable_);
  while (!contradictory_) {
    if (!propagate()) {
      if (!resolve_conflict()) break;
    } else if (level() == 0) {
      if (conflicts_ >= next_reduction_) reduce();
      if (!assume(assumptions)) break;
    } else if (conflicts_ >= next_reduction_ || should_restart()) {
      restart();
    } else if (!decide()) {
      const Theory::Completion completion = complete_theories();
      if (completion == Theory::Completion::consistent) return true;
      if (completion == Theory::Completion::extended) continue;
      if (!resolve_conflict()) break;
    }
  }
  backtrack(0);
  return false;
}

}  // namespace ctlfo::core::lia
