#include "horn/certificate/likeness.hpp"

namespace ctlfo::core::horn {
namespace {

constexpr std::size_t most_leaves = 64;

// False if a leaf is no whole number from 0 on, or there are too many.
bool collect_leaves(const Store& store, Term rank, std::vector<Rational>& leaves) {
  for (Terms pending{rank}; !pending.empty();) {
    const Term next = pending.back();
    pending.pop_back();
    if (store.kind(next) == Kind::choice) {
      append(pending, store.children(next).subspan(1));
    } else if (store.is_number(next) && store.sort(next) == Sort::integer && store.linear(next).constant() >= 0) {
      leaves.push_back(store.linear(next).constant());
    } else {
      return false;
    }
    if (leaves.size() + pending.size() > most_leaves) return false;
  }
  return true;
}

// NOLINTNEXTLINE(misc-no-recursion): the rank has few leaves
Term with_positions(Store& store, Term rank, const std::vector<Rational>& sorted_leaves) {
  if (store.kind(rank) != Kind::choice) {
    const auto found = std::lower_bound(sorted_leaves.begin(), sorted_leaves.end(), store.linear(rank).constant());
    return store.sum(static_cast<int>(found - sorted_leaves.begin()));
  }
  const Term then = with_positions(store, store.child(rank, 1), sorted_leaves);
  return store.choice(store.child(rank), then, with_positions(store, store.child(rank, 2), sorted_leaves));
}

}  // namespace

bool has_many_constraints(const Store& store, const System& system) {
  return system.clauses.size() >= store.budget().option(Option::checker_alike_constraints);
}

Vars CommonNames::names_for(const Vars& variables) {
  if (!is_used_) return variables;
  std::map<Sort, std::size_t> used;
  return mapped(variables, [&](Var variable) {
    const Sort sort = store_.sort(variable);
    if (used[sort] == names_[sort].size()) names_[sort].push_back(store_.fresh(sort));
    return names_[sort][used[sort]++];
  });
}

std::pair<Term, Term> renumbered(Store& store, Term before, Term after) {
  std::vector<Rational> leaves;
  if (!collect_leaves(store, before, leaves) || !collect_leaves(store, after, leaves)) return {before, after};
  sort_unique(leaves);
  const Term first = with_positions(store, before, leaves);
  return {first, with_positions(store, after, leaves)};
}

}  // namespace ctlfo::core::horn
