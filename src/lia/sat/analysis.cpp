// Conflict analysis: the first unique implication point, recursive minimisation (Sörensson and Biere, 2009), and cores.
#include "lia/sat/cdcl.hpp"

namespace ctlfo::core::lia {

// Visits the false literals of the clause that implied `literal` or its negation, until `visit` returns false.
template <class Visit>
void Cdcl::for_each_antecedent(Literal literal, Visit visit) {
  const Reason reason = state(literal).reason;
  if (reason.kind == Reason::binary) {
    visit(Literal::from_raw(reason.data));
  } else if (reason.kind == Reason::clause) {
    for (const Literal other : clauses_.literals(ClauseRef(reason.data))) {
      if (other.proposition() != literal.proposition() && !visit(other)) return;
    }
  } else if (reason.kind == Reason::theory) {
    for (const Literal antecedent : theories_[reason.theory_number]->antecedents(Justification(reason.data))) {
      assert(value(antecedent) == Truth::yes);
      if (!visit(!antecedent)) return;
    }
  }
}

void Cdcl::mark(Literal literal, Mark mark) {
  state(literal).mark = mark;
  marked_.push_back(literal);
}

void Cdcl::clear_marks() {
  for (const Literal literal : marked_) state(literal).mark = Mark::none;
  marked_.clear();
}

void Cdcl::trace_core() {
  const auto reach = [&](Literal literal) {
    if (state(literal).level > 0 && state(literal).mark == Mark::none) mark(literal, Mark::in_clause);
    return true;
  };
  for (const Literal literal : conflict_) reach(literal);
  for (std::size_t next = 0; next < marked_.size();) {
    const Literal literal = marked_[next++];
    assert(state(literal).level == 1);
    if (state(literal).reason.kind == Reason::decision) core_.push_back(!literal);
    for_each_antecedent(literal, reach);
  }
  clear_marks();
}

void Cdcl::find_first_uip() {
  learned_.assign(1, Literal());
  bumped_.clear();
  std::size_t unresolved = 0;
  const auto reach = [&](Literal literal) {
    if (state(literal).level == 0 || state(literal).mark != Mark::none) return true;
    mark(literal, Mark::in_clause);
    bumped_.push_back(literal.proposition());
    if (state(literal).level == level()) {
      ++unresolved;
    } else {
      learned_.push_back(literal);
    }
    return true;
  };
  for (const Literal literal : conflict_) reach(literal);
  for (auto position = trail_.rbegin();; ++position) {
    if (state(*position).mark == Mark::none) continue;
    if (--unresolved == 0) {
      learned_[0] = !*position;
      return;
    }
    if (const Reason reason = state(*position).reason; reason.kind == Reason::clause) {
      const ClauseRef clause(reason.data);
      const std::uint32_t glue = clauses_.glue(clause);
      if (glue > 2) clauses_.set(clause, std::min(glue, count_levels(clauses_.literals(clause))), true);
    }
    for_each_antecedent(*position, reach);
  }
}

// Whether the other literals of the learned clause imply this one. Requires the clause's levels to be stamped.
bool Cdcl::is_redundant(Literal literal, int depth) {
  const auto deepest = static_cast<int>(context_.option(Option::sat_minimisation_depth));
  const State& known = state(literal);
  if (known.level == 0 || (depth > 0 && known.mark != Mark::none)) return known.mark != Mark::needed;
  if (known.reason.kind == Reason::decision || level_stamps_[known.level] != stamp_ || depth > deepest) return false;
  bool redundant = true;
  for_each_antecedent(literal, [&](Literal antecedent) { return redundant = is_redundant(antecedent, depth + 1); });
  if (depth > 0) mark(literal, redundant ? Mark::redundant : Mark::needed);
  return redundant;
}

std::uint32_t Cdcl::count_levels(std::span<const Literal> literals) {
  if (level_stamps_.size() <= level()) level_stamps_.resize(2 * level() + 1);
  ++stamp_;
  std::uint32_t count = 0;
  for (const Literal literal : literals) {
    if (std::exchange(level_stamps_[state(literal).level], stamp_) != stamp_) ++count;
  }
  return count;
}

void Cdcl::learn() {
  find_first_uip();
  count_levels(learned_);
  learned_.erase(std::remove_if(learned_.begin() + 1, learned_.end(), [&](Literal l) { return is_redundant(l, 0); }),
                 learned_.end());
  const std::size_t work = marked_.size();
  clear_marks();
  if (is_stable_) {
    activities_.bump(bumped_);
  } else {
    order_.bump(bumped_);
  }
  if (exchange_ != nullptr && learned_.size() <= context_.option(Option::sat_shared_length)) exchange_->offer(learned_);

  const std::uint32_t glue = count_levels(learned_);
  recent_glue_ += (glue - recent_glue_) / 32;
  usual_glue_ += (glue - usual_glue_) / static_cast<double>(std::min<std::uint64_t>(conflicts_, 4096));
  if (learned_.size() == 1) {
    backtrack(0);
    assign(learned_[0], {});
  } else {
    const auto shallower = [&](Literal a, Literal b) { return state(a).level < state(b).level; };
    std::iter_swap(learned_.begin() + 1, std::max_element(learned_.begin() + 1, learned_.end(), shallower));
    assert(state(learned_[1]).level < state(learned_[0]).level);
    backtrack(state(learned_[1]).level);
    assign(learned_[0], attach(learned_, glue));
  }
  context_.budget.charge(20 + 4 * work);
}

// False when the conflict follows from the clauses and the assumptions alone.
bool Cdcl::resolve_conflict() {
  context_.statistics.count(Counter::conflicts);
  ++conflicts_;
  decisions_since_conflict_ = 0;
  assert(all_of(conflict_, [&](Literal literal) { return value(literal) == Truth::no; }));
  std::size_t deepest = 0;
  for (const Literal literal : conflict_) deepest = std::max<std::size_t>(deepest, state(literal).level);
  if (deepest == 0) contradictory_ = true;
  if (deepest <= 1) {
    trace_core();
    return false;
  }
  backtrack(deepest);
  learn();
  return true;
}

}  // namespace ctlfo::core::lia
