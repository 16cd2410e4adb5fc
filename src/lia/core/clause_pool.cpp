#include "lia/core/clause_pool.hpp"

namespace ctlfo::core::lia {

void ClausePool::Member::offer(std::span<const Literal> clause) {
  if (meanings_.empty()) {
    for (const auto& [formula, literal] : core_.encoded_formulas()) {
      if (formula.var().raw() < pool_.common_terms_) {
        meanings_.insert(literal.proposition(), formula.negated_if(literal.negated()));
      }
    }
  }
  Terms formulas;
  for (const Literal literal : clause) {
    const Formula* meaning = meanings_.find(literal.proposition());
    if (meaning == nullptr) return;
    formulas.push_back(meaning->negated_if(literal.negated()));
  }
  core_.context().budget.retain(sizeof(Entry) + formulas.capacity() * sizeof(Formula));
  const std::lock_guard lock(pool_.mutex_);
  pool_.entries_.push_back({this, std::move(formulas)});
}

std::vector<Literals> ClausePool::Member::take() {
  std::vector<Literals> clauses;
  if (!takes_clauses_) return clauses;
  const std::lock_guard lock(pool_.mutex_);
  for (; seen_ < pool_.entries_.size(); ++seen_) {
    const Entry& entry = pool_.entries_[seen_];
    const auto is_encoded = [&](Formula formula) { return core_.known_literal(formula).has_value(); };
    if (entry.sender == this || !all_of(entry.clause, is_encoded)) continue;
    clauses.push_back(mapped(entry.clause, [&](Formula formula) { return *core_.known_literal(formula); }));
  }
  return clauses;
}

}  // namespace ctlfo::core::lia
