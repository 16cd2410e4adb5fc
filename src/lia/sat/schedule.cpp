// What a search does now and then: it restarts, changes its mode, forgets learned clauses, and takes in those of
// others.
#include <bit>
#include <cmath>
#include <random>

#include "lia/sat/cdcl.hpp"

namespace ctlfo::core::lia {
namespace {

// 1, 1, 2, 1, 1, 2, 4, ..., from position 1 (Luby, Sinclair and Zuckerman, 1993).
std::uint64_t luby(std::uint64_t position) {
  while (!std::has_single_bit(position + 1)) position -= std::bit_floor(position) - 1;
  return std::bit_floor(position);
}

}  // namespace

void Cdcl::vary(unsigned number) {
  starts_stable_ = number % 2 == 1;
  std::minstd_rand random(number);
  for (State& known : states_) known.saved_phase = number > 1 && random() % 2 == 0;
}

void Cdcl::set_stable(bool is_stable) {
  is_stable_ = is_stable;
  next_mode_ = conflicts_ + mode_length_;
  stable_restarts_ = 0;
  if (!is_stable) return;
  for (const Proposition proposition : states_.ids()) activities_.reopen(proposition);
}

void Cdcl::restart() {
  constexpr std::uint64_t import_interval = 100;
  last_restart_ = conflicts_;
  ++stable_restarts_;
  const bool imports = exchange_ != nullptr && conflicts_ >= next_import_;
  backtrack(imports || conflicts_ >= next_reduction_ ? 0 : 1);
  if (imports) {
    import_clauses();
    next_import_ = conflicts_ + import_interval;
  }
  if (conflicts_ < next_mode_) return;
  if (is_stable_ != starts_stable_) mode_length_ *= 2;
  set_stable(!is_stable_);
}

void Cdcl::import_clauses() {
  for (const Literals& clause : exchange_->take()) add_clause(clause, static_cast<std::uint32_t>(clause.size()));
}

// The focused mode restarts when recent clauses are worse than usual (Audemard and Simon, 2012).
bool Cdcl::should_restart() const {
  constexpr std::uint64_t stable_unit = 256;
  if (conflicts_ >= next_mode_) return true;
  if (is_stable_) return conflicts_ >= last_restart_ + stable_unit * luby(stable_restarts_ + 1);
  if (conflicts_ < last_restart_ + context_.option(Option::sat_restart_interval)) return false;
  return recent_glue_ > static_cast<double>(context_.option(Option::sat_restart_percent)) / 100 * usual_glue_;
}

// Three tiers: clauses of glue 2 stay for ever, those up to 6 while they are used, and of the rest the better half.
// Runs at level 0 after propagation, where no clause is needed as a reason.
void Cdcl::reduce() {
  assert(level() == 0 && propagated_ == trail_.size());
  std::vector<std::uint32_t> glues;
  for (ClauseRef clause(0); clause != clauses_.end(); clause = clauses_.next(clause)) {
    if (clauses_.glue(clause) > 2) glues.push_back(clauses_.glue(clause));
  }
  std::sort(glues.begin(), glues.end());
  const std::uint32_t median = glues.empty() ? 0 : glues[glues.size() / 2];
  ClauseArena old = std::exchange(clauses_, {});
  for (std::uint32_t raw = 0; raw < watches_.size(); ++raw) {
    std::erase_if(watches_[Literal::from_raw(raw)], [](const Watch& watch) { return watch.clause.valid(); });
  }
  for (ClauseRef clause(0); clause != old.end(); clause = old.next(clause)) {
    const std::uint32_t glue = old.glue(clause);
    const bool is_good_enough = old.used(clause) ? glue <= std::max(6U, median) : 2 * glue < median;
    const bool wanted = glue <= 2 || is_good_enough;
    if (!wanted || any_of(old.literals(clause), [&](Literal literal) { return value(literal) == Truth::yes; })) {
      continue;
    }
    const Literals open =
        filtered(old.literals(clause), [&](Literal literal) { return value(literal) == Truth::open; });
    const Reason attached = attach(open, glue);
    if (attached.kind == Reason::clause) clauses_.set(ClauseRef(attached.data), glue, false);
  }
  next_reduction_ = conflicts_ + context_.option(Option::sat_reduction_interval) +
                    static_cast<std::uint64_t>(20 * std::sqrt(conflicts_));
}

}  // namespace ctlfo::core::lia
